// One sweep of subspace iteration over many long rows, in single precision. The rows are made again, a group at a time,
// and every result is written in place, so that nothing as large as the basis passes between threads.
import { defineTask, mapTask, ranges, type Context, type Range } from '../../core/tasks.js';
import { addScaled, copyFloats, inScratch, scratchFloats, sharedFloats, spareFloats } from '../../numerics/floats.js';
import { zeros, type Matrix } from '../../numerics/matrix.js';
import { kernels, withScratch } from '../../numerics/workspace.js';
import type { Held } from './gram.js';
import { rowOf, sliceRows, type Rows } from './rows.js';

/** Directions, with a row of `width` values for each column of the data. The kernel needs a multiple of eight. */
interface Sideways {
  readonly width: number;
  readonly values: Float32Array;
}

/** Values in a task's rows, and in a group's: 16 MB and 64 MB. */
const MOST_VALUES = { task: 2 ** 22, group: 2 ** 24 };
const MOST_ROWS_PER_TASK = 96;
/** So many columns of the basis stay in the cache while the rows pass. */
const TILE_COLUMNS = 64;
const COLUMNS_PER_TASK = 32 * TILE_COLUMNS;

const roundedUp = (count: number, step: number): number => step * Math.ceil(count / step);

interface Projection {
  readonly rows: Rows;
  readonly mean: Float32Array;
  readonly basis: Sideways;
  /** For these rows' scores and, if they are wanted, the centred rows themselves. */
  readonly scores: Float32Array;
  readonly held?: Float32Array;
}

export const scoreTask = defineTask('analysis/score', ({ rows, mean, basis, scores, held }: Projection): void =>
  withScratch(() => {
    const [{ items, grid }, { length: columns }, { width, values }] = [rows, mean, basis];
    const count = roundedUp(items.length, 4);
    const [block, origin, sums] = [scratchFloats(count * columns), inScratch(mean), scratchFloats(count * width)];
    items.forEach((item, i) =>
      addScaled(rowOf(item, grid, block.subarray(i * columns, (i + 1) * columns)), origin, -1),
    );
    held?.set(block.subarray(0, held.length));
    const tile = spareFloats(TILE_COLUMNS * width);
    for (const { start, end } of ranges(columns, TILE_COLUMNS)) {
      copyFloats(values.subarray(start * width, end * width), tile);
      const first = block.byteOffset + 4 * start;
      kernels.addFloatProduct(count, width, end - start, first, 4 * columns, 4, tile.byteOffset, sums.byteOffset);
    }
    scores.set(sums.subarray(0, scores.length));
  }),
);

interface Gathering {
  readonly held: Float32Array;
  readonly scores: Float32Array;
  readonly columns: Range;
  readonly into: Sideways;
}

/** Adds some columns of the rows, weighted by their scores, to the new directions. */
export const gatherTask = defineTask('analysis/pca-gather', ({ held, scores, columns, into }: Gathering): void =>
  withScratch(() => {
    const { width, values } = into;
    const [count, length] = [scores.length / width, values.length / width];
    const [weights, tile, sums] = [
      inScratch(scores),
      scratchFloats(count * TILE_COLUMNS),
      scratchFloats(TILE_COLUMNS * width),
    ];
    for (let start = columns.start; start < columns.end; start += TILE_COLUMNS) {
      const end = Math.min(start + TILE_COLUMNS, columns.end);
      for (let i = 0; i < count; i++) tile.set(held.subarray(i * length + start, i * length + end), i * TILE_COLUMNS);
      const own = values.subarray(start * width, end * width);
      sums.set(own);
      kernels.addFloatProduct(
        TILE_COLUMNS,
        width,
        count,
        tile.byteOffset,
        4,
        4 * TILE_COLUMNS,
        weights.byteOffset,
        sums.byteOffset,
      );
      own.set(sums.subarray(0, own.length));
    }
  }),
);

function sideways({ rows, columns, data }: Matrix): Sideways {
  const width = roundedUp(rows, 8);
  const values = sharedFloats(columns * width);
  for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) values[j * width + i] = data[i * columns + j];
  return { width, values };
}

interface Sweep {
  readonly rows: Rows;
  readonly mean: Float32Array;
  readonly basis: Matrix;
  readonly stage?: string;
}

/** The scores. With `into`, the covariance times the basis is added there. */
async function sweep({ rows, mean, basis: given, stage }: Sweep, context: Context, into?: Sideways): Promise<Sideways> {
  const [basis, { length: columns }, { length: count }] = [sideways(given), mean, rows.items];
  const { width } = basis;
  const perTask = Math.min(MOST_ROWS_PER_TASK, roundedUp(MOST_VALUES.task / columns, 4));
  const perGroup = Math.min(count, (perTask * MOST_VALUES.group) / MOST_VALUES.task);
  const [scores, held] = [sharedFloats(count * width), into && sharedFloats(perGroup * columns)];
  for (const { start: first, end: last } of ranges(count, perGroup)) {
    if (stage) context.onProgress?.({ stage, fraction: first / count });
    const own = scores.subarray(first * width, last * width);
    const inputs = ranges(last - first, perTask).map(({ start, end }) => ({
      ...{ mean, basis, rows: sliceRows(rows, { start: first + start, end: first + end }) },
      scores: own.subarray(start * width, end * width),
      held: held?.subarray(start * columns, end * columns),
    }));
    await mapTask(scoreTask, inputs, context);
    if (!held || !into) continue;
    const parts = ranges(columns, COLUMNS_PER_TASK).map((some) => ({ held, scores: own, columns: some, into }));
    await mapTask(gatherTask, parts, context);
  }
  return { width, values: scores };
}

/** Each row's coordinates from the mean along the rows of the basis. */
export async function scoreRows(given: Sweep, context: Context): Promise<Matrix> {
  const { width, values } = await sweep(given, context);
  const scores = zeros(given.rows.items.length, given.basis.rows);
  for (let i = 0; i < scores.rows; i++)
    scores.data.set(values.subarray(i * width, i * width + scores.columns), i * scores.columns);
  return scores;
}

/** The rows' scatter matrix times each row of the basis. */
export async function scattered(given: Sweep, context: Context): Promise<Held> {
  const { rows, columns } = given.basis;
  const width = roundedUp(rows, 8);
  const [values, data] = [sharedFloats(columns * width), sharedFloats(rows * columns)];
  await sweep(given, context, { width, values });
  for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) data[i * columns + j] = values[j * width + i];
  return { rows, columns, data };
}
