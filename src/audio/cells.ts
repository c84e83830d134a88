// Operations on frame-major arrays of time–frequency cells.
import { addressOf, inScratch, multiplied, scratchFloats, spareFloats, updated, written } from '../numerics/floats.js';
import { kernels, reserve, withScratch } from '../numerics/workspace.js';
import type { BinSpan } from './stft.js';

/** How many cells a blur reaches on each side. */
export const blurReach = (deviation: number): number => Math.ceil(2.4 * deviation);

/** From the middle outwards. The kernel counts the middle twice. */
function gaussianTaps(deviation: number): Float32Array {
  const taps = spareFloats(blurReach(deviation) + 1);
  let total = 0;
  for (let i = 0; i < taps.length; i++) total += 2 * (taps[i] = i === 0 ? 0.5 : Math.exp(-0.5 * (i / deviation) ** 2));
  for (let i = 0; i < taps.length; i++) taps[i] /= total;
  return taps;
}

/**
 * A Gaussian blur, with standard deviations in frames and in bins. Past each edge, the edge's cells repeat.
 * It cannot work in place.
 */
export function blur(
  cells: Float32Array,
  bins: number,
  overFrames: number,
  overBins: number,
  into: Float32Array = new Float32Array(cells.length),
): Float32Array {
  return written(into, (to) => {
    const [alongTime, alongBins] = [gaussianTaps(overFrames), gaussianTaps(overBins)];
    const line = scratchFloats(bins + 2 * alongBins.length + 16);
    const arrays = [alongTime, alongBins, line, cells].map(addressOf);
    kernels.blurCells(cells.length / bins, bins, alongTime.length - 1, alongBins.length - 1, ...arrays, to);
  });
}

/** `blur`, by the same number of cells both ways, into scratch memory. */
export function scratchBlur(cells: Float32Array, bins: number, deviation: number): Float32Array {
  return blur(cells, bins, deviation, deviation, spareFloats(cells.length));
}

/** A Gaussian blur of one series. */
export function smoothed(values: Float32Array, deviation: number, into?: Float32Array): Float32Array {
  return blur(values, values.length, 0, deviation, into);
}

export function squared(cells: Float32Array, into?: Float32Array): Float32Array {
  return multiplied(cells, cells, into);
}

/** Each cell times its bin's scale, plus its bin's offset. It can work in place. */
export function rescaled(
  cells: Float32Array,
  { scales, offsets }: { readonly scales?: Float32Array; readonly offsets?: Float32Array },
  into: Float32Array,
): Float32Array {
  const bins = (scales ?? offsets)?.length ?? 1;
  return written(into, (to) => {
    const arrays = [scales ?? spareFloats(bins).fill(1), offsets ?? scratchFloats(bins), cells].map(addressOf);
    kernels.rescaleBins(cells.length / bins, bins, ...arrays, to);
  });
}

/** The cells bin by bin, in scratch memory. */
export function transposed(cells: Float32Array, bins: number): Float32Array {
  const turned = spareFloats(cells.length);
  return written(turned, (to) => kernels.transposeCells(cells.length / bins, bins, addressOf(cells), to));
}

/**
 * The same frames on another band, in scratch memory. One band holds the other, and any new bins are those of `under`.
 */
export function onBand(cells: Float32Array, from: BinSpan, to: BinSpan, under?: Float32Array): Float32Array {
  const frames = cells.length / from.bins;
  const result = under ? inScratch(under) : scratchFloats(frames * to.bins);
  const shift = 4 * (to.firstBin - from.firstBin);
  return written(result, (target) => {
    const ends = [addressOf(cells) + Math.max(shift, 0), target + Math.max(-shift, 0)];
    kernels.copyBins(frames, Math.min(from.bins, to.bins), from.bins, to.bins, ...ends);
  });
}

/** Adds to each frame of `total` the same frame of `cells`, times that frame's weight. */
export function addWeightedFrames(total: Float32Array, cells: Float32Array, weights: Float32Array): void {
  updated(total, (to) =>
    kernels.addWeightedFrames(weights.length, total.length / weights.length, addressOf(weights), addressOf(cells), to),
  );
}

/** The power in each frame, and in each bin. */
export function marginals(cells: Float32Array, bins: number): { byFrame: Float64Array; byBin: Float64Array } {
  return withScratch(() => {
    const frames = cells.length / bins;
    const [byFrame, byBin] = [frames, bins + 3].map((length) => reserve(Float64Array, length).fill(0));
    kernels.addMarginals(frames, bins, addressOf(cells), byFrame.byteOffset, byBin.byteOffset);
    return { byFrame: byFrame.slice(), byBin: byBin.slice(0, bins) };
  });
}

/** How many cells the energy is spread over: the exponential of its entropy. A sharp call covers few. */
export function cellsCovered(cells: Float32Array): number {
  return withScratch(() => Math.exp(kernels.powerEntropy(cells.length, addressOf(cells)))) || cells.length;
}

/** Each cell times its base to a power of at most 2. */
export function raised(cells: Float32Array, bases: Float32Array, power: number, into: Float32Array): Float32Array {
  return written(into, (to) => kernels.raiseFloats(cells.length, power, addressOf(cells), addressOf(bases), to));
}

/** Linear interpolation, continued in a straight line past either end. */
export function valueAt(values: ArrayLike<number>, position: number): number {
  if (values.length === 1) return values[0];
  const below = Math.min(Math.max(Math.floor(position), 0), values.length - 2);
  return values[below] + (position - below) * (values[below + 1] - values[below]);
}

/** The first index by which this share of the total has been reached. */
export function indexAtShare(weights: ArrayLike<number>, share: number): number {
  let left = 0;
  for (let i = 0; i < weights.length; i++) left += share * weights[i];
  for (let i = 0; i < weights.length; i++) if ((left -= weights[i]) <= 0) return i;
  return weights.length - 1;
}
