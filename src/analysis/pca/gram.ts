// The main directions of a few long rows, by way of their Gram matrix. The rows are made once, and held in single precision.
import { defineTask, mapTask, ranges, streamTask, type Context, type Range } from '../../core/tasks.js';
import { multiply, multiplyTransposed } from '../../numerics/dense.js';
import { symmetricEigen } from '../../numerics/eigen.js';
import { row, sharedZeros, zeros, type Matrix } from '../../numerics/matrix.js';
import { addInto } from '../../numerics/summary.js';
import { rowOf, sliceRows, type Rows } from './rows.js';

/** Rows in shared memory, of either precision. With a `mean`, they are read less that. */
export interface Held {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float32Array | Float64Array;
  readonly mean?: Float64Array;
}

/** A block of this many columns stays in the cache, and is enough work to be worth sending. */
const COLUMNS_PER_TASK = 2048;
/** Directions weaker than this share of the strongest are rounding. */
const NEGLIGIBLE = 1e-13;

function columnBlock({ rows, columns, data, mean }: Held, { start, end }: Range): Matrix {
  const block = zeros(rows, end - start);
  for (let i = 0; i < rows; i++) {
    const to = row(block, i);
    to.set(data.subarray(i * columns + start, i * columns + end));
    if (mean) for (let j = 0; j < to.length; j++) to[j] -= mean[start + j];
  }
  return block;
}

export const fillTask = defineTask(
  'analysis/pca-fill',
  ({ rows: { items, grid }, start, into }: { rows: Rows; start: number; into: Held }) =>
    items.forEach((item, i) => into.data.set(rowOf(item, grid), (start + i) * into.columns)),
);

export const gramTask = defineTask('analysis/pca-gram', ({ held, columns }: { held: Held; columns: Range }) => {
  const block = columnBlock(held, columns);
  return multiplyTransposed(block, block);
});

export const mixTask = defineTask(
  'analysis/pca-mix',
  ({ weights, held, columns, into }: { weights: Matrix; held: Held; columns: Range; into: Matrix }): void => {
    const mixed = multiply(weights, columnBlock(held, columns));
    for (let i = 0; i < into.rows; i++) row(into, i).set(row(mixed, i), columns.start);
  },
);

/** The rows, with their mean. */
export async function hold(rows: Rows, columns: number, context: Context, stage: string): Promise<Required<Held>> {
  const count = rows.items.length;
  const into = { rows: count, columns, data: new Float32Array(new SharedArrayBuffer(4 * count * columns)) };
  const inputs = ranges(count, 16).map((block) => ({ rows: sliceRows(rows, block), start: block.start, into }));
  await mapTask(fillTask, inputs, context, stage);
  const mean = sharedZeros(1, columns).data;
  for (let at = 0; at < into.data.length;) for (let j = 0; j < columns; j++) mean[j] += into.data[at++];
  for (let j = 0; j < columns; j++) mean[j] /= count;
  return { ...into, mean };
}

const blocksOf = (held: Held): { held: Held; columns: Range }[] =>
  ranges(held.columns, COLUMNS_PER_TASK).map((columns) => ({ held, columns }));

/** Each direction as weights on the rows, with norm 1, and the sum of squares along it. `total` is that along all. */
export interface Directions {
  readonly weights: readonly Float64Array[];
  readonly squares: readonly number[];
  readonly total: number;
}

export async function directionsOf(held: Held, most: number, context: Context): Promise<Directions> {
  const gram = zeros(held.rows, held.rows);
  for await (const part of streamTask(gramTask, blocksOf(held), context)) addInto(gram.data, part.data);
  const total = gram.data.reduce((trace, value, at) => (at % (held.rows + 1) === 0 ? trace + value : trace), 0);
  const { values, vectors } = symmetricEigen(gram);
  const squares = [...values].filter((value, i) => i < most && value > NEGLIGIBLE * values[0] && value > 0);
  return { weights: squares.map((_, i) => row(vectors, i)), squares, total };
}

/** The first few directions themselves, orthonormal, in shared memory. */
export async function basisOf(held: Held, found: Directions, most: number, context: Context): Promise<Matrix> {
  const weights = zeros(Math.min(most, found.weights.length), held.rows);
  for (let i = 0; i < weights.rows; i++)
    row(weights, i).set(found.weights[i].map((value) => value / Math.sqrt(found.squares[i])));
  const into = sharedZeros(weights.rows, held.columns);
  const inputs = blocksOf(held).map((block) => ({ ...block, weights, into }));
  if (weights.rows > 0) await mapTask(mixTask, inputs, context);
  return into;
}
