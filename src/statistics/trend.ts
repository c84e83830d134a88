// Straight and cubic trends along a continuous covariate.
import { dot } from '../numerics/floats.js';
import type { Matrix } from '../numerics/matrix.js';
import type { Random } from '../numerics/random.js';
import { sum } from '../numerics/summary.js';
import { blocksOf, unitValues, type Scheme } from './design.js';
import { asColumn, centred, eachAlone, meansBy, sizesOf, squaredNorms } from './grouping.js';
import { effectSize, type EffectSize } from './permanova.js';
import { permutationTests, type Outcome, type Statistic } from './permute.js';
import type { Slope } from './types.js';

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

/** What remains of `values` after a straight line in the covariate. */
export function detrended(values: Matrix, covariate: readonly number[]): Matrix {
  const [response, x] = [centred(values), centred(asColumn(covariate)).data];
  const sums = new Float64Array(values.columns);
  weightedSum(sums, response, x, eachAlone(values.rows).index);
  const [{ columns }, spread] = [values, dot(x, x) || 1];
  const data = response.data.map((value, at) => value - (x[Math.floor(at / columns)] * sums[at % columns]) / spread);
  return { ...response, data };
}

export function trendEffect(values: Matrix, covariate: readonly number[]): EffectSize {
  const [left, total] = [detrended(values, covariate), centred(values)].map(({ data }) => dot(data, data));
  return effectSize(left / total, 1, values.rows);
}

/** Orthonormal polynomials in the units' covariate, centred in each block. There are fewer if it has few values. */
function polynomials(covariate: readonly number[], scheme: Scheme, degree: number): Float64Array[] {
  const x = centred(meansBy(asColumn(covariate), scheme.units)).data;
  const basis: Float64Array[] = [];
  for (let power = 1; power <= degree; power++) {
    const raw = x.map((value) => value ** power);
    let term = centred(asColumn(raw), blocksOf(scheme)).data;
    for (const earlier of basis) {
      const overlap = dot(term, earlier);
      term = term.map((value, i) => value - overlap * earlier[i]);
    }
    const norm = Math.sqrt(dot(term, term));
    if (norm > 1e-7 * Math.sqrt(dot(raw, raw))) basis.push(term.map((value) => value / norm));
  }
  return basis;
}

/** The share of the squares explained. If `robust`, it is instead a multiple of what chance would explain, given each unit's own size. */
function explained(values: Matrix, basis: readonly Float64Array[], robust: boolean): Statistic {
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

/** Tests each of `responses`, which have a row for each call, for a polynomial trend. */
export function testTrend(
  responses: readonly Matrix[],
  covariate: readonly number[],
  scheme: Scheme,
  random: Random,
  degree = 1,
): Outcome[] {
  const basis = polynomials(covariate, scheme, degree);
  const robust = scheme.units.name !== 'call';
  const statistics = responses.map((values) => explained(unitValues(values, scheme), basis, robust));
  return permutationTests(statistics, eachAlone(scheme.units.count), blocksOf(scheme), random);
}

/** Student's 97.5% point: tabulated for few degrees of freedom, and otherwise by the Cornish–Fisher series. */
function studentLimit(df: number): number {
  return [NaN, 12.706, 4.303, 3.182, 2.776][df] ?? 1.95996 + 2.3723 / df + 2.8225 / df ** 2 + 2.556 / df ** 3;
}

/** The least-squares slope over units and within blocks. Its interval allows unequal variances (the HC3 estimate). */
export function slopeOf(
  values: Matrix,
  covariate: readonly number[],
  scheme: Scheme,
): Pick<Slope, 'slope' | 'low' | 'high' | 'r2'> {
  const [x, y] = [asColumn(covariate), values].map((column) => unitValues(column, scheme).data);
  const blocks = blocksOf(scheme);
  const [sizes, spread] = [sizesOf(blocks), dot(x, x)];
  const slope = dot(x, y) / spread;
  const influences = x.map((value, unit) => {
    const leverage = 1 / sizes[blocks.index[unit]] + value ** 2 / spread;
    return value && (value * (y[unit] - slope * value)) / (1 - leverage);
  });
  const margin =
    (studentLimit(Math.max(0, x.length - blocks.count - 1)) * Math.sqrt(dot(influences, influences))) / spread;
  return { slope, low: slope - margin, high: slope + margin, r2: (slope ** 2 * spread) / dot(y, y) };
}
