// Operations on frame-major arrays of time–frequency cells.
import { scratchFloats } from '../numerics/floats.js';
import { kernels, withScratch } from '../numerics/workspace.js';

/** A copy in scratch memory, with the zeros after it that the kernels read. */
function forKernels(cells: Float32Array): Float32Array {
  const copy = scratchFloats(cells.length + 3);
  copy.set(cells);
  return copy;
}

function gaussianTaps(deviation: number): Float32Array {
  const reach = Math.ceil(2.4 * deviation);
  const taps = scratchFloats(2 * reach + 1);
  for (let i = -reach; i <= reach; i++) taps[i + reach] = i === 0 ? 1 : Math.exp(-0.5 * (i / deviation) ** 2);
  const total = taps.reduce((a, b) => a + b);
  for (let i = 0; i < taps.length; i++) taps[i] /= total;
  return taps;
}

/** A Gaussian blur, with standard deviations in frames and in bins. Past each edge, the edge's cells repeat. */
export function blur(cells: Float32Array, bins: number, overFrames: number, overBins: number): Float32Array {
  const frames = cells.length / bins;
  const blurred = new Float32Array(cells.length);
  withScratch(() => {
    const [alongTime, alongBins] = [gaussianTaps(overFrames), gaussianTaps(overBins)];
    const [frameReach, binReach] = [alongTime.length >> 1, alongBins.length >> 1];
    const width = bins + 2 * binReach;
    const padded = scratchFloats((frames + 2 * frameReach + 1) * width + 4);
    for (let row = 0; row < frames + 2 * frameReach; row++) {
      const from = bins * Math.min(Math.max(row - frameReach, 0), frames - 1);
      const at = row * width + binReach;
      for (let bin = 0; bin < bins; bin++) padded[at + bin] = cells[from + bin];
      for (let i = 1; i <= binReach; i++) {
        padded[at - i] = cells[from];
        padded[at + bins - 1 + i] = cells[from + bins - 1];
      }
    }
    // Each pass reads only at or ahead of where it writes, so both work in place.
    const at = padded.byteOffset;
    kernels.convolve(frames * width, width, alongTime.length, alongTime.byteOffset, at, at);
    kernels.convolve(frames * width, 1, alongBins.length, alongBins.byteOffset, at, at);
    for (let frame = 0, cell = 0; frame < frames; frame++)
      for (let bin = 0; bin < bins; bin++) blurred[cell++] = padded[frame * width + bin];
  });
  return blurred;
}

export function squared(cells: Float32Array): Float32Array {
  const squares = new Float32Array(cells.length);
  for (let cell = 0; cell < cells.length; cell++) squares[cell] = cells[cell] * cells[cell];
  return squares;
}

/** Hands `measure` the address of each of the others in turn. */
function eachOf(others: readonly Float32Array[], measure: (address: number) => number): number[] {
  const other = scratchFloats((others[0]?.length ?? 0) + 3);
  return others.map((cells) => {
    other.set(cells);
    return measure(other.byteOffset);
  });
}

export function distancesTo(cells: Float32Array, others: readonly Float32Array[]): number[] {
  return withScratch(() => {
    const own = forKernels(cells).byteOffset;
    return eachOf(others, (other) => Math.sqrt(kernels.squaredGap(cells.length, own, other)));
  });
}

/** The coordinates of `cells`, from `origin`, along each axis. */
export function coordinatesAlong(axes: readonly Float32Array[], cells: Float32Array, origin: Float32Array): number[] {
  return withScratch(() => {
    const [own, from] = [cells, origin].map((values) => forKernels(values).byteOffset);
    return eachOf(axes, (axis) => kernels.offsetDot(cells.length, axis, own, from));
  });
}

/** total += factor · cells */
export function addScaled(total: Float32Array, cells: Float32Array, factor: number): void {
  for (let cell = 0; cell < total.length; cell++) total[cell] += factor * cells[cell];
}

/** The power in each frame, and in each bin. */
export function marginals(cells: Float32Array, bins: number): { byFrame: Float64Array; byBin: Float64Array } {
  const byFrame = new Float64Array(cells.length / bins);
  const byBin = new Float64Array(bins);
  for (let frame = 0, cell = 0; frame < byFrame.length; frame++)
    for (let bin = 0; bin < bins; bin++, cell++) {
      byFrame[frame] += cells[cell] * cells[cell];
      byBin[bin] += cells[cell] * cells[cell];
    }
  return { byFrame, byBin };
}

/** How many cells the energy is spread over: the exponential of its entropy. A sharp call covers few. */
export function cellsCovered(cells: Float32Array): number {
  return withScratch(() => Math.exp(kernels.powerEntropy(cells.length, forKernels(cells).byteOffset))) || cells.length;
}

/** Each cell times its base to a power of at most 2. */
export function raised(cells: Float32Array, bases: Float32Array, power: number): Float32Array {
  return withScratch(() => {
    const values = forKernels(cells);
    kernels.raiseCells(cells.length, power, values.byteOffset, forKernels(bases).byteOffset);
    return values.slice(0, cells.length);
  });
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
