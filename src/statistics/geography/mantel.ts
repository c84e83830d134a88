// Whether places that lie further apart sound more different (Mantel, 1967).
import { multiply, squaredDistances, transpose } from '../../numerics/dense.js';
import type { Matrix } from '../../numerics/matrix.js';
import { createRandom } from '../../numerics/random.js';
import { minus, rowsScaled, squaresOf } from '../algebra.js';
import { allTogether, asColumn, eachAlone, meansBy, sizesOf, type Grouping } from '../grouping.js';
import { precisions } from '../permanova.js';
import { permutationTests } from '../permute.js';
import type { Mantel } from './types.js';

/** The distances between different places, less their mean, with norm 1. */
function standardised({ rows, data }: Matrix): Float64Array {
  const middle = data.reduce((total, value) => total + value, 0) / (rows * (rows - 1));
  const offsets = data.map((value, at) => (at % (rows + 1) === 0 ? 0 : value - middle));
  const norm = Math.sqrt(squaresOf({ rows, columns: rows, data: offsets }));
  return offsets.map((value) => value / norm);
}

/** Both are square, with a row for each place. */
function mantelTest(geographic: Matrix, acoustic: Matrix, seed: number): Omit<Mantel, 'plainP'> {
  const [first, second] = [geographic, acoustic].map(standardised);
  const { rows } = geographic;
  // One more than the correlation, since a statistic may not be negative.
  const statistic = (order: Uint32Array): number => {
    let total = 0;
    for (let a = 1; a < rows; a++)
      for (let b = 0, own = a * rows, other = order[a] * rows; b < a; b++)
        total += first[own + b] * second[other + order[b]];
    return 1 + 2 * total;
  };
  const [{ value, p, permutations, exact }] = permutationTests(
    [statistic],
    eachAlone(rows),
    allTogether(rows),
    createRandom(seed, 9),
  );
  return { r: value - 1, p, permutations, exact };
}

export function distancesAmong(points: Matrix): Matrix {
  const squared = squaredDistances(points, points);
  return { ...squared, data: squared.data.map(Math.sqrt) };
}

/**
 * The centroid of a few calls lies far from all others by chance. Where such places are also remote, that passes for an
 * effect of distance. So the test is made again with each centroid's offset scaled by its precision, and both must agree.
 */
export function testPlaces(geographic: Matrix, scores: Matrix, places: Grouping, seed: number): Mantel {
  const centroids = meansBy(scores, places);
  const plain = mantelTest(geographic, distancesAmong(centroids), seed);
  if (new Set(sizesOf(places)).size === 1) return { ...plain, plainP: plain.p };
  const weights = precisions(scores, { units: { ...places, name: 'place' } });
  const middle = multiply(transpose(asColumn(weights.map((weight) => weight / places.count))), centroids);
  const offsets = minus(centroids, multiply(asColumn(weights.map(() => 1)), middle));
  const evened = mantelTest(geographic, distancesAmong(rowsScaled(offsets, weights.map(Math.sqrt))), seed);
  return { ...plain, p: Math.max(plain.p, evened.p), plainP: plain.p };
}
