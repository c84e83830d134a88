// Says where synthetic calls lie, which real call each is most like, and how far it can be trusted.
import { defineTask, mapConcurrently, type Context } from '../../core/tasks.js';
import { addScaled, distance, dot, dotFloats, inScratch, scratchFloats, squaredGap } from '../../numerics/floats.js';
import { row, type Matrix } from '../../numerics/matrix.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Analysis, Blend, SyntheticCall } from '../analysis.js';
import { cellsCovered } from '../cells.js';
import { spareCells } from '../clip.js';
import { renderBlend } from './render.js';
import { materialFor, Sources, type Material } from './sources.js';
import type { Tally } from './tally.js';

export type Fitted = Omit<Analysis, 'synthetic' | 'syntheticQuality'>;

export interface Described extends Tally {
  readonly synthetic: SyntheticCall[];
}

type Found = Pick<SyntheticCall, 'scores' | 'nearest' | 'nearestDistance'> & { readonly covered: number };

/** Principal components that a synthetic call is placed on. */
export const MAP_AXES = 10;
/** Its nearest real call is sought among this many near its first call on the map, and those it was made from. */
const SHORTLIST = 24;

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

function describeAll(sources: Sources, blends: readonly Blend[]): { found: Found[]; total: Float32Array } {
  const { grid, axes, sounds } = sources.material;
  const [mean, ...components] = [axes.mean, ...axes.components.slice(0, MAP_AXES)].map(inScratch);
  const candidates = [...sounds.keys()];
  const shapes = candidates.map((call) => inScratch(sources.shape(call)));
  const [cells, total] = [spareCells(grid), scratchFloats(mean.length)];
  const found = blends.map((blend) => {
    addScaled(total, renderBlend(blend, sources, grid, cells), 1);
    const gaps = shapes.map((shape) => squaredGap(cells, shape));
    const least = Math.min(...gaps);
    const covered = cellsCovered(cells);
    addScaled(cells, mean, -1);
    const scores = components.map((component) => dotFloats(cells, component));
    return { scores, nearest: candidates[gaps.indexOf(least)], nearestDistance: Math.sqrt(least), covered };
  });
  return { found, total: total.slice() };
}

export const describeTask = defineTask('calls/describe', (input: { material: Material; blends: Blend[] }) =>
  withScratch(() => describeAll(new Sources(input.material), input.blends)),
);

/** Each group holds blends that share most of their calls, with the id of each. */
export async function describeBlends(
  analysis: Fitted,
  groups: readonly (readonly { readonly id: string; readonly blend: Blend; readonly uncertainty?: number }[])[],
  context: Context,
  stage?: string,
): Promise<Described> {
  // Whole numbers add exactly, so the sum does not depend on the order in which threads end.
  const unit = 2 ** -30;
  const total = new Float64Array(analysis.model.axes.mean.length);
  const describeGroup = async (group: (typeof groups)[number]): Promise<[SyntheticCall, number][]> => {
    const blends = group.map(({ blend }) => blend);
    const near = nearestRows(analysis.denoisedScores, weightedRow(analysis.denoisedScores, blends[0]), SHORTLIST);
    const material = materialFor(analysis, [...blends.flatMap(({ calls }) => calls), ...near]);
    const result = await context.runner.run(describeTask, { material, blends });
    result.total.forEach((value, cell) => (total[cell] += Math.round(value / unit)));
    return group.map(({ id, blend, uncertainty = uncertaintyOf(analysis, blend) }, i) => {
      const { covered, ...found } = result.found[i];
      const diffusion = weightedRow(analysis.denoisedDiffusion, blend);
      return [{ id, blend, around: blend.calls[0], uncertainty, diffusion, ...found }, covered];
    });
  };
  const described = (await mapConcurrently(groups, describeGroup, context, stage)).flat();
  return {
    synthetic: described.map(([call]) => call),
    covered: described.map(([, covered]) => covered),
    total: total.map((value) => value * unit),
  };
}
