// What can be done for one call alone: a Wiener filter on its blurred power. Cells and gains lie in scratch memory.
import { blur, marginals, smoothed, squared } from '../../audio/cells.js';
import { allBins, magnitudes, type BinSpan } from '../../audio/stft.js';
import type { Kept } from '../../core/shelf.js';
import { addressOf, multiplied, spareFloats, updated } from '../../numerics/floats.js';
import { kernels, withScratch } from '../../numerics/workspace.js';
import { filterFraming, isLong, prepare, spareCells, wholeSpan, type Clip, type Transform } from './clip.js';

const BLUR_FRAMES = 1;
const BLUR_BINS = 0.8;

/** Multiples of the background that a blurred cell must pass: to be kept, and to be all but certainly the call. */
export const LIKELY = 1.3;
export const CERTAIN = 4;

export function clipMagnitudes(
  samples: Float32Array,
  transform: Transform,
  { firstBin, bins }: BinSpan = allBins(transform),
): Float32Array {
  const framing = filterFraming(transform);
  const span = { ...wholeSpan(samples, framing), firstBin, bins };
  return magnitudes(samples, framing, span, spareFloats(span.frames * bins));
}

export function blurredPower(cells: Float32Array, bins: number): Float32Array {
  const power = spareFloats(cells.length);
  withScratch(() => blur(squared(cells, spareFloats(cells.length)), bins, BLUR_FRAMES, BLUR_BINS, power));
  return power;
}

/** Turns blurred powers into gains, in place. `noise` has one power for each bin. */
export function toWienerGains(power: Float32Array, noise: Float32Array, threshold: number): Float32Array {
  return updated(power, (to) => {
    const floors = smoothed(noise, BLUR_BINS, spareFloats(noise.length));
    kernels.wienerCells(power.length / noise.length, noise.length, threshold, floors.byteOffset, to);
  });
}

/** A gain for each cell. */
export const wienerGains = (cells: Float32Array, noise: Float32Array, threshold: number): Float32Array =>
  toWienerGains(blurredPower(cells, noise.length), noise, threshold);

/** All but the loudest of the passing sounds stay under this. */
export const PASSING_LIMIT = { expected: 2, swing: 5 };

/** Multiplies `values` by the gains that take `limits` off the blurred `power`, but leave a cell about `least` of it. */
export function lowerBy(
  values: Float32Array,
  power: Float32Array,
  limits: Float32Array,
  least: number = 0,
): Float32Array {
  withScratch(() => {
    const gains = spareFloats(values.length);
    kernels.gainsAbove(gains.length, least, ...[power, limits, gains].map(addressOf));
    multiplied(values, gains, values);
  });
  return values;
}

export function filtered(cells: Float32Array, noise: Float32Array, threshold: number): Float32Array {
  const gains = wienerGains(cells, noise, threshold);
  return multiplied(gains, cells, gains);
}

/** The power in each bin of what is all but certainly the call. */
export function certainSpectrum(
  clip: Kept<Clip> & { readonly noise: Float32Array },
  transform: Transform,
): Float64Array {
  return withScratch(() => {
    // A long clip's spectrum is as well known from every other frame.
    const step = isLong(clip, transform) ? 2 : 1;
    const [samples, framing] = [
      prepare(clip, transform),
      { ...transform, hopSamples: step * filterFraming(transform).hopSamples },
    ];
    const span = { ...wholeSpan(samples, framing), ...allBins(transform) };
    const cells = magnitudes(samples, framing, span, spareCells(span));
    return marginals(filtered(cells, clip.noise, CERTAIN), span.bins).byBin.map((power) => step * power);
  });
}
