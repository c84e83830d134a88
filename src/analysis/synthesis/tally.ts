// The spread and sharpness of a set of calls, real or synthetic.
import { cellsCovered } from '../../audio/cells.js';
import { defineTask, inBatches, streamTask, type Context } from '../../core/tasks.js';
import { addScaled, dot, scratchFloats } from '../../numerics/floats.js';
import { addInto, median } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Blend, DenoisedModel, SyntheticQuality } from '../analysis.js';
import { spareCells } from '../common/clip.js';
import { Donors, inputsFor, type BlendInputs } from './donors.js';
import { renderBlend } from './render.js';

export interface Tally {
  /** The cells that each spectrogram covers. */
  readonly covered: number[];
  /** The sum of the spectrograms, each with norm 1. */
  readonly total: Float64Array;
}

/** A blend, or the index of a denoised real call. */
type Item = Blend | number;

export const tallyTask = defineTask('analysis/tally', ({ inputs, items }: { inputs: BlendInputs; items: Item[] }) =>
  withScratch(() => {
    const { grid } = inputs;
    const donors = new Donors(inputs);
    const [drawn, total] = [spareCells(grid), scratchFloats(grid.frames * grid.bins)];
    const covered = items.map((item) => {
      const cells = typeof item === 'number' ? donors.shape(item) : renderBlend(item, donors, grid, drawn);
      addScaled(total, cells, 1);
      return cellsCovered(cells);
    });
    return { covered, total: total.slice() };
  }),
);

export async function tally(model: DenoisedModel, items: readonly Item[], context: Context): Promise<Tally> {
  const inputs = inBatches(items, 12).map((batch) => ({ inputs: inputsFor(model, batch), items: batch }));
  const all: Tally = { covered: [], total: new Float64Array(model.grid.frames * model.grid.bins) };
  for await (const { covered, total } of streamTask(tallyTask, inputs, context)) {
    all.covered.push(...covered);
    addInto(all.total, total);
  }
  return all;
}

/** The root-mean-square distance of the spectrograms from their mean. */
function spreadOf({ covered, total }: Tally): number {
  return Math.sqrt(Math.max(1 - dot(total, total) / covered.length ** 2, 1e-12));
}

export function qualityOf(made: Tally, real: Tally): SyntheticQuality {
  return { spread: spreadOf(made) / spreadOf(real), blur: median(made.covered) / median(real.covered) };
}
