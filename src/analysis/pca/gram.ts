// The main directions of a few long rows, by way of their Gram matrix. The rows are made once, and held in single precision.
import { defineTask, mapTask, ranges, streamTask, type Context, type Range } from '../../core/tasks.js';
import { times, transposed } from '../../numerics/blocks.js';
import { symmetricEigen } from '../../numerics/eigen.js';
import { sharedFloats, spareFloats } from '../../numerics/floats.js';
import { row, sharedZeros, zeros, type Matrix } from '../../numerics/matrix.js';
import { addInto } from '../../numerics/summary.js';
import { address, keep, kernels, scratch, scratchCopy, withScratch } from '../../numerics/workspace.js';
import { rowOf, sliceRows, type Rows } from './rows.js';

/** Rows in shared memory, of either precision. With a `mean`, they are read less that. */
export interface Held {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float32Array | Float64Array;
  readonly mean?: Float64Array;
}

/** So many columns are enough work to be worth sending back a Gram matrix for. */
const COLUMNS_PER_TASK = 4096;
/** Directions weaker than this share of the strongest are rounding. */
const NEGLIGIBLE = 1e-13;

/** So many columns of every row stay in the cache while they are multiplied. */
const TILE_COLUMNS = 128;

/** Does `work` on the rows' columns, a tile at a time. `start` is a tile's first column. */
function forEachTile(
  { rows, columns, data, mean }: Held,
  some: Range,
  work: (tile: Matrix, start: number) => void,
): void {
  for (let start = some.start; start < some.end; start += TILE_COLUMNS)
    withScratch(() => {
      const tile = scratch(rows, Math.min(TILE_COLUMNS, some.end - start));
      const [to, origin] = [tile.data, mean?.slice(start, start + tile.columns) ?? new Float64Array(tile.columns)];
      for (let i = 0, at = 0; i < rows; i++)
        for (let j = 0, from = i * columns + start; j < origin.length; j++) to[at++] = data[from + j] - origin[j];
      work(tile, start);
    });
}

export const fillTask = defineTask(
  'analysis/pca-fill',
  ({ rows: { items, grid }, start, into }: { rows: Rows; start: number; into: Held }) =>
    withScratch(() => {
      const room = spareFloats(into.columns);
      items.forEach((item, i) => into.data.set(rowOf(item, grid, room), (start + i) * into.columns));
    }),
);

export const gramTask = defineTask('analysis/pca-gram', ({ held, columns }: { held: Held; columns: Range }) =>
  withScratch(() => {
    const gram = scratch(held.rows, held.rows);
    const width = 8 * held.rows;
    forEachTile(held, columns, (tile, start) =>
      kernels.gram(
        held.rows,
        tile.columns,
        address(transposed(tile)),
        width,
        address(gram),
        width,
        Number(start > columns.start),
      ),
    );
    return keep(gram);
  }),
);

export const mixTask = defineTask(
  'analysis/pca-mix',
  ({ weights, held, columns, into }: { weights: Matrix; held: Held; columns: Range; into: Matrix }): void =>
    withScratch(() => {
      const near = scratchCopy(weights);
      forEachTile(held, columns, (tile, start) => {
        const mixed = times(near, tile);
        for (let i = 0; i < into.rows; i++) row(into, i).set(row(mixed, i), start);
      });
    }),
);

/** The rows, with their mean. */
export async function hold(rows: Rows, columns: number, context: Context, stage: string): Promise<Required<Held>> {
  const count = rows.items.length;
  const into = { rows: count, columns, data: sharedFloats(count * columns) };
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
