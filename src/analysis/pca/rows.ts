import { defineTask, mapTask, ranges, type Context, type Range } from '../../core/tasks.js';
import { multiplyTransposed } from '../../numerics/dense.js';
import { fromRows, sharedZeros, zeros, type Matrix } from '../../numerics/matrix.js';
import type { Axes, Grid, Magnitudes } from '../analysis.js';
import { shapeOnGrid, type CentredSound } from '../common/clip.js';

/** Rows of numbers: given outright, or as sounds whose spectrograms on `grid` they are. */
export interface Rows {
  readonly items: readonly (Float32Array | CentredSound)[];
  readonly grid?: Grid;
}

export function sliceRows(rows: Rows, { start, end }: Range): Rows {
  return { ...rows, items: rows.items.slice(start, end) };
}

export function rowsOf({ items, grid }: Rows, origin?: ArrayLike<number>): Matrix {
  const matrix = fromRows(items.map((item) => ('samples' in item ? shapeOnGrid(item, grid as Grid) : item)));
  if (origin)
    for (let at = 0; at < matrix.data.length;) for (let j = 0; j < matrix.columns; j++) matrix.data[at++] -= origin[j];
  return matrix;
}

export const scoreTask = defineTask(
  'analysis/score',
  ({ rows, mean, basis }: { rows: Rows; mean: ArrayLike<number>; basis: Matrix }) =>
    multiplyTransposed(rowsOf(rows, mean), basis),
);

/** Each row's coordinates from `mean` along the rows of a shared basis. */
export async function scoreRows(rows: Rows, mean: ArrayLike<number>, basis: Matrix, context: Context): Promise<Matrix> {
  const blocks = ranges(rows.items.length, 48);
  const inputs = blocks.map((block) => ({ rows: sliceRows(rows, block), mean, basis }));
  const scores = zeros(rows.items.length, basis.rows);
  (await mapTask(scoreTask, inputs, context)).forEach(({ data }, i) =>
    scores.data.set(data, blocks[i].start * basis.rows),
  );
  return scores;
}

export function scoresOnAxes(rows: Rows, { mean, components }: Axes, context: Context): Promise<Matrix> {
  const basis = sharedZeros(components.length, mean.length);
  components.forEach((component, i) => basis.data.set(component, i * mean.length));
  return scoreRows(rows, mean, basis, context);
}

/** The spectrogram at a point of the principal components. A magnitude cannot be negative, so such cells become 0. */
export function spectrogramAt(scores: ArrayLike<number>, { mean, components }: Axes): Magnitudes {
  const cells = Float32Array.from(mean);
  components.forEach((component, i) => {
    for (let cell = 0; cell < cells.length; cell++) cells[cell] += scores[i] * component[cell];
  });
  for (let cell = 0; cell < cells.length; cell++) cells[cell] = Math.max(cells[cell], 0);
  return cells;
}
