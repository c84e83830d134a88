import { copyFloats, inScratch, multiplied, paddedFloats, scratchFloats, spareFloats } from '../numerics/floats.js';
import { clamp } from '../numerics/summary.js';
import { kernels, reserve, withScratch } from '../numerics/workspace.js';
import { planFor } from './plan.js';

/** A periodic Hann window of an even number of samples, padded with zeros to `fftSize`, a power of two. */
export interface Framing {
  readonly windowSamples: number;
  readonly fftSize: number;
  readonly hopSamples: number;
}

/** Frame `t` is centred on sample `firstCentre + t · hopSamples`. Samples outside the signal count as zero. */
export interface FrameSpan {
  readonly firstCentre: number;
  readonly frames: number;
}

export interface BinSpan {
  readonly firstBin: number;
  readonly bins: number;
}

export function nextPowerOfTwo(least: number): number {
  return 2 ** Math.ceil(Math.log2(least));
}

export function allBins({ fftSize }: Pick<Framing, 'fftSize'>): BinSpan {
  return { firstBin: 0, bins: fftSize / 2 + 1 };
}

/** The kernels take frames four at a time. */
export const inFours = (frames: number): number => 4 * Math.ceil(frames / 4);

/** The samples that the kernels touch for this many frames. */
export function lengthOfFrames(frames: number, { windowSamples, hopSamples }: Framing): number {
  return inFours(frames) * hopSamples + windowSamples + 4;
}

/** Copies the part of `from` that overlaps `to`, whose first value is that of index `start`. */
function copyOverlap(from: Float32Array, start: number, to: Float32Array): Float32Array {
  const [first, end] = [Math.max(0, start), Math.min(from.length, start + to.length)];
  if (end > first) withScratch(() => copyFloats(inScratch(from.subarray(first, end)), to.subarray(first - start)));
  return to;
}

/** Cell (frame, bin) is at `frame · bins + bin`. A full-scale sine on a bin gives `windowSamples / 4`. */
export function magnitudes(
  samples: Float32Array,
  framing: Framing,
  span: FrameSpan & BinSpan,
  into: Float32Array = new Float32Array(span.frames * span.bins),
): Float32Array {
  const { windowSamples, fftSize, hopSamples } = framing;
  const { firstBin, bins } = span;
  const start = span.firstCentre - windowSamples / 2;
  // Only the frames that reach the signal are transformed.
  const first = clamp(Math.floor((-start - windowSamples) / hopSamples) + 1, 0, span.frames);
  const end = clamp(Math.ceil((samples.length - start) / hopSamples), first, span.frames);
  return withScratch(() => {
    const plan = planFor(fftSize, windowSamples);
    const signal = copyOverlap(
      samples,
      start + first * hopSamples,
      scratchFloats(lengthOfFrames(end - first, framing)),
    );
    const cells = spareFloats((span.frames + 3) * bins + 3);
    const [from, to] = [first, end].map((frame) => cells.byteOffset + 4 * frame * bins);
    kernels.frameMagnitudes(plan, end - first, hopSamples, firstBin, bins, signal.byteOffset, from);
    kernels.clearFloats(first * bins, cells.byteOffset);
    kernels.clearFloats((span.frames - end) * bins, to);
    copyFloats(cells.subarray(0, into.length), into);
    return into;
  });
}

/**
 * Multiplies each cell by its gain, keeps its phase, and inverts by least squares (Griffin and Lim, 1984).
 * `gains` covers all bins.
 */
export function applyGains(
  samples: Float32Array,
  gains: Float32Array,
  framing: Framing,
  { firstCentre, frames }: FrameSpan,
  into: Float32Array = new Float32Array(samples.length),
): Float32Array {
  const { windowSamples, fftSize, hopSamples } = framing;
  const start = firstCentre - windowSamples / 2;
  const length = lengthOfFrames(frames, framing);
  return withScratch(() => {
    const plan = planFor(fftSize, windowSamples);
    const [signal, total, scales] = [0, 1, 2].map(() => scratchFloats(length));
    const padded = paddedFloats(gains, inFours(frames) * allBins(framing).bins);
    copyOverlap(samples, start, signal);
    kernels.filterFrames(plan, frames, hopSamples, padded.byteOffset, signal.byteOffset, total.byteOffset);
    kernels.overlapScales(plan, frames, hopSamples, length, scales.byteOffset);
    copyFloats(copyOverlap(multiplied(total, scales, total), -start, scratchFloats(samples.length)), into);
    return into;
  });
}

/** The power in some bins of one transform of all the samples, with no window. Its size is a power of two, from 32 up. */
export function wholePower(samples: Float32Array, fftSize: number, { firstBin, bins }: BinSpan): Float64Array {
  return withScratch(() => {
    const [plan, signal, power] = [
      planFor(fftSize / 4, 0),
      paddedFloats(samples, fftSize),
      reserve(Float64Array, bins),
    ];
    const turns = [1, firstBin].flatMap((bin) =>
      [Math.cos, Math.sin].map((wave) => wave((-2 * Math.PI * bin) / fftSize)),
    );
    kernels.longPower(plan, signal.byteOffset, firstBin, bins, ...turns, power.byteOffset);
    return power.slice();
  });
}
