// Gaussian-process regression on a chart, in weight space. The covariance is a sum of three terms: an unknown plane,
// a quadratic, and a squared exponential. A member of weight w has noise variance σ²/w.
import {
  addProduct,
  getColumns,
  getRows,
  gram,
  offsetsFrom,
  scaleRows,
  setColumns,
  squaredLengths,
  times,
  transposed,
  transposeTimes,
} from '../../numerics/blocks.js';
import type { Matrix } from '../../numerics/matrix.js';
import { address, kernels, scratch, scratchCopy } from '../../numerics/workspace.js';
import type { Chart } from './chart.js';

/** Prior variances, in units of the noise variance, over a chart of radius 1. */
export interface Prior {
  readonly quadratic: number;
  /** Of the squared exponential, whose length is the chart's radius. */
  readonly amplitude: number;
}

/** Large enough to leave a term to the data, and small enough to keep the system well conditioned. */
export const FREE = 1e4;
const RANK_TOLERANCE = 1e-3;
const MOST_RANK = 32;

/** In scratch. Features run from the plane's, through the quadratic's, to the squared exponential's. */
export interface Design {
  readonly chart: Chart;
  /** The features of each member, times the root of its weight. */
  readonly features: Matrix;
  readonly gram: Matrix;
  /** A column of features for each place asked about. */
  readonly targets: Matrix;
}

/**
 * Places for the curved terms: each lies in the direction of its tangent coordinates, but as far out as the point is
 * from the origin. Over such chords a circle or a sphere is exactly quadratic, so charts can be far wider than as
 * graphs over a plane. Near the origin the stretch is limited, since there it would be mostly noise.
 */
function chordalPlaces({ tangent, squaredChords, radius }: Chart, at: Matrix): Matrix {
  const places = scratch(tangent.rows + at.rows, tangent.columns);
  places.data.set(tangent.data);
  places.data.set(at.data, tangent.data.length);
  const factors = squaredLengths(places);
  for (let i = 0; i < places.rows; i++) {
    const chord = i < tangent.rows ? squaredChords[i] : 0;
    factors[i] =
      (chord > factors[i] ? Math.min(Math.sqrt(chord / factors[i]), 1 + (4 * chord) / radius ** 2) : 1) / radius;
  }
  return scaleRows(places, factors);
}

function smoothFeatures(places: Matrix): Matrix {
  const [factor, rest] = [scratch(MOST_RANK, places.rows), scratch(1, places.rows)];
  // prettier-ignore
  const rank = kernels.lowRankCorrelations(places.rows, places.columns, address(transposed(places)), 1, RANK_TOLERANCE, MOST_RANK, address(factor), address(rest));
  return transposed(getRows(factor, 0, rank));
}

/** `at` holds tangent coordinates, one place in each row. Only the terms that some prior uses are built. */
export function makeDesign(chart: Chart, at: Matrix, priors: readonly Prior[]): Design {
  const { rows: known, columns: dim } = chart.tangent;
  const places = chordalPlaces(chart, at);
  const smooth = priors.some((prior) => prior.amplitude > 0) ? smoothFeatures(places) : undefined;
  const curved = priors.some((prior) => prior.quadratic > 0);
  const polynomial = 1 + dim + (curved ? (dim * (dim + 1)) / 2 : 0);
  const all = scratch(places.rows, polynomial + (smooth?.columns ?? 0));
  const [values, chordal] = [all.data, places.data];
  for (let i = 0; i < places.rows; i++) {
    let to = i * all.columns;
    values[to++] = 1;
    for (let a = 0; a < dim; a++)
      values[to++] = (i < known ? chart.tangent.data[i * dim + a] : at.data[(i - known) * dim + a]) / chart.radius;
    if (curved)
      for (let a = i * dim; a < (i + 1) * dim; a++)
        for (let b = a; b < (i + 1) * dim; b++) values[to++] = (a === b ? 1 : Math.SQRT2) * chordal[a] * chordal[b];
  }
  if (smooth) setColumns(all, polynomial, smooth);
  const features = scaleRows(getRows(all, 0, known), chart.roots);
  return { chart, features, gram: gram(features), targets: transposed(getRows(all, known, at.rows)) };
}

export interface Posterior {
  /** A column for each target: how much each member's point counts towards it. */
  readonly influence: Matrix;
  /** Of each target, in units of the noise variance. */
  readonly variance: Float64Array;
}

export function regress({ chart, features, gram: products, targets }: Design, prior: Prior): Posterior {
  const dim = chart.tangent.columns;
  const [plane, polynomial] = [1 + dim, ((dim + 1) * (dim + 2)) / 2];
  const size = prior.amplitude > 0 ? features.columns : prior.quadratic > 0 ? polynomial : plane;
  const system = scratch(size, size + targets.columns);
  setColumns(system, 0, getColumns(getRows(products, 0, size), 0, size));
  setColumns(system, size, getRows(targets, 0, size));
  for (let i = 0; i < size; i++)
    system.data[i * system.columns + i] +=
      i === 0 ? 1e-10 : 1 / (i < plane ? FREE : i < polynomial ? prior.quadratic : prior.amplitude);
  kernels.eliminate(size, system.columns, address(system));
  const solved = getColumns(system, size, targets.columns);
  const variance = squaredLengths(transposed(solved));
  kernels.substitute(size, solved.columns, address(system), 8 * system.columns, 8, address(solved), 0);
  const used = size === features.columns ? features : getColumns(features, 0, size);
  return { influence: scaleRows(times(used, solved), chart.roots), variance };
}

/** The members' original points, less the origin. */
export function responses({ origin, members }: Chart, points: Matrix): Matrix {
  return offsetsFrom(origin, points, members);
}

/** Offsets from the origin to the manifold: `at` along the plane, and the regression's value across it. */
export function predictOffsets({ basis }: Chart, offsets: Matrix, influence: Matrix, at: Matrix): Matrix {
  const averaged = transposeTimes(influence, offsets);
  return addProduct(averaged, 1, addProduct(scratchCopy(at), -1, averaged, transposed(basis)), basis);
}
