// Spectrogram cross-correlation: the largest cosine between two spectrograms, as one slides past the other in time.
import { normalise } from '../../audio/level.js';
import type { Kept } from '../../core/shelf.js';
import { defineTask, type Range } from '../../core/tasks.js';
import { addressOf } from '../../numerics/floats.js';
import type { Matrix } from '../../numerics/matrix.js';
import { quantile } from '../../numerics/summary.js';
import { kernels, mapWithScratch, withScratch } from '../../numerics/workspace.js';
import { filterFraming, prepare, type NoisyClip } from '../common/clip.js';
import type { Band } from '../common/grid.js';
import { clipMagnitudes, filtered, LIKELY } from '../common/wiener.js';

/** Cells are pooled until nine calls in ten have no more frames than this, and the band no more bins. */
const MOST = { frames: 48, bins: 96 };

/** How many frames and bins make one cell, and the cells in a frame, which is a multiple of 4. */
export interface Pooling {
  readonly frames: number;
  readonly bins: number;
  readonly width: number;
}

export function poolingFor(clips: readonly Kept<NoisyClip>[], band: Band): Pooling {
  const seconds = clips.map(({ samples, sampleRate }) => samples.length / sampleRate);
  const frames = (quantile(seconds, 0.9) * band.sampleRate) / filterFraming(band).hopSamples;
  const bins = Math.ceil(band.bins / MOST.bins);
  return { frames: Math.ceil(frames / MOST.frames), bins, width: 4 * Math.ceil(band.bins / bins / 4) };
}

/** Magnitudes without the steady background, with norm 1. */
function pooled(clip: Kept<NoisyClip>, band: Band, pooling: Pooling): Float32Array {
  const noisy = clipMagnitudes(prepare(clip, band), band, band);
  const cleaned = filtered(noisy, clip.noise.subarray(band.firstBin, band.firstBin + band.bins), LIKELY);
  const cells = cleaned.some((cell) => cell > 0) ? cleaned : noisy;
  const frames = cells.length / band.bins;
  const power = new Float32Array(Math.ceil(frames / pooling.frames) * pooling.width);
  for (let frame = 0, cell = 0; frame < frames; frame++) {
    const row = Math.floor(frame / pooling.frames) * pooling.width;
    for (let bin = 0; bin < band.bins; bin++, cell++) power[row + Math.floor(bin / pooling.bins)] += cells[cell] ** 2;
  }
  return normalise(power.map(Math.sqrt));
}

export const poolTask = defineTask(
  'analysis/pool-spectrograms',
  ({ clips, band, pooling }: { clips: Kept<NoisyClip>[]; band: Band; pooling: Pooling }): Float32Array[] =>
    mapWithScratch(clips, (clip) => pooled(clip, band, pooling)),
);

interface Request {
  /** One spectrogram after another. Call `i` has the frames from `starts[i]` up to `starts[i + 1]`. */
  readonly cells: Float32Array;
  readonly starts: Int32Array;
  readonly width: number;
  readonly rows: Range;
  readonly into: Matrix;
}

/**
 * Fills some rows of `into` up to the diagonal with √(2 − 2r), which is the distance between two spectrograms where
 * they match best. Up to half of the shorter may hang over either end of the longer.
 */
export const correlateTask = defineTask('analysis/correlate', ({ cells, starts, width, rows, into }: Request): void =>
  withScratch(() => {
    const first = addressOf(cells.subarray(0, starts[rows.end] * width));
    const framesOf = (call: number): number => starts[call + 1] - starts[call];
    const at = (call: number): number => first + 4 * width * starts[call];
    for (let other = 0; other < rows.end; other++)
      for (let call = Math.max(rows.start, other + 1); call < rows.end; call++) {
        const short = framesOf(call) < framesOf(other) ? call : other;
        const long = call + other - short;
        const r = kernels.bestOverlap(
          width,
          framesOf(short),
          framesOf(long),
          framesOf(short) >> 1,
          at(short),
          at(long),
        );
        into.data[call * into.columns + other] = Math.sqrt(Math.max(0, 2 - 2 * r));
      }
  }),
);
