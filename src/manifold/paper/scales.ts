// The paper's choice of ε and δ (section 2.7): the pair on a grid with the largest summed likelihood.
import { defineTask, inlineRunner, mapTask, type Context } from '../../core/tasks.js';
import type { Matrix } from '../../numerics/matrix.js';
import { findBalls, nearestNeighbours } from '../../numerics/neighbours.js';
import { median } from '../../numerics/summary.js';
import { buildTree } from '../../numerics/tree.js';
import { evenSample } from '../geometry.js';
import type { ManifoldOptions } from '../types.js';
import type { Atlas, Scales } from './chart.js';
import { fitLikelihood } from './likelihood.js';

/** The grid ends where a typical ball holds this many points. */
export const MOST_IN_SEARCHED_BALL = 128;

const CHARTS_FOR_EACH_PAIR = 16;

export const scoreScalesTask = defineTask(
  'manifold/paper-scales',
  async ({ atlas, charts }: { atlas: Atlas; charts: readonly number[] }): Promise<number> =>
    (await fitLikelihood(atlas, charts, { runner: inlineRunner })).logLikelihood,
);

/** Evenly spaced radii from the paper's lower bound, at which every point has `dim` others in its ball. */
async function gridOfRadii(points: Matrix, dim: number, context: Context): Promise<number[]> {
  const { k, distances } = await nearestNeighbours(points, Math.max(dim, MOST_IN_SEARCHED_BALL - 1), context);
  const farthest = new Float64Array(points.rows);
  let lowerBound = 0;
  for (let i = 0; i < points.rows; i++) {
    const own = distances.subarray(i * k, (i + 1) * k);
    // Copies of a point give its covariance no direction.
    const distinct = own.filter((distance) => distance > 0);
    lowerBound = Math.max(lowerBound, 1.001 * (distinct[dim - 1] ?? own[k - 1]));
    farthest[i] = own[k - 1];
  }
  const span = 0.9 * median(farthest) - lowerBound;
  if (span <= 0) return [lowerBound || 1];
  // In many dimensions all distances are much alike, so a finer grid would only repeat itself.
  const steps = points.columns > 16 ? 4 : 8;
  return Array.from({ length: steps }, (_, step) => lowerBound + (span * step) / (steps - 1));
}

export async function searchScales(
  points: Matrix,
  dim: number,
  given: ManifoldOptions,
  context: Context,
): Promise<Scales> {
  if (given.epsilon && given.delta) return { dim, epsilon: given.epsilon, delta: given.delta };
  const grid = await gridOfRadii(points, dim, context);
  const fixed = given.epsilon ?? given.delta;
  const radii = fixed ? [...grid, fixed] : grid;
  const pairs = (given.delta ? [given.delta] : radii).flatMap((delta) =>
    (given.epsilon ? [given.epsilon] : radii)
      .filter((epsilon) => epsilon <= delta)
      .map((epsilon) => ({ dim, epsilon, delta })),
  );
  const tree = buildTree(points);
  const balls = await findBalls(tree, Math.max(...radii), MOST_IN_SEARCHED_BALL, context);
  const charts = evenSample(tree.order, CHARTS_FOR_EACH_PAIR);
  const inputs = pairs.map((scales) => ({ atlas: { ...scales, points, balls }, charts }));
  const scores = await mapTask(scoreScalesTask, inputs, context, 'Choosing the neighbourhoods');
  return pairs[scores.indexOf(Math.max(...scores))];
}
