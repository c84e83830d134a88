import type { Kept } from '../../core/shelf.js';
import { defineTask, mapTask, ranges, type Context, type Range } from '../../core/tasks.js';
import { multiplyTransposed } from '../../numerics/dense.js';
import { addScaled, inScratch, paddedFloats, pairwise } from '../../numerics/floats.js';
import { fromRows, row, zeros, type Matrix } from '../../numerics/matrix.js';
import { mapWithScratch, withScratch } from '../../numerics/workspace.js';
import type { Axes, Grid, Magnitudes } from '../analysis.js';
import { shapeOnGrid, type CentredSound } from '../common/clip.js';

/** Rows of numbers: given outright, or as sounds whose spectrograms on `grid` they are. */
export interface Rows {
  readonly items: readonly (Float32Array | Kept<CentredSound>)[];
  readonly grid?: Grid;
}

export function sliceRows(rows: Rows, { start, end }: Range): Rows {
  return { ...rows, items: rows.items.slice(start, end) };
}

export const rowOf = (item: Rows['items'][number], grid: Grid | undefined): Float32Array =>
  'samples' in item ? shapeOnGrid(item, grid as Grid) : item;

/** In double precision, less `origin`. */
export function rowsOf({ items, grid }: Rows, origin?: Float64Array): Matrix {
  let matrix = zeros(0, 0);
  items.forEach((item, i) => {
    const values = rowOf(item, grid);
    if (i === 0) matrix = zeros(items.length, values.length);
    const to = row(matrix, i);
    if (origin) for (let j = 0; j < to.length; j++) to[j] = values[j] - origin[j];
    else to.set(values);
  });
  return matrix;
}

export const scoreTask = defineTask(
  'analysis/score',
  ({ rows, mean, basis }: { rows: Rows; mean: Float64Array; basis: Matrix }) =>
    multiplyTransposed(rowsOf(rows, mean), basis),
);

/** Each row's coordinates from `mean` along the rows of a shared basis. */
export async function scoreRows(rows: Rows, mean: Float64Array, basis: Matrix, context: Context): Promise<Matrix> {
  const blocks = ranges(rows.items.length, 48);
  const inputs = blocks.map((block) => ({ rows: sliceRows(rows, block), mean, basis }));
  const scores = zeros(rows.items.length, basis.rows);
  (await mapTask(scoreTask, inputs, context)).forEach(({ data }, i) =>
    scores.data.set(data, blocks[i].start * basis.rows),
  );
  return scores;
}

export const projectTask = defineTask(
  'analysis/project',
  ({ rows: { items, grid }, axes }: { rows: Rows; axes: Axes }) =>
    withScratch(() => {
      const [mean, ...components] = [axes.mean, ...axes.components].map(inScratch);
      return mapWithScratch(items, (item) => {
        const offset = paddedFloats(rowOf(item, grid));
        addScaled(offset, mean, -1);
        return pairwise('dotFloats', [offset], components)[0];
      });
    }),
);

/** In single precision, as the axes are. */
export async function scoresOnAxes(rows: Rows, axes: Axes, context: Context): Promise<Matrix> {
  if (axes.components.length === 0) return zeros(rows.items.length, 0);
  const inputs = ranges(rows.items.length, 48).map((block) => ({ rows: sliceRows(rows, block), axes }));
  return fromRows((await mapTask(projectTask, inputs, context)).flat());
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
