// Principal components of many long rows. Rows are made again from the sound each time they are needed, and the work
// is split into blocks, so nothing of size calls × cells or cells × cells is held for a large collection.
import { defineTask, mapTask, ranges, streamTask, type Context, type Range } from '../../core/tasks.js';
import { multiply, multiplyTransposed, transpose } from '../../numerics/dense.js';
import { symmetricEigen } from '../../numerics/eigen.js';
import { dot, shareFloats } from '../../numerics/floats.js';
import { fromRows, row, selectRows, sharedZeros, zeros, type Matrix } from '../../numerics/matrix.js';
import { createRandom, permutation } from '../../numerics/random.js';
import { addInto } from '../../numerics/summary.js';
import type { Axes } from '../analysis.js';
import { rowsOf, scoreRows, sliceRows, type Rows } from './rows.js';

export interface Components {
  readonly axes: Axes;
  readonly scores: Matrix;
  /** The share of the total variance along each axis. */
  readonly explainedVariance: number[];
}

/** Up to this many rows the result is exact. Past it, that many give a start for subspace iteration. */
const MOST_EXACT = 400;
const PASSES = 2;
const SPARE_AXES = 20;
const ROWS_PER_TASK = 128;
const COLUMNS_PER_TASK = 2048;

function columnBlock(matrix: Matrix, { start, end }: Range): Matrix {
  const block = zeros(matrix.rows, end - start);
  for (let i = 0; i < matrix.rows; i++) row(block, i).set(row(matrix, i).subarray(start, end));
  return block;
}

export const fillTask = defineTask(
  'analysis/pca-fill',
  ({ rows, start, into }: { rows: Rows; start: number; into: Matrix }) =>
    into.data.set(rowsOf(rows).data, start * into.columns),
);

export const gramTask = defineTask('analysis/pca-gram', ({ matrix, columns }: { matrix: Matrix; columns: Range }) => {
  const block = columnBlock(matrix, columns);
  return multiplyTransposed(block, block);
});

export const mixTask = defineTask(
  'analysis/pca-mix',
  ({ weights, matrix, columns, into }: { weights: Matrix; matrix: Matrix; columns: Range; into: Matrix }): void => {
    const mixed = multiply(weights, columnBlock(matrix, columns));
    for (let i = 0; i < into.rows; i++) row(into, i).set(row(mixed, i), columns.start);
  },
);

/** The sum of the rows, and of their squared distances from `origin`. */
export const momentsTask = defineTask(
  'analysis/pca-moments',
  ({ rows, origin }: { rows: Rows; origin?: Float64Array }) => {
    const block = rowsOf(rows, origin);
    const total = new Float64Array(block.columns);
    for (let i = 0; i < block.rows; i++) addInto(total, row(block, i));
    return { total, squares: dot(block.data, block.data) };
  },
);

/** The block's share of the covariance, times the basis. */
export const passTask = defineTask(
  'analysis/pca-pass',
  ({ rows, mean, basis }: { rows: Rows; mean: Float64Array; basis: Matrix }): Matrix => {
    const block = rowsOf(rows, mean);
    return multiply(multiplyTransposed(basis, block), block);
  },
);

/** The strongest directions among a shared matrix's rows, orthonormal, by way of their Gram matrix. */
async function leadingDirections(matrix: Matrix, most: number, context: Context): Promise<Matrix> {
  const blocks = ranges(matrix.columns, COLUMNS_PER_TASK).map((columns) => ({ matrix, columns }));
  const gram = zeros(matrix.rows, matrix.rows);
  for await (const part of streamTask(gramTask, blocks, context)) addInto(gram.data, part.data);
  const { values, vectors } = symmetricEigen(gram);
  const count = values.filter((value, i) => i < most && value > 1e-13 * values[0] && value > 0).length;
  const weights = fromRows(
    Array.from({ length: count }, (_, i) => row(vectors, i).map((v) => v / Math.sqrt(values[i]))),
  );
  const into = sharedZeros(count, matrix.columns);
  const inputs = blocks.map((block) => ({ ...block, weights, into }));
  if (count > 0) await mapTask(mixTask, inputs, context);
  return into;
}

async function centredSample(rows: Rows, mean: Float64Array, context: Context, stage: string): Promise<Matrix> {
  const chosen = Array.from(permutation(rows.items.length, createRandom(0)).subarray(0, MOST_EXACT).sort());
  const into = sharedZeros(chosen.length, mean.length);
  const inputs = ranges(chosen.length, 16).map(({ start, end }) => {
    return { rows: { ...rows, items: chosen.slice(start, end).map((index) => rows.items[index]) }, start, into };
  });
  await mapTask(fillTask, inputs, context, stage);
  for (let i = 0; i < into.rows; i++) for (let j = 0; j < mean.length; j++) into.data[i * mean.length + j] -= mean[j];
  return into;
}

async function iterate(
  rows: Rows,
  mean: Float64Array,
  basis: Matrix,
  context: Context,
  stage: string,
): Promise<Matrix> {
  const total = sharedZeros(basis.rows, basis.columns);
  const inputs = ranges(rows.items.length, ROWS_PER_TASK).map((block) => ({
    rows: sliceRows(rows, block),
    mean,
    basis,
  }));
  for await (const part of streamTask(passTask, inputs, context, stage)) addInto(total.data, part.data);
  return leadingDirections(total, basis.rows, context);
}

/** Turns the basis so that the scores are uncorrelated and ordered by variance, each with its largest value positive. */
function rotationFor(scores: Matrix, count: number): { rotation: Matrix; variances: number[] } {
  const columns = transpose(scores);
  const { values, vectors } = symmetricEigen(multiplyTransposed(columns, columns));
  const kept = Array.from({ length: Math.min(count, values.length) }, (_, i) => i);
  const rotation = selectRows(vectors, kept);
  const turned = multiply(rotation, columns);
  for (const i of kept) {
    const largest = row(turned, i).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
    if (largest < 0) row(rotation, i).set(row(rotation, i).map((value) => -value));
  }
  return { rotation, variances: kept.map((i) => Math.max(values[i], 0)) };
}

/** Fewer components come back if the rows span fewer, and none if they are all alike. Only `keptAxes` are returned. */
export async function principalComponents(
  rows: Rows,
  {
    components,
    keptAxes,
    passes = PASSES,
  }: { readonly components: number; readonly keptAxes: number; readonly passes?: number },
  context: Context,
  stage: string,
): Promise<Components> {
  const count = rows.items.length;
  const origin = rowsOf(sliceRows(rows, { start: 0, end: 1 })).data;
  const blocks = ranges(count, 32).map((block) => ({ rows: sliceRows(rows, block), origin }));
  const shift = new Float64Array(origin.length);
  let squares = 0;
  for await (const part of streamTask(momentsTask, blocks, context)) {
    addInto(shift, part.total);
    squares += part.squares;
  }
  const totalVariance = squares - dot(shift, shift) / count;
  const mean = origin.map((value, j) => value + shift[j] / count);
  if (totalVariance < 1e-10 * count)
    return { axes: { mean: Float32Array.from(mean), components: [] }, scores: zeros(count, 0), explainedVariance: [] };

  const exact = count <= MOST_EXACT;
  const sample = await centredSample(rows, mean, context, stage);
  let basis = await leadingDirections(sample, Math.min(count - 1, components + (exact ? 0 : SPARE_AXES)), context);
  for (let pass = 0; pass < passes && !exact; pass++) basis = await iterate(rows, mean, basis, context, stage);
  const scores = await scoreRows(rows, mean, basis, context);
  const { rotation, variances } = rotationFor(scores, components);
  const axes = multiply(selectRows(rotation, [...variances.keys()].slice(0, keptAxes)), basis);
  return {
    axes: {
      mean: shareFloats(mean),
      components: Array.from({ length: axes.rows }, (_, i) => shareFloats(row(axes, i))),
    },
    scores: multiplyTransposed(scores, rotation),
    explainedVariance: variances.map((variance) => variance / totalVariance),
  };
}
