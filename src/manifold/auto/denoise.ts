// The default method. Early rounds only place the charts; every round regresses the original points.
import { defineTask, mapTask, ranges, type Context, type Range } from '../../core/tasks.js';
import { offsetsFrom, times, transposed } from '../../numerics/blocks.js';
import { row, selectRows, sharedZeros, type Matrix } from '../../numerics/matrix.js';
import { closeNeighbours, type Neighbours } from '../../numerics/neighbours.js';
import { createRandom, permutation } from '../../numerics/random.js';
import { clamp, median, quantile } from '../../numerics/summary.js';
import { sharedIndices } from '../../numerics/tree.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Dimension } from '../dimension.js';
import { squaredDistance } from '../geometry.js';
import type { GpParameters, ManifoldOptions, PartFit } from '../types.js';
import type { Atlas } from './chart.js';
import { pilotTask } from './held-out.js';
import { calibratedRadius90, predictAt, widestChart, type AutoModel } from './predict.js';
import { FREE } from './regression.js';
import { firstCount, selectCharts, spanOf } from './selection.js';

const ROUNDS = 3;
const MOST_NEIGHBOURS = 300;
/** Where there is no clear manifold, wider charts than this change the held-out error by next to nothing. */
const MOST_IN_CLOUD = 128;
/** If the noise is wider than this many neighbours, each point draws on a random share of the rest. */
const MOST_PILOT_NEIGHBOURS = 80;
const CHUNK = 64;

/** Splits the points at random into `folds`, and finds each one's neighbours within its own. */
async function neighboursInFolds(points: Matrix, wanted: number, folds: number, context: Context): Promise<Neighbours> {
  if (folds === 1) return closeNeighbours(points, wanted, context);
  const k = Math.min(wanted, Math.floor(points.rows / folds) - 1);
  const all = { k, indices: sharedIndices(points.rows * k), distances: sharedZeros(points.rows, k).data };
  const order = permutation(points.rows, createRandom(0));
  for (let fold = 0; fold < folds; fold++) {
    const members = order.filter((_, i) => i % folds === fold);
    const { indices, distances } = await closeNeighbours(selectRows(points, members), k, context);
    members.forEach((member, i) => {
      for (let j = 0; j < k; j++) all.indices[member * k + j] = members[indices[i * k + j]];
      all.distances.set(distances.subarray(i * k, (i + 1) * k), member * k);
    });
  }
  return all;
}

/**
 * The squared miss beyond which a point is an outlier: some five deviations out on the cube-root scale, where a
 * chi-squared is nearly normal; at least twice the usual miss; and farther than points usually are from each other.
 */
function outlierLimit(losses: Float64Array, spacing: number): number {
  const [middle, upper] = [median(losses), quantile(losses, 0.84)];
  return Math.max((Math.cbrt(middle) + 4.5 * (Math.cbrt(upper) - Math.cbrt(middle))) ** 3, 4 * middle, spacing ** 2);
}

/** Noise differs from place to place. The estimate near each point is drawn towards the part's own. */
function localNoise(
  { neighbours, trust, points, dim }: Atlas,
  losses: Float64Array,
  count: number,
  noiseVariance: number,
): Float64Array {
  const usual = losses.reduce((total, loss, i) => total + trust[i] * loss, 0) / trust.reduce((a, b) => a + b) || 1;
  const priorWeight = 60 / Math.min(points.columns - dim, 10);
  const noise = sharedZeros(1, points.rows).data;
  for (let point = 0; point < points.rows; point++) {
    let [total, weight] = [priorWeight * usual, priorWeight];
    for (let at = point * neighbours.k; at < point * neighbours.k + count; at++) {
      total += trust[neighbours.indices[at]] * losses[neighbours.indices[at]];
      weight += trust[neighbours.indices[at]];
    }
    noise[point] = (noiseVariance * total) / weight / usual;
  }
  return noise;
}

interface Output {
  readonly denoised: Matrix;
  readonly variance: Float64Array;
  /** The squared distance from each point to where its neighbours alone would put it, scaled to the noise. */
  readonly losses: Float64Array;
}

export const autoDenoiseTask = defineTask(
  'manifold/auto-denoise',
  ({ model, range, into }: { model: AutoModel; range: Range; into: Output }): void => {
    const { points, estimates } = model.atlas;
    for (let point = range.start; point < range.end; point++)
      withScratch(() => {
        const [origin, denoised] = [row(estimates, point), row(into.denoised, point)];
        const start = offsetsFrom(origin, points, [point]);
        const chart = widestChart(model, point);
        const { offsets, variance, ownInfluence } = predictAt(
          model,
          point,
          chart,
          times(start, transposed(chart.basis)),
        );
        for (let axis = 0; axis < origin.length; axis++) denoised[axis] = origin[axis] + offsets.data[axis];
        into.variance[point] = variance[0];
        into.losses[point] = squaredDistance(points, point, into.denoised, point) / Math.max(1 - ownInfluence, 0.01);
      });
  },
);

/** `points` must be in shared memory. */
export async function fitAuto(
  points: Matrix,
  { dim, neighbourhood, clear }: Dimension,
  options: ManifoldOptions,
  context: Context,
): Promise<PartFit<AutoModel>> {
  const { rows: count, columns } = points;
  const folds = Math.max(1, Math.floor(neighbourhood / MOST_PILOT_NEIGHBOURS));
  let first = Math.round(clamp(neighbourhood / folds, 2 + 12 * dim, MOST_NEIGHBOURS / 2));
  const total = options.rounds ?? ROUNDS;
  const [trust, losses] = [sharedZeros(1, count).data.fill(1), sharedZeros(1, count).data];
  const rounds: GpParameters[] = [];
  let estimates = points;
  let spacing: number | undefined;
  const makeAtlas = async (wanted: number): Promise<Atlas> => {
    const neighbours = await neighboursInFolds(estimates, wanted, folds, context);
    spacing ??= spanOf(neighbours, 4).radius;
    return { dim, points, estimates, neighbours, trust };
  };
  while (rounds.length < total - 1) {
    const atlas = await makeAtlas(rounds.length === 0 ? first : Math.round(1.3 * first));
    if (rounds.length === 0 && neighbourhood <= 18 + 12 * dim) first = await firstCount(atlas, clear, context);
    const span = spanOf(atlas.neighbours, rounds.length === 0 ? first : Infinity);
    // Without a clear manifold, a free quadratic would follow the noise.
    const prior = { quadratic: rounds.length === 0 ? 0 : clear ? FREE : 1, amplitude: 0 };
    estimates = sharedZeros(count, columns);
    const inputs = ranges(count, CHUNK).map((range) => ({ atlas, span, prior, range, estimates, losses }));
    await mapTask(pilotTask, inputs, context, `Denoising, round ${rounds.length + 1}`);
    const limit = outlierLimit(losses, spacing ?? 0);
    losses.forEach((loss, i) => (trust[i] = Number(loss <= limit)));
    const noiseVariance =
      losses.reduce((sum, loss, i) => sum + trust[i] * loss, 0) / trust.reduce((a, b) => a + b) / (columns - dim);
    rounds.push({ amplitude: 0, rho: span.radius ** 2, noiseVariance });
  }
  context.onProgress?.({ stage: 'Choosing the neighbourhoods', fraction: 0 });
  const atlas = {
    ...(await makeAtlas(clear || options.delta ? MOST_NEIGHBOURS : MOST_IN_CLOUD)),
    epsilon: options.epsilon,
    delta: options.delta,
  };
  const selection = await selectCharts(atlas, first, context);
  const { best, noiseVariance } = selection;
  const model = {
    ...selection,
    method: 'auto',
    clear,
    atlas,
    localNoise: localNoise(atlas, losses, best.span.count, noiseVariance),
  } as const;
  const into = { denoised: sharedZeros(count, columns), variance: sharedZeros(1, count).data, losses };
  await mapTask(
    autoDenoiseTask,
    ranges(count, CHUNK).map((range) => ({ model, range, into })),
    context,
    `Denoising, round ${total}`,
  );
  const delta = options.delta ?? best.span.radius;
  rounds.push({ amplitude: best.prior.amplitude * noiseVariance, rho: delta ** 2, noiseVariance });
  const limit = outlierLimit(losses, spacing ?? 0);
  const outliers = Uint8Array.from(losses, (loss) => Number(loss > limit));
  const { denoised, variance } = into;
  const radius90 = variance.map((own) => calibratedRadius90(atlas, own));
  return {
    dim,
    epsilon: options.epsilon ?? delta,
    delta,
    rounds,
    denoised,
    variance,
    radius90,
    outliers,
    warnings: [],
    model,
  };
}
