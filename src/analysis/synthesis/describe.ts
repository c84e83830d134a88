// Says where synthetic calls lie, which real call each is most like, and how far it can be trusted.
import { inBatches, mapConcurrently, type Context } from '../../core/tasks.js';
import { distance, dot } from '../../numerics/floats.js';
import { row, type Matrix } from '../../numerics/matrix.js';
import type { Analysis, Blend, SyntheticCall } from '../analysis.js';
import { locateTask, type Found } from './locate.js';
import { materialFor } from './sources.js';
import type { Tally } from './tally.js';

export type Fitted = Omit<Analysis, 'synthetic' | 'syntheticQuality'>;

export interface Described extends Tally {
  readonly synthetic: SyntheticCall[];
}

/** Principal components that a synthetic call is placed on. */
export const MAP_AXES = 10;
/** Its nearest real call is sought among this many near its first call on the map, and those it was made from. */
const SHORTLIST = 24;
const GROUPS_PER_TASK = 3;
const BLENDS_AT_ONCE = 10;

export function weightedRow(matrix: Matrix, { calls, weights }: Blend): number[] {
  return Array.from({ length: matrix.columns }, (_, column) =>
    calls.reduce((total, call, i) => total + weights[i] * matrix.data[call * matrix.columns + column], 0),
  );
}

/** The rows nearest a point, nearest first. Only as many columns count as the point has. */
export function nearestRows(
  matrix: Matrix,
  point: ArrayLike<number>,
  count: number,
  among?: readonly number[],
): number[] {
  const best: { index: number; away: number }[] = [];
  for (let i = 0; i < (among?.length ?? matrix.rows); i++) {
    const index = among?.[i] ?? i;
    const away = distance(point, row(matrix, index));
    if (best.length === count && away >= best[count - 1].away) continue;
    best.splice(best.findLastIndex((other) => other.away <= away) + 1, 0, { index, away });
    best.length = Math.min(best.length, count);
  }
  return best.map(({ index }) => index);
}

/** The uncertainty of its calls' places, widened by how far those places lie from the blend's. */
function uncertaintyOf(analysis: Fitted, blend: Blend): number {
  const { places } = analysis.model;
  const middle = weightedRow(places, blend);
  const squares = blend.calls.map(
    (call) => analysis.calls[call].uncertainty ** 2 + distance(middle, row(places, call)) ** 2,
  );
  return Math.sqrt(dot(squares, blend.weights));
}

/** Multiples of one power of two add exactly, so the sum does not depend on the order in which threads end. */
function addRounded(total: Float64Array, values: Float32Array): void {
  for (let cell = 0; cell < total.length; cell++) total[cell] += Math.round(values[cell] * 2 ** 30) / 2 ** 30;
}

/** Each group holds blends that share most of their calls, with the id of each. */
export async function describeBlends(
  analysis: Fitted,
  groups: readonly (readonly { readonly id: string; readonly blend: Blend; readonly uncertainty?: number }[])[],
  context: Context,
  stage?: string,
): Promise<Described> {
  const { denoisedScores, denoisedDiffusion, model } = analysis;
  const axes = { ...model.axes, components: model.axes.components.slice(0, MAP_AXES) };
  const total = new Float64Array(axes.mean.length);
  const describeBatch = async (batch: typeof groups): Promise<Found[]> => {
    const sent = batch.flatMap((group) => {
      const blends = group.map(({ blend }) => blend);
      const near = nearestRows(denoisedScores, weightedRow(denoisedScores, blends[0]), SHORTLIST);
      const candidates = [...new Set([...blends.flatMap(({ calls }) => calls), ...near])];
      return inBatches(blends, BLENDS_AT_ONCE).map((some) => ({ blends: some, candidates }));
    });
    const material = materialFor(
      analysis,
      sent.flatMap(({ blends, candidates }) => [...blends, ...candidates]),
    );
    const result = await context.runner.run(locateTask, { material, axes, groups: sent });
    addRounded(total, result.total);
    return result.found;
  };
  const described = (await mapConcurrently(inBatches(groups, GROUPS_PER_TASK), describeBatch, context, stage)).flat();
  return {
    synthetic: groups.flat().map(({ id, blend, uncertainty = uncertaintyOf(analysis, blend) }, i) => {
      const { scores, nearest, nearestDistance } = described[i];
      const diffusion = weightedRow(denoisedDiffusion, blend);
      return { id, blend, around: blend.calls[0], uncertainty, diffusion, scores, nearest, nearestDistance };
    }),
    covered: described.map(({ covered }) => covered),
    total,
  };
}
