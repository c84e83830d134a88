// Denoising as the paper has it: a call's spectrogram becomes that of its denoised principal components.
import { energy } from '../../audio/level.js';
import { allBins } from '../../audio/stft.js';
import { folderLike, keeperIn, type Kept } from '../../core/shelf.js';
import { defineTask, inBatches, mapTask, type Context } from '../../core/tasks.js';
import { row, type Matrix } from '../../numerics/matrix.js';
import { mapWithScratch } from '../../numerics/workspace.js';
import type { Axes, Grid } from '../analysis.js';
import { filterFraming, onGrid, prepare, type CentredSound, type Clip } from '../common/clip.js';
import { clipMagnitudes } from '../common/wiener.js';
import { spectrogramAt } from '../pca/rows.js';
import { retimed } from '../registration/warp.js';
import { filterClip, type Denoised } from './denoise.js';

interface LiteralRequest {
  readonly grid: Grid;
  readonly axes: Axes;
  readonly folder?: string;
  readonly calls: readonly { clip: Kept<Clip & CentredSound>; scores: Float64Array }[];
}

export const literalTask = defineTask('analysis/denoise-literally', ({ grid, axes, folder, calls }: LiteralRequest) => {
  const keep = keeperIn(folder);
  return mapWithScratch(calls, ({ clip, scores }) => {
    const prepared = prepare(clip, grid);
    const recorded = clipMagnitudes(prepared, grid, grid);
    const frames = recorded.length / grid.bins;
    const step = filterFraming(grid).hopSamples / grid.hopSamples;
    const first = (grid.frames >> 1) - Math.round(clip.centreSeconds * grid.sampleRate) / grid.hopSamples;
    const wanted = retimed({ ...grid, cells: spectrogramAt(scores, axes) }, first, step, frames);
    const loudness = Math.sqrt(energy(onGrid(clip, grid)));
    const { bins } = allBins(grid);
    const gains = new Float32Array(frames * bins);
    recorded.forEach((magnitude, cell) => {
      const at = Math.floor(cell / grid.bins) * bins + grid.firstBin + (cell % grid.bins);
      if (magnitude > 1e-12) gains[at] = (loudness * wanted[cell]) / magnitude;
    });
    return filterClip(clip, prepared, gains, grid, keep);
  });
});

export async function denoiseLiterally(
  clips: readonly Kept<Clip & CentredSound>[],
  places: Matrix,
  { grid, axes }: Omit<LiteralRequest, 'calls'>,
  context: Context,
): Promise<Denoised[]> {
  const calls = clips.map((clip, i) => ({ clip, scores: row(places, i).slice() }));
  const folder = folderLike(clips[0].samples, context.shelf);
  const inputs = inBatches(calls, 16).map((batch) => ({ grid, axes, folder, calls: batch }));
  return (await mapTask(literalTask, inputs, context, 'Denoising')).flat();
}
