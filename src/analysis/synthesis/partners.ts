// A part can hold several songs of too few calls each to show as parts. Blending two of those would give a ghost of
// both, so each call's neighbours are first checked by how well they really register to it.
import { normalise } from '../../audio/level.js';
import { defineTask, type Context } from '../../core/tasks.js';
import { squaredGap } from '../../numerics/floats.js';
import { median } from '../../numerics/summary.js';
import { mapWithScratch } from '../../numerics/workspace.js';
import type { DenoisedModel, PackedWarps } from '../analysis.js';
import { spareCells } from '../common/clip.js';
import { inTourOrder } from '../common/tour.js';
import { applyWarp } from '../registration/warp.js';
import { Donors, inputsFor, type BlendInputs } from './donors.js';
import { packWarps } from './warps.js';

export const MOST_CANDIDATES = 16;
/** Long songs take long to register, so on a grid of more cells than this only half as many are tried. */
const LARGE_GRID_CELLS = 50_000;
/** A neighbour may differ this many times as much as a best match usually does, or as this call's best one does. */
const TOLERANCE = { usual: 1.45, own: 1.15 };
/** Spectrograms of norm 1 this close are alike by any standard. */
const ALIKE = 0.4;

export const mismatchTask = defineTask(
  'analysis/mismatch',
  ({ inputs, lists }: { inputs: BlendInputs; lists: number[][] }) => {
    const donors = new Donors(inputs);
    return lists.map(([call, ...others]) => ({
      mismatches: mapWithScratch(others, (other) => {
        const { unit } = donors.donor(call);
        const warped = applyWarp(donors.donor(other).unit, donors.warp(call, other), spareCells(unit));
        return Math.sqrt(squaredGap(normalise(warped), unit.cells));
      }),
      warps: packWarps(others, (other) => donors.warp(call, other)),
    }));
  },
);

/** For each call, the neighbours that it may be blended with, nearest first, and its warps to all that were tried. */
export async function blendable(
  model: DenoisedModel,
  context: Context,
): Promise<Pick<DenoisedModel, 'neighbours' | 'warps'>> {
  const count = model.grid.frames * model.grid.bins > LARGE_GRID_CELLS ? MOST_CANDIDATES / 2 : MOST_CANDIDATES;
  const candidates = model.neighbours.map((others) => others.slice(0, count));
  const compare = (batch: number[]): Promise<{ mismatches: number[]; warps: PackedWarps }[]> => {
    const lists = batch.map((call) => [call, ...candidates[call]]);
    return context.runner.run(mismatchTask, { inputs: inputsFor(model, lists.flat()), lists });
  };
  const found = await inTourOrder(candidates, compare, context, 'Matching similar calls');
  const mismatches = found.map((each) => each.mismatches);
  const best = mismatches.map((list) => Math.min(...list));
  const limit = Math.max(ALIKE, TOLERANCE.usual * median(best.filter(Number.isFinite)));
  const neighbours = candidates.map((others, call) =>
    others.filter((_, j) => mismatches[call][j] <= Math.max(limit, TOLERANCE.own * best[call])),
  );
  return { neighbours, warps: found.map(({ warps }) => warps) };
}
