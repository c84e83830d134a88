import type { Kept } from '../../core/shelf.js';
import { defineTask, mapTask, ranges, type Context, type Range } from '../../core/tasks.js';
import { addScaled, inScratch, pairwise, spareFloats } from '../../numerics/floats.js';
import { fromRows, zeros, type Matrix } from '../../numerics/matrix.js';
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

export function rowOf(item: Rows['items'][number], grid: Grid | undefined, into?: Float32Array): Float32Array {
  if ('samples' in item) return shapeOnGrid(item, grid as Grid, into);
  into?.set(item);
  return into ?? item;
}

export const projectTask = defineTask(
  'analysis/project',
  ({ rows: { items, grid }, axes }: { rows: Rows; axes: Axes }) =>
    withScratch(() => {
      const [mean, ...components] = [axes.mean, ...axes.components].map(inScratch);
      return mapWithScratch(items, (item) => {
        const offset = rowOf(item, grid, spareFloats(mean.length));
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
