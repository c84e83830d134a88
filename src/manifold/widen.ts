// Most real calls vary in more ways than MrGap can make out. A manifold that left those out would make every new point
// too like the others, so it can be given as many dimensions as the variety needs.
import { defineTask } from '../core/tasks.js';
import { offsetsFrom } from '../numerics/blocks.js';
import { squaredDistances } from '../numerics/dense.js';
import { dot } from '../numerics/floats.js';
import { row, selectRows, type Matrix } from '../numerics/matrix.js';
import { rankOrder } from '../numerics/sorting.js';
import { mean, sum } from '../numerics/summary.js';
import { mapWithScratch, scratchCopy, withScratch } from '../numerics/workspace.js';
import { centreRows, evenSample, principalDirections } from './geometry.js';

/** Enough to judge a share of the variance to about a tenth of itself. */
const SAMPLE = 200;
/** Up to this share of the variance can pass for jitter. A plane through a few neighbours overstates it by about half. */
const MOST_JITTER = 0.15;
/** Where it cannot, the manifold is widened until only this share is left out. */
const LEFT_OUT = 0.05;

/** The mean squared distance of a point from the plane through its nearest others. */
function jitterAround(points: Matrix, dim: number): number {
  const table = squaredDistances(points, points);
  const squares = mapWithScratch([...Array(points.rows).keys()], (point) => {
    const others = rankOrder(row(table, point)).subarray(1, 2 * dim + 4);
    const offsets = offsetsFrom(row(points, point), points, others);
    const middle = row(points, point).map((_, axis) => mean(Array.from(others, (_, i) => row(offsets, i)[axis])));
    const { basis } = principalDirections(centreRows(offsets), dim);
    return dot(middle, middle) - sum(Array.from({ length: dim }, (_, axis) => dot(row(basis, axis), middle) ** 2));
  });
  return mean(squares);
}

/** The dimension that was found, if that leaves only jitter, and otherwise as many as hold nearly all the variance. */
export function widenedDimension(all: Matrix, found: number): number {
  const points = selectRows(all, evenSample([...Array(all.rows).keys()], SAMPLE));
  const values = withScratch(() => [...principalDirections(centreRows(scratchCopy(points)), 0).values]);
  const middle = row(points, 0).map((_, axis) => mean(points.data.filter((_, at) => at % points.columns === axis)));
  const variance = dot(points.data, points.data) / points.rows - dot(middle, middle);
  if (jitterAround(points, found) <= MOST_JITTER * variance) return found;
  const needed = 1 + values.findIndex((_, axis) => sum(values.slice(axis + 1)) <= LEFT_OUT * sum(values));
  return Math.max(found, Math.min(needed, all.columns - 1, all.rows - 2));
}

export const widenTask = defineTask('manifold/widen', ({ points, found }: { points: Matrix; found: number }) =>
  widenedDimension(points, found),
);
