import { ranges } from '../core/tasks.js';
import { addProduct, getRows, gram, times, transposed } from '../numerics/blocks.js';
import { squaredDistances } from '../numerics/dense.js';
import { symmetricEigen } from '../numerics/eigen.js';
import { row, sharedZeros, type Matrix } from '../numerics/matrix.js';
import type { Random } from '../numerics/random.js';
import { sum } from '../numerics/summary.js';
import { scratch, type Scratch } from '../numerics/workspace.js';

export interface Directions {
  /** The sum of squares along each principal direction, largest first. */
  readonly values: Float64Array;
  /** The first few directions as orthonormal rows, in scratch. One that the offsets do not reach is all zeros. */
  readonly basis: Matrix;
}

/** The principal directions of some offsets, from the smaller of their two Gram matrices. */
export function principalDirections(offsets: Matrix, count: number): Directions {
  const wide = offsets.columns > offsets.rows;
  const { values, vectors } = symmetricEigen(gram(wide ? transposed(offsets) : offsets));
  const leading = scratch(count, vectors.columns);
  for (let i = 0, at = 0; i < count; i++) {
    const reached = values[i] > 1e-12 * values[0];
    const factor = wide ? 1 / Math.sqrt(values[i]) : 1;
    for (let j = 0; j < vectors.columns; j++, at++) leading.data[at] = reached ? factor * vectors.data[at] : 0;
  }
  return { values, basis: wide ? times(leading, offsets) : leading };
}

/** The chosen rows, in memory that every thread can read. */
export function shareRows(points: Matrix, indices: ArrayLike<number>): Matrix {
  const shared = sharedZeros(indices.length, points.columns);
  for (let i = 0; i < indices.length; i++) shared.data.set(row(points, indices[i]), i * points.columns);
  return shared;
}

export function squaredDistance(a: Matrix, i: number, b: Matrix, j: number): number {
  const { columns } = a;
  let total = 0;
  for (let axis = 0; axis < columns; axis++) {
    const difference = a.data[i * columns + axis] - b.data[j * columns + axis];
    total += difference * difference;
  }
  return total;
}

/** At most `count` of the items, evenly spaced. From a tree's order, that is a sample spread over the whole shape. */
export function evenSample(items: ArrayLike<number>, count: number): number[] {
  const length = Math.min(Math.floor(count), items.length);
  return Array.from({ length }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / length)]);
}

/** Points drawn uniformly from a ball, one in each row, in scratch. */
export function drawInBall(middle: ArrayLike<number>, radius: number, count: number, random: Random): Matrix {
  const dim = middle.length;
  const places = scratch(count, dim);
  const { data } = places;
  for (let at = 0; at < data.length; at += dim) {
    let squares = Number.MIN_VALUE;
    for (let axis = 0; axis < dim; axis++) squares += (data[at + axis] = random.normal()) ** 2;
    const factor = (radius * random.uniform() ** (1 / dim)) / Math.sqrt(squares);
    for (let axis = 0; axis < dim; axis++) data[at + axis] = middle[axis] + factor * data[at + axis];
  }
  return places;
}

/**
 * The radius that holds 90% of a Gaussian error with this variance in each of `directions` directions, by the
 * Wilson–Hilferty form of the chi-squared quantile (within 1.3% for one direction, and closer for more).
 */
export function gaussianRadius90(variance: number, directions: number): number {
  const spread = 2 / (9 * directions);
  return Math.sqrt(variance * directions * (1 - spread + 1.2816 * Math.sqrt(spread)) ** 3);
}

/** Takes the weighted mean from each row of a matrix in scratch. */
export function centreRows(offsets: Scratch<Matrix>, weights?: Float64Array): Scratch<Matrix> {
  const [ones, shares] = [scratch(offsets.rows, 1), scratch(1, offsets.rows)];
  const total = weights ? sum(weights) || 1 : offsets.rows;
  for (let i = 0; i < offsets.rows; i++) {
    ones.data[i] = 1;
    shares.data[i] = (weights ? weights[i] : 1) / total;
  }
  return addProduct(offsets, -1, ones, times(shares, offsets));
}

/** The geometric RMSE of Dunson and Wu: the RMS distance from each point to the nearest of a dense `reference` sample. */
export function geometricRmse(points: Matrix, reference: Matrix): number {
  const nearest = new Float64Array(points.rows).fill(Infinity);
  for (const own of ranges(points.rows, 256))
    for (const other of ranges(reference.rows, 1024)) {
      const width = other.end - other.start;
      const { data } = squaredDistances(
        getRows(points, own.start, own.end - own.start),
        getRows(reference, other.start, width),
      );
      for (let i = own.start, at = 0; i < own.end; i++)
        for (const end = at + width; at < end; at++) if (data[at] < nearest[i]) nearest[i] = data[at];
    }
  return Math.sqrt(sum(nearest) / points.rows);
}
