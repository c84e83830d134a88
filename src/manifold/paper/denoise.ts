// Algorithm 1 of Dunson and Wu, in the variant that reproduces their published results (docs/method.md).
import { InputError } from '../../core/errors.js';
import { defineTask, mapTask, ranges, type Context, type Range } from '../../core/tasks.js';
import { getColumns, squaredLengths, transposeTimes } from '../../numerics/blocks.js';
import { sharedZeros, type Matrix } from '../../numerics/matrix.js';
import { findBalls } from '../../numerics/neighbours.js';
import { mean } from '../../numerics/summary.js';
import { buildTree, type Tree } from '../../numerics/tree.js';
import { scratch, withScratch } from '../../numerics/workspace.js';
import { evenSample, gaussianRadius90 } from '../geometry.js';
import type { GpParameters, ManifoldOptions, PartFit } from '../types.js';
import { makeChart, type Atlas, type Chart } from './chart.js';
import { fitLikelihood, LEAST_NOISE_RATIO, whiten } from './likelihood.js';
import { MOST_IN_SEARCHED_BALL, searchScales } from './scales.js';

/** Bounds the cubic cost of a chart when the user has set δ. */
const MOST_IN_GIVEN_BALL = 1000;
/** The three parameters are fitted on as many charts as this many multiplications allow, and on at least 32. */
const LIKELIHOOD_BUDGET = 8e6;
/** σ has settled when a round changes it by less than this share of its first value. */
const SETTLED = 0.25;
const MOST_ROUNDS = 6;

/** The last round's input and parameters, from which Algorithm 2 starts. */
export interface PaperModel {
  readonly method: 'paper';
  readonly atlas: Atlas;
  readonly tree: Tree;
  readonly gp: GpParameters;
  /** The predictive variance of the rounds before the last, whose output the last takes as if it were exact. */
  readonly inheritedVariance: Float64Array;
}

interface Round {
  readonly atlas: Atlas;
  readonly gp: GpParameters;
  readonly denoised: Matrix;
  readonly variance: Float64Array;
}

export function noiseRatio(gp: GpParameters): number {
  return Math.max(gp.noiseVariance / gp.amplitude, LEAST_NOISE_RATIO);
}

function denoisePoint({ origin, tangent, normal }: Chart, { gp, denoised, variance }: Round, point: number): void {
  const { rows: count, columns } = normal;
  const squared = squaredLengths(tangent);
  const pair = scratch(count, 2);
  for (let i = 0; i < count; i++) {
    pair.data[2 * i] = Math.exp(-squared[i] / gp.rho);
    pair.data[2 * i + 1] = 1;
  }
  const { whitened } = whiten(tangent, [pair, normal], gp.rho, noiseRatio(gp));
  const products = transposeTimes(getColumns(whitened, 0, 1), whitened).data;
  const totals = transposeTimes(getColumns(pair, 1, 1), normal).data;
  // Taking the mean offset out and adding it back gives the mean whatever weight the regression leaves unused.
  const unused = 1 - products[1];
  for (let axis = 0; axis < columns; axis++)
    denoised.data[point * columns + axis] = origin[axis] + products[2 + axis] + (unused * totals[axis]) / count;
  variance[point] = gp.amplitude * Math.max(1 - products[0], 0);
}

export const denoiseTask = defineTask(
  'manifold/paper-denoise',
  ({ round, range }: { round: Round; range: Range }): void => {
    for (let point = range.start; point < range.end; point++)
      withScratch(() => denoisePoint(makeChart(round.atlas, point), round, point));
  },
);

function chartsToFit({ balls, points }: Atlas, tree: Tree): number[] {
  const cost = mean(Float64Array.from(balls.counts, (size) => size * size * (size / 6 + points.columns / 2 + 10)));
  return evenSample(tree.order, Math.max(32, LIKELIHOOD_BUDGET / cost));
}

function hasSettled(rounds: readonly GpParameters[]): boolean {
  const sigmas = rounds.map((gp) => Math.sqrt(gp.noiseVariance));
  const change = Math.abs(sigmas[sigmas.length - 1] - sigmas[sigmas.length - 2]);
  return change <= SETTLED * sigmas[0] || rounds.length === MOST_ROUNDS;
}

function checkBalls({ balls, points, dim, delta }: Atlas, given: ManifoldOptions): string[] {
  if (given.delta && balls.counts.every((count) => count === 1))
    throw new InputError(
      `No point has another within delta = ${delta}. Give a larger delta, or leave it to be chosen.`,
    );
  const lonely = balls.counts.filter((count) => count <= dim + 1).length;
  const full = balls.width < points.rows ? balls.counts.filter((count) => count === balls.width).length : 0;
  const warnings = [];
  if (given.delta && lonely > 0)
    warnings.push(`${lonely} of the ${points.rows} points have too few neighbours within delta to be denoised well.`);
  if (given.delta && full > 0)
    warnings.push(
      `${full} of the ${points.rows} points have very many neighbours, so only the nearest ${balls.width} were used.`,
    );
  return warnings;
}

/** `points` must be in shared memory. */
export async function fitPaper(
  points: Matrix,
  dim: number,
  options: ManifoldOptions,
  context: Context,
): Promise<PartFit<PaperModel>> {
  const scales = await searchScales(points, dim, options, context);
  const { rows: count, columns } = points;
  const most = options.delta ? MOST_IN_GIVEN_BALL : MOST_IN_SEARCHED_BALL;
  const wanted = options.rounds ?? options.gp?.length;
  const rounds: GpParameters[] = [];
  const warnings: string[] = [];
  const inheritedVariance = sharedZeros(1, count).data;
  for (let input = points; ;) {
    const tree = buildTree(input);
    const balls = await findBalls(tree, Math.max(scales.epsilon, scales.delta), most, context);
    const atlas = { ...scales, points: input, balls };
    if (rounds.length === 0) warnings.push(...checkBalls(atlas, options));
    const gp =
      options.gp?.[rounds.length] ?? (await fitLikelihood(atlas, chartsToFit(atlas, tree), context, rounds.at(-1))).gp;
    rounds.push(gp);
    const [denoised, variance] = [sharedZeros(count, columns), sharedZeros(1, count).data];
    const inputs = ranges(count, 50).map((range) => ({ round: { atlas, gp, denoised, variance }, range }));
    await mapTask(denoiseTask, inputs, context, `Denoising, round ${rounds.length}`);
    if (wanted ? rounds.length === wanted : hasSettled(rounds)) {
      const radius90 = variance.map((own, i) => gaussianRadius90(own + inheritedVariance[i], columns - dim));
      const model = { method: 'paper', atlas, tree, gp, inheritedVariance } as const;
      return { ...scales, rounds, denoised, variance, radius90, warnings, model };
    }
    variance.forEach((own, i) => (inheritedVariance[i] += own));
    input = denoised;
  }
}
