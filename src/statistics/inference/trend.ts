// Straight and cubic trends along a continuous covariate.
import { dot } from '../../numerics/floats.js';
import { row, type Matrix } from '../../numerics/matrix.js';
import { sum } from '../../numerics/summary.js';
import { basisOf, sideBySide } from './algebra.js';
import { blocksOf, type Scheme } from '../design/scheme.js';
import { asColumn, centred, meansBy, squaredNorms } from './grouping.js';
import { columnsFor } from './linear.js';
import type { Statistic } from './permute.js';

/** Sets `sums` to the rows of `values` added up, row `i` weighted by `weights[order[i]]`. */
function weightedSum(
  sums: Float64Array,
  { rows, columns, data }: Matrix,
  weights: Float64Array,
  order: Uint32Array,
): void {
  sums.fill(0);
  for (let item = 0, at = 0; item < rows; item++) {
    const weight = weights[order[item]];
    for (let column = 0; column < columns; column++) sums[column] += weight * data[at++];
  }
}

/** Orthonormal polynomials in the units' covariate, centred in each block. There are fewer if it has few values. */
export function polynomials(covariate: readonly number[], scheme: Scheme, degree: number): Float64Array[] {
  const { data } = centred(meansBy(columnsFor(covariate), scheme.units));
  const powers = Array.from({ length: degree }, (_, power) => asColumn(data.map((value) => value ** (power + 1))));
  const basis = basisOf(centred(sideBySide(data.length, ...powers), blocksOf(scheme)));
  return Array.from({ length: basis.rows }, (_, term) => row(basis, term));
}

/** The share of the squares explained. If `robust`, it is instead a multiple of what chance would explain, given each unit's own size. */
export function trendStatistic(values: Matrix, basis: readonly Float64Array[], robust: boolean): Statistic {
  const norms = squaredNorms(values);
  const squares = sum(norms);
  const leverages = norms.map((_, unit) => sum(basis.map((term) => term[unit] ** 2)));
  const sums = new Float64Array(values.columns);
  return (order) => {
    let [total, expected] = [0, 0];
    for (const term of basis) {
      weightedSum(sums, values, term, order);
      total += dot(sums, sums);
    }
    if (!robust) return total / squares;
    for (let unit = 0; unit < norms.length; unit++) expected += leverages[order[unit]] * norms[unit];
    return total / expected;
  };
}
