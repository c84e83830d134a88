// Gaussian-process regression on one covariate, with a random offset for each bird. The squared-exponential kernel is
// expanded in sines (Solin and Särkkä, 2020), so the time is linear in the calls. The length scale, the curve's
// variance and the birds' variance are averaged over by their likelihood, so the band includes doubt about them.
import { multiply, multiplyTransposed } from '../../numerics/dense.js';
import { fromRows, row, zeros, type Matrix } from '../../numerics/matrix.js';
import { sum } from '../../numerics/summary.js';
import { eigenOf, gramOf } from './algebra.js';
import { centred, meansBy, sizesOf, allTogether, type Grouping } from './grouping.js';
import type { Curve } from '../types.js';

/** Lengths are in half the covariate's range, and variances are multiples of the noise variance. */
const LENGTH_SCALES = [0.25, 0.5, 1, 2];
const CURVE_VARIANCES = Array.from({ length: 15 }, (_, step) => 10 ** (step / 2 - 3));
const CLUSTER_VARIANCES = [0.01, 0.05, 0.2, 0.6, 2, 6, 20, 100];
const BOUNDARY = 5;
const FREQUENCIES = Array.from({ length: 40 }, (_, wave) => ((wave + 1) * Math.PI) / (2 * BOUNDARY));
const WAVES = FREQUENCIES.length;
/** Settings whose log-likelihood is this far below the best add nothing to the average. */
const NEGLIGIBLE = 8;
const NORMAL_LIMIT = 1.96;

/** The products of the waves and responses with each other, given the clusters' variance, with the mean taken out. */
interface Products {
  readonly gram: Matrix;
  readonly means: Float64Array;
  readonly meanVariance: number;
  readonly logDeterminant: number;
}

/** One length scale's waves, rotated so that their weights are independent. */
interface Basis extends Products {
  readonly strengths: Float64Array;
  /** A row for each response, and a row for each place to predict at. */
  readonly responses: Matrix;
  readonly places: Matrix;
}

const wavesAt = (x: number): number[] =>
  FREQUENCIES.map((omega) => Math.sin(omega * (x + BOUNDARY)) / Math.sqrt(BOUNDARY));

function productsFor(within: Matrix, clusterMeans: Matrix, sizes: Uint32Array, clusterVariance: number): Products {
  const { columns } = clusterMeans;
  const weights = Float64Array.from(sizes, (size) => size / (1 + clusterVariance * size));
  const total = sum(weights);
  const means = multiply(
    { rows: 1, columns: sizes.length, data: weights.map((weight) => weight / total) },
    clusterMeans,
  ).data;
  const data = clusterMeans.data.map(
    (value, at) => (value - means[at % columns]) * Math.sqrt(weights[Math.floor(at / columns)]),
  );
  const between = gramOf({ ...clusterMeans, data });
  return {
    gram: { ...within, data: within.data.map((value, at) => value + between.data[at]) },
    means,
    meanVariance: 1 / total,
    logDeterminant: sum(Array.from(sizes, (size) => Math.log(1 + clusterVariance * size))) + Math.log(total),
  };
}

function basisFor(products: Products, lengthScale: number, places: readonly number[][]): Basis {
  const { gram, means } = products;
  const roots = FREQUENCIES.map((omega) =>
    Math.sqrt(Math.sqrt(2 * Math.PI) * lengthScale * Math.exp(-((lengthScale * omega) ** 2) / 2)),
  ).filter((root, _, all) => root > 1e-4 * all[0]);
  const scaled = (values: ArrayLike<number>, by = 1): number[] => roots.map((root, wave) => by * root * values[wave]);
  const { values, vectors } = eigenOf(fromRows(roots.map((root, wave) => scaled(row(gram, wave), root))));
  const responses = Array.from({ length: gram.rows - WAVES }, (_, response) => scaled(row(gram, WAVES + response)));
  const offsets = places.map((waves) => scaled(waves.map((value, wave) => value - means[wave])));
  return {
    ...products,
    strengths: values.map((value) => Math.max(value, 0)),
    responses: multiplyTransposed(fromRows(responses), vectors),
    places: multiplyTransposed(fromRows(offsets), vectors),
  };
}

interface Fit {
  readonly basis: Basis;
  /** The posterior variance of each weight, over the noise variance. */
  readonly shrinkage: Float64Array;
  readonly noiseVariance: number;
  readonly logLikelihood: number;
}

function fitFor(basis: Basis, curveVariance: number, response: number, count: number): Fit {
  const shrinkage = basis.strengths.map((strength) => curveVariance / (1 + curveVariance * strength));
  const overlaps = row(basis.responses, response);
  let [squares, { logDeterminant }] = [row(basis.gram, WAVES + response)[WAVES + response], basis];
  for (let wave = 0; wave < shrinkage.length; wave++) {
    squares -= shrinkage[wave] * overlaps[wave] ** 2;
    logDeterminant += Math.log(curveVariance / shrinkage[wave]);
  }
  squares = Math.max(squares, Number.MIN_VALUE);
  const logLikelihood = -(logDeterminant + (count - 1) * Math.log(squares)) / 2;
  return { basis, shrinkage, noiseVariance: squares / Math.max(count - 3, 1), logLikelihood };
}

function averagedCurve(fits: readonly Fit[], response: number, offset: number): Curve {
  const best = Math.max(...fits.map((fit) => fit.logLikelihood));
  const likely = fits.filter((fit) => fit.logLikelihood > best - NEGLIGIBLE);
  const weights = likely.map((fit) => Math.exp(fit.logLikelihood - best));
  const total = sum(weights);
  const [first, second] = [0, 1].map(() => new Float64Array(fits[0].basis.places.rows));
  likely.forEach(({ basis, shrinkage, noiseVariance }, which) => {
    const overlaps = row(basis.responses, response);
    for (let place = 0, at = 0; place < first.length; place++) {
      let [value, variance] = [basis.means[WAVES + response], basis.meanVariance];
      for (let wave = 0; wave < shrinkage.length; wave++, at++) {
        value += basis.places.data[at] * shrinkage[wave] * overlaps[wave];
        variance += basis.places.data[at] ** 2 * shrinkage[wave];
      }
      first[place] += (weights[which] / total) * value;
      second[place] += (weights[which] / total) * (value ** 2 + noiseVariance * variance);
    }
  });
  const shifted = (deviations: number): number[] =>
    Array.from(
      first,
      (value, place) => offset + value + deviations * Math.sqrt(Math.max(second[place] - value ** 2, 0)),
    );
  return { mean: shifted(0), low: shifted(-NORMAL_LIMIT), high: shifted(NORMAL_LIMIT) };
}

/** A curve for each column of `responses`, for an average cluster, at the places `at`, which rise across the range. */
export function regress(
  covariate: ArrayLike<number>,
  responses: Matrix,
  clusters: Grouping | undefined,
  at: readonly number[],
): Curve[] {
  const standard = (x: number): number => (2 * (x - at[0])) / (at[at.length - 1] - at[0]) - 1;
  const deviations = centred(responses);
  const rows = zeros(responses.rows, WAVES + responses.columns);
  for (let i = 0; i < rows.rows; i++) row(rows, i).set([...wavesAt(standard(covariate[i])), ...row(deviations, i)]);
  const sets = clusters ?? allTogether(rows.rows);
  const [within, clusterMeans] = [gramOf(centred(rows, sets)), meansBy(rows, sets)];
  const places = at.map((x) => wavesAt(standard(x)));
  const bases = (clusters ? CLUSTER_VARIANCES : [0])
    .map((variance) => productsFor(within, clusterMeans, sizesOf(sets), variance))
    .flatMap((products) => LENGTH_SCALES.map((lengthScale) => basisFor(products, lengthScale, places)));
  return Array.from(meansBy(responses, allTogether(rows.rows)).data, (offset, response) => {
    const fits = bases.flatMap((basis) =>
      CURVE_VARIANCES.map((variance) => fitFor(basis, variance, response, rows.rows)),
    );
    return averagedCurve(fits, response, offset);
  });
}
