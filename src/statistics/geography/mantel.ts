// Whether places that lie further apart sound more different (Mantel, 1967).
import { distancesAmong, multiply, transpose } from '../../numerics/dense.js';
import type { Matrix } from '../../numerics/matrix.js';
import { createRandom } from '../../numerics/random.js';
import { mean, sum } from '../../numerics/summary.js';
import { minus, rowsScaled, squaresOf } from '../inference/algebra.js';
import {
  asColumn,
  centred,
  crossed,
  eachAlone,
  lifted,
  meansBy,
  sizesOf,
  type Grouping,
} from '../inference/grouping.js';
import { permutationTests } from '../inference/permute.js';
import type { Mantel } from './types.js';

/** The distances between different places, less their mean, with norm 1. */
function standardised({ rows, data }: Matrix): Float64Array {
  const middle = data.reduce((total, value) => total + value, 0) / (rows * (rows - 1));
  const offsets = data.map((value, at) => (at % (rows + 1) === 0 ? 0 : value - middle));
  const norm = Math.sqrt(squaresOf({ rows, columns: rows, data: offsets }));
  return offsets.map((value) => value / norm);
}

/** Both are square, with a row for each place. */
function mantelTest(geographic: Matrix, acoustic: Matrix, blocks: Grouping, seed: number): Omit<Mantel, 'plainP'> {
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
    blocks,
    createRandom(seed, 9),
  );
  return { r: value - 1, p, permutations, exact };
}

export interface Layout {
  /** Each call's place and bird. */
  readonly places: Grouping;
  readonly birds: Grouping;
  /** The sets of places that permutations keep within. */
  readonly blocks: Grouping;
}

/**
 * The precision of each place's centroid, with mean 1. The variances between places, between their birds and within
 * birds are those of a nested analysis of variance.
 */
function precisionsOf(scores: Matrix, { places, birds: named }: Layout): Float64Array {
  const [birds, calls] = [crossed(places, named), scores.rows];
  const [sizes, placeOf] = [Float64Array.from(sizesOf(places)), lifted(places, birds).index];
  const squaredSizes = new Float64Array(places.count);
  sizesOf(birds).forEach((size, bird) => (squaredSizes[placeOf[bird]] += size ** 2));
  const [inBirds, inPlaces, total] = [birds, places, undefined].map((sets) => squaresOf(centred(scores, sets)));
  const within = calls > birds.count ? inBirds / (calls - birds.count) : 0;
  const repeats = sum(squaredSizes.map((squared, place) => squared / sizes[place]));
  const ofBirds =
    birds.count > places.count
      ? Math.max(inPlaces - inBirds - (birds.count - places.count) * within, 0) / (calls - repeats)
      : 0;
  const byChance = (places.count - 1) * within + (repeats - sum(squaredSizes) / calls) * ofBirds;
  const ofPlaces = Math.max(total - inPlaces - byChance, 0) / (calls - sum(sizes.map((size) => size ** 2)) / calls);
  const weights = sizes.map(
    (size, place) => 1 / (ofPlaces + (ofBirds * squaredSizes[place]) / size ** 2 + within / size),
  );
  const usual = mean(weights);
  return weights.map((weight) => weight / usual || 1);
}

/**
 * The centroid of a few calls or birds lies far from all others by chance. Where such places are also remote, that
 * passes for an effect of distance. So the test is made again with each centroid's offset scaled by its precision, and
 * both must agree.
 */
export function testPlaces(geographic: Matrix, scores: Matrix, layout: Layout, seed: number): Mantel {
  const { places, blocks } = layout;
  const centroids = meansBy(scores, places);
  const plain = mantelTest(geographic, distancesAmong(centroids), blocks, seed);
  const weights = precisionsOf(scores, layout);
  if (weights.every((weight) => Math.abs(weight - 1) < 1e-9)) return { ...plain, plainP: plain.p };
  const middle = multiply(transpose(asColumn(weights.map((weight) => weight / places.count))), centroids);
  const offsets = minus(centroids, multiply(asColumn(weights.map(() => 1)), middle));
  const evened = mantelTest(geographic, distancesAmong(rowsScaled(offsets, weights.map(Math.sqrt))), blocks, seed);
  return { ...plain, p: Math.max(plain.p, evened.p), plainP: plain.p };
}
