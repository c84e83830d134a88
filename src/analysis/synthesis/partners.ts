// A part can hold several songs of too few calls each to show as parts. Blending two of those would give a ghost of
// both, so each call's neighbours are first checked by how well they really register to it.
import { normalise } from '../../audio/level.js';
import { defineTask, type Context } from '../../core/tasks.js';
import { squaredGap } from '../../numerics/floats.js';
import { median } from '../../numerics/summary.js';
import { mapWithScratch } from '../../numerics/workspace.js';
import { spareCells } from '../common/clip.js';
import { inTourOrder } from '../common/tour.js';
import { applyWarp } from '../registration/warp.js';
import type { Fitted } from './describe.js';
import { materialFor, Sources, type Material } from './sources.js';
import { keepWarps, packWarps } from './warps.js';

export const MOST_CANDIDATES = 16;
/** Long songs take long to register, so on a grid of more cells than this only half as many are tried. */
const LARGE_GRID_CELLS = 50_000;
/** A neighbour may differ this many times as much as a best match usually does, or as this call's best one does. */
const TOLERANCE = { usual: 1.45, own: 1.15 };
/** Spectrograms of norm 1 this close are alike by any standard. */
const ALIKE = 0.4;

export const mismatchTask = defineTask(
  'analysis/mismatch',
  ({ material, lists }: { material: Material; lists: number[][] }) => {
    const sources = new Sources(material);
    return lists.map(([call, ...others]) => ({
      mismatches: mapWithScratch(others, (other) => {
        const { picture } = sources.source(call);
        const warped = applyWarp(sources.source(other).picture, sources.warp(call, other), spareCells(picture));
        return Math.sqrt(squaredGap(normalise(warped), picture.cells));
      }),
      warps: packWarps(others, (other) => sources.warp(call, other)),
    }));
  },
);

/** For each call, the neighbours that it may be blended with, nearest first. */
export async function blendable(analysis: Fitted, context: Context): Promise<number[][]> {
  const count = analysis.grid.frames * analysis.grid.bins > LARGE_GRID_CELLS ? MOST_CANDIDATES / 2 : MOST_CANDIDATES;
  const candidates = analysis.model.neighbours.map((others) => others.slice(0, count));
  const compare = async (batch: number[]): Promise<number[][]> => {
    const lists = batch.map((call) => [call, ...candidates[call]]);
    const found = await context.runner.run(mismatchTask, { material: materialFor(analysis, lists.flat()), lists });
    found.forEach(({ warps }, i) => keepWarps(analysis.calls[batch[i]], warps));
    return found.map(({ mismatches }) => mismatches);
  };
  const mismatches = await inTourOrder(candidates, compare, context, 'Matching similar calls');
  const best = mismatches.map((list) => Math.min(...list));
  const limit = Math.max(ALIKE, TOLERANCE.usual * median(best.filter(Number.isFinite)));
  return candidates.map((others, call) =>
    others.filter((_, j) => mismatches[call][j] <= Math.max(limit, TOLERANCE.own * best[call])),
  );
}
