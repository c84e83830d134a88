// A part can hold several songs of too few calls each to show as parts. Blending two of those would give a ghost of
// both, so each call's neighbours are first checked by how well they really register to it.
import { normalise } from '../../audio/level.js';
import { defineTask, mapTask, ranges, type Context } from '../../core/tasks.js';
import { median } from '../../numerics/summary.js';
import { distancesTo } from '../cells.js';
import { applyWarp } from '../registration/warp.js';
import type { Fitted } from './describe.js';
import { materialFor, Sources, type Material } from './sources.js';

export const MOST_CANDIDATES = 16;
/** Long songs take long to register, so on a grid of more cells than this only half as many are tried. */
const LARGE_GRID_CELLS = 50_000;
/** A neighbour may differ this many times as much as a best match usually does, or as this call's best one does. */
const TOLERANCE = { usual: 1.45, own: 1.15 };
/** Spectrograms of norm 1 this close are alike by any standard. */
const ALIKE = 0.4;

export const mismatchTask = defineTask(
  'calls/mismatch',
  ({ material, lists }: { material: Material; lists: number[][] }) => {
    const sources = new Sources(material);
    return lists.map(([call, ...others]) =>
      others.map((other) => {
        const warped = applyWarp(sources.source(other).picture, sources.warp(call, other));
        return distancesTo(normalise(warped), [sources.source(call).picture.cells])[0];
      }),
    );
  },
);

/** For each call, the neighbours that it may be blended with, nearest first. `order` is the order to work in. */
export async function blendable(analysis: Fitted, order: readonly number[], context: Context): Promise<number[][]> {
  const count = analysis.grid.frames * analysis.grid.bins > LARGE_GRID_CELLS ? MOST_CANDIDATES / 2 : MOST_CANDIDATES;
  const lists = order.map((call) => [call, ...analysis.model.neighbours[call].slice(0, count)]);
  const batches = ranges(lists.length, 6).map(({ start, end }) => lists.slice(start, end));
  const inputs = batches.map((batch) => ({ material: materialFor(analysis, batch.flat()), lists: batch }));
  const mismatches = (await mapTask(mismatchTask, inputs, context, 'Matching similar calls')).flat();
  const best = mismatches.map((list) => Math.min(...list));
  const limit = Math.max(ALIKE, TOLERANCE.usual * median(best.filter(Number.isFinite)));
  const allowed = analysis.calls.map((): number[] => []);
  lists.forEach(([call, ...others], i) => {
    allowed[call] = others.filter((_, j) => mismatches[i][j] <= Math.max(limit, TOLERANCE.own * best[i]));
  });
  return allowed;
}
