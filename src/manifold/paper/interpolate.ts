// Algorithm 2 of Dunson and Wu. Each chart is also regressed on the points that earlier charts made near it.
import { defineTask, mapTask, ranges, type Context } from '../../core/tasks.js';
import {
  addProduct,
  getColumns,
  getRows,
  gram,
  offsetsFrom,
  scaleRows,
  setColumns,
  squaredLengths,
  transposed,
  transposeTimes,
} from '../../numerics/blocks.js';
import type { Matrix } from '../../numerics/matrix.js';
import { ball, findBalls, type Balls } from '../../numerics/neighbours.js';
import { createRandom, type Random } from '../../numerics/random.js';
import { LEAF_SIZE, sharedIndices } from '../../numerics/tree.js';
import { address, kernels, scratch, withScratch, type Scratch } from '../../numerics/workspace.js';
import { drawInBall, gaussianRadius90, squaredDistance } from '../geometry.js';
import type { Batch, GpParameters } from '../types.js';
import { makeChart, splitOffsets, type Sample } from './chart.js';
import { noiseRatio, type PaperModel } from './denoise.js';

/** Charts whose origins are more than this many δ apart make almost no points in each other's balls. */
const REACH = 1.5;
/** Beyond this many earlier points, an even sample stands for them all, with their whole weight. */
const MOST_EARLIER = 192;
/** The low-rank factor may leave out this share of the noise variance at any point. */
const RANK_TOLERANCE = 0.05;

interface Work {
  readonly model: PaperModel;
  readonly batch: Batch;
  readonly nearby: Balls;
  /** When each chart takes its turn. */
  readonly wave: Uint32Array;
}

/** Uniform in the paper's ball: about the neighbours' mean, with their mean radius less one standard deviation. */
function drawPlaces(tangent: Matrix, count: number, random: Random): Matrix {
  const { rows, columns, data } = tangent;
  const middle = { rows: 1, columns, data: new Float64Array(columns) };
  for (let at = 0; at < data.length; at++) middle.data[at % columns] += data[at] / rows;
  let [total, squares] = [0, 0];
  for (let i = 0; i < rows; i++) {
    const squared = squaredDistance(tangent, i, middle, 0);
    total += Math.sqrt(squared) / rows;
    squares += squared / rows;
  }
  return drawInBall(middle.data, Math.max(total - Math.sqrt(Math.max(squares - total * total, 0)), 0), count, random);
}

function earlierPoints(
  { model: { atlas }, batch, nearby, wave }: Work,
  point: number,
): { rows: number[]; weight: number } {
  const around = ball(nearby, point);
  const charts: number[] = [];
  for (let i = 0; i < around.length; i++) if (wave[around[i]] < wave[point]) charts.push(around[i]);
  const total = charts.length * batch.count;
  const weight = Math.max(1, total / MOST_EARLIER);
  const rows: number[] = [];
  for (let at = 0; at < total - 0.5; at += weight) {
    const made = charts[Math.floor(at / batch.count)] * batch.count + (Math.floor(at) % batch.count);
    if (squaredDistance(batch.points, made, atlas.points, point) < atlas.delta ** 2) rows.push(made);
  }
  return { rows, weight };
}

function stacked(blocks: readonly Matrix[]): Scratch<Matrix> {
  const result = scratch(
    blocks.reduce((rows, block) => rows + block.rows, 0),
    blocks[0].columns,
  );
  let at = 0;
  for (const { data } of blocks) {
    result.data.set(data, at);
    at += data.length;
  }
  return result;
}

/** Regression through a pivoted Cholesky factor, since a smooth kernel in a few dimensions has low numerical rank. */
function predict(
  own: Sample,
  earlier: Sample,
  weight: number,
  at: Matrix,
  gp: GpParameters,
): { normal: Scratch<Matrix>; variance: Float64Array } {
  const places = transposed(stacked([own.tangent, earlier.tangent, at]));
  const total = places.columns;
  const known = total - at.rows;
  const ratio = noiseRatio(gp);
  const most = Math.min(total, 1000);
  const [factor, rest] = [scratch(most, total), scratch(1, total)];
  // prettier-ignore
  const rank = kernels.lowRankCorrelations(total, places.rows, address(places), 1 / gp.rho, RANK_TOLERANCE * Math.min(ratio, 1), most, address(factor), address(rest));
  const roots = scratch(1, known).data;
  for (let i = 0; i < known; i++) roots[i] = i < own.tangent.rows ? 1 : Math.sqrt(weight);
  const features = scaleRows(getRows(transposed(getRows(factor, 0, rank)), 0, known), roots);
  const { columns } = own.normal;
  const system = scratch(rank, rank + at.rows + columns);
  setColumns(system, 0, gram(features));
  setColumns(system, rank, getColumns(getRows(factor, 0, rank), known, at.rows));
  setColumns(system, rank + at.rows, transposeTimes(features, scaleRows(stacked([own.normal, earlier.normal]), roots)));
  for (let i = 0; i < rank; i++) system.data[i * system.columns + i] += ratio;
  kernels.eliminate(rank, system.columns, address(system));
  const targets = getColumns(system, rank, at.rows);
  const variance = squaredLengths(transposed(targets));
  for (let i = 0; i < at.rows; i++)
    variance[i] = gp.amplitude * (ratio * variance[i] + Math.max(rest.data[known + i], 0));
  return { normal: transposeTimes(targets, getColumns(system, rank + at.rows, columns)), variance };
}

function interpolateAround(work: Work, point: number): void {
  const {
    model: { atlas, gp, inheritedVariance },
    batch,
  } = work;
  const { columns } = atlas.points;
  const chart = makeChart(atlas, point);
  const at = drawPlaces(chart.tangent, batch.count, createRandom(batch.seed, batch.stream, point));
  const { rows, weight } = earlierPoints(work, point);
  const earlier = splitOffsets(offsetsFrom(chart.origin, batch.points, rows), chart.basis);
  const { normal, variance } = predict(chart, earlier, weight, at, gp);
  const offsets = addProduct(normal, 1, at, chart.basis).data;
  for (let i = 0; i < batch.count; i++) {
    const made = point * batch.count + i;
    for (let axis = 0; axis < columns; axis++)
      batch.points.data[made * columns + axis] = chart.origin[axis] + offsets[i * columns + axis];
    batch.variance[made] = variance[i];
    batch.radius90[made] = gaussianRadius90(variance[i] + inheritedVariance[point], columns - atlas.dim);
  }
}

export const paperInterpolateTask = defineTask(
  'manifold/paper-interpolate',
  ({ work, charts }: { work: Work; charts: readonly number[] }): void => {
    for (const point of charts) withScratch(() => interpolateAround(work, point));
  },
);

/** A wave takes one chart from each leaf of the tree. Those lie apart, so they can be done at the same time. */
export async function interpolatePaper(model: PaperModel, batch: Batch, context: Context): Promise<void> {
  const { atlas, tree } = model;
  const nearby = await findBalls(tree, REACH * atlas.delta, 2 * atlas.balls.width, context);
  const wave = sharedIndices(tree.count);
  tree.order.forEach((point, place) => (wave[point] = place % LEAF_SIZE));
  for (let turn = 0; turn < LEAF_SIZE; turn++) {
    context.onProgress?.({ stage: 'Interpolating', fraction: turn / LEAF_SIZE });
    const charts = [...tree.order.filter((_, place) => place % LEAF_SIZE === turn)];
    // Each chart writes only its own rows, so the split between threads cannot change the result.
    const inputs = ranges(charts.length, Math.ceil(charts.length / context.runner.threads) || 1).map(
      ({ start, end }) => ({
        work: { model, batch, nearby, wave },
        charts: charts.slice(start, end),
      }),
    );
    await mapTask(paperInterpolateTask, inputs, context);
  }
}
