// The spread and sharpness of a set of calls, real or synthetic.
import { cellsCovered } from '../../audio/cells.js';
import { defineTask, inBatches, streamTask, type Context } from '../../core/tasks.js';
import { addScaled, dot, pairwise, scratchFloats } from '../../numerics/floats.js';
import { addInto, median } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Grid } from '../analysis.js';
import { tour } from '../common/tour.js';
import { keyedSound, shapeOf, type KeyedSound } from './donors.js';
import type { DecodingModel, SyntheticQuality } from './types.js';

export interface Tally {
  /** The cells that each spectrogram covers. */
  readonly covered: number[];
  /** The sum of the spectrograms, each with norm 1. */
  readonly total: Float64Array;
}

/** The call with the closest spectrogram is sought among this many neighbours. */
const TRIED = 4;
/** Spectrograms of norm 1 this close are alike by any standard. */
const ALIKE = 0.3;

/** Each list is a call and then its neighbours. */
export const tallyTask = defineTask('analysis/tally', ({ lists, grid }: { lists: KeyedSound[][]; grid: Grid }) =>
  withScratch(() => {
    const total = scratchFloats(grid.frames * grid.bins);
    const found = lists.map((list) => {
      const [own, ...others] = list.map((sound) => shapeOf(sound, grid));
      addScaled(total, own, 1);
      return { covered: cellsCovered(own), nearest: Math.sqrt(Math.min(...pairwise('squaredGap', [own], others)[0])) };
    });
    return { found, total: total.slice() };
  }),
);

/** Of the denoised calls, with the decoder's `reaches`. */
export async function tallyReal(
  model: Omit<DecodingModel, 'decoder'>,
  context: Context,
): Promise<Tally & { reaches: number[] }> {
  const { grid, neighbours } = model;
  const order = tour(neighbours);
  const inputs = inBatches(order, 24).map((batch) => ({
    grid,
    lists: batch.map((call) => [call, ...neighbours[call].slice(0, TRIED)].map((index) => keyedSound(model, index))),
  }));
  const [all, total] = [new Array<{ covered: number; nearest: number }>(), new Float64Array(grid.frames * grid.bins)];
  for await (const part of streamTask(tallyTask, inputs, context)) {
    all.push(...part.found);
    addInto(total, part.total);
  }
  const reaches = model.parts.map((_, part) => {
    const distances = all.filter((_, i) => model.calls[order[i]].part === part).map(({ nearest }) => nearest);
    return Math.max(median(distances.filter(Number.isFinite)) || 0, ALIKE);
  });
  return { covered: all.map(({ covered }) => covered), total, reaches };
}

/** The root-mean-square distance of the spectrograms from their mean. */
function spreadOf({ covered, total }: Tally): number {
  return Math.sqrt(Math.max(1 - dot(total, total) / covered.length ** 2, 1e-12));
}

export function qualityOf(made: Tally, real: Tally): SyntheticQuality {
  return { spread: spreadOf(made) / spreadOf(real), blur: median(made.covered) / median(real.covered) };
}
