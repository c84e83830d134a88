// What can be done for one call alone: a Wiener filter on its blurred power.
import { allBins, magnitudes, type BinSpan } from '../../audio/stft.js';
import { blur, squared } from '../cells.js';
import { filterFraming, wholeSpan, type Transform } from '../clip.js';

const BLUR_FRAMES = 1;
const BLUR_BINS = 0.8;

/** Multiples of the background that a blurred cell must pass: to be kept, and to be all but certainly the call. */
export const LIKELY = 1.3;
export const CERTAIN = 4;

export function clipMagnitudes(
  samples: Float32Array,
  transform: Transform,
  band: BinSpan = allBins(transform),
): Float32Array {
  const framing = filterFraming(transform);
  return magnitudes(samples, framing, { ...wholeSpan(samples, framing), firstBin: band.firstBin, bins: band.bins });
}

/** A gain for each cell. `noise` has one power for each bin of `cells`. */
export function wienerGains(cells: Float32Array, noise: Float32Array, threshold: number): Float32Array {
  const bins = noise.length;
  const gains = blur(squared(cells), bins, BLUR_FRAMES, BLUR_BINS);
  const floor = blur(noise, bins, 0, BLUR_BINS);
  for (let cell = 0; cell < gains.length;)
    for (let bin = 0; bin < bins; bin++, cell++)
      gains[cell] = gains[cell] > threshold * floor[bin] ? 1 - (threshold * floor[bin]) / gains[cell] : 0;
  return gains;
}

export function filtered(cells: Float32Array, noise: Float32Array, threshold: number): Float32Array {
  const result = wienerGains(cells, noise, threshold);
  for (let cell = 0; cell < result.length; cell++) result[cell] *= cells[cell];
  return result;
}
