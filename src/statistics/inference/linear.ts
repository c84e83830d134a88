// Linear models of the scores or of a measurement: one term, adjusted for other columns.
import { multiply, multiplyTransposed, transpose } from '../../numerics/dense.js';
import { dot } from '../../numerics/floats.js';
import { selectRows, zeros, type Matrix } from '../../numerics/matrix.js';
import { basisOf, eigenOf, gramOf, minus, residualsFrom, rowsScaled, sideBySide, squaresOf } from './algebra.js';
import { blocksOf, restrictedScheme, unitValues, type Scheme } from '../design/scheme.js';
import { asColumn, centred, renumbered, sizesOf, squaredNorms, type Grouping } from './grouping.js';
import { groupEffect, precisions } from './permanova.js';
import type { Statistic } from './permute.js';
import { picked, spreadOf } from '../sample.js';
import type { Degrees, EffectSize } from '../types.js';

/** Each call's group, or its value of a covariate. */
export type Term = Grouping | readonly number[];

/** That the term makes no difference, once the nuisance is allowed for. */
export interface Hypothesis {
  readonly term: Term;
  /** A row for each call, from `columnsFor`. It may have no columns. */
  readonly nuisance: Matrix;
  readonly scheme: Scheme;
}

/** A nuisance with this much of its variance inside the units is estimated there, and costs them no degree of freedom. */
const INSIDE_SHARE = 0.85;

export const isGroups = (term: Term): term is Grouping => 'index' in term;

export const restrictedHypothesis = ({ term, nuisance, scheme }: Hypothesis, calls: readonly number[]): Hypothesis => ({
  term: isGroups(term) ? renumbered(term, calls) : picked(term, calls),
  nuisance: selectRows(nuisance, calls),
  scheme: restrictedScheme(scheme, calls),
});

/** An indicator for each group after the first, or the covariate in standard deviations from its mean. */
export function columnsFor(term: Term): Matrix {
  if (!isGroups(term)) {
    const { mean, sd } = spreadOf(term);
    return asColumn(term.map((value) => (value - mean) / (sd || 1)));
  }
  const indicators = zeros(term.index.length, term.count - 1);
  term.index.forEach((group, call) => group > 0 && (indicators.data[call * indicators.columns + group - 1] = 1));
  return indicators;
}

/** The values without what the nuisance explains, and without their mean. */
export const adjustedFor = (nuisance: Matrix, values: Matrix): Matrix =>
  residualsFrom(basisOf(centred(nuisance)), centred(values));

/** The term's effect over single calls, when it is added last. */
export function effectOf(values: Matrix, { term, nuisance }: Pick<Hypothesis, 'term' | 'nuisance'>): EffectSize {
  if (isGroups(term) && nuisance.columns === 0) return groupEffect(values, term);
  const before = basisOf(centred(nuisance));
  const added = basisOf(residualsFrom(before, centred(columnsFor(term))));
  const left = residualsFrom(before, centred(values));
  const [total, explained] = [centred(values), multiply(added, left)].map(squaresOf);
  const df = [added.rows, values.rows - 1 - before.rows - added.rows] as const;
  const error = Math.max(squaresOf(left) - explained, 0) / df[1];
  return { f: explained / df[0] / error, r2: explained / total, adjustedR2: (explained - df[0] * error) / total, df };
}

/** A regression on the units' means, within blocks. Each row has been multiplied by the root of its weight. */
export interface UnitModel {
  /** The response and the term's columns, both without the nuisance. */
  readonly response: Matrix;
  readonly term: Matrix;
  /** Orthonormal rows: first those that span the term, and then the nuisance. */
  readonly basis: Matrix;
  readonly df: Degrees;
  readonly blocks: Grouping;
}

/** Takes out what varies mostly inside the units, such as call type within birds, and gives back the other nuisance. */
function withinUnits(values: Matrix, { nuisance, scheme }: Hypothesis): { values: Matrix; between: Matrix } {
  const directions = transpose(basisOf(centred(nuisance, scheme.blocks)));
  const { values: shares, vectors } = eigenOf(gramOf(centred(directions, scheme.units)));
  const [inside, outside] = [true, false].map((wanted) => {
    const chosen = [...shares.keys()].filter((index) => shares[index] >= INSIDE_SHARE === wanted);
    return multiplyTransposed(directions, selectRows(vectors, chosen));
  });
  const slopes = rowsScaled(
    multiply(transpose(centred(inside, scheme.units)), values),
    shares.map((share) => 1 / share),
  );
  return {
    values: minus(values, multiply(inside, slopes)),
    between: { ...outside, data: outside.data.map((value) => value * Math.sqrt(values.rows)) },
  };
}

export function unitModel(original: Matrix, hypothesis: Hypothesis): UnitModel {
  const { term, nuisance, scheme } = hypothesis;
  const { values, between } = withinUnits(original, hypothesis);
  const { count } = scheme.units;
  const blocks = blocksOf(scheme);
  const isWeighted = !scheme.blocks && (isGroups(term) || nuisance.columns > 0);
  const roots = isWeighted
    ? precisions(adjustedFor(between, values), scheme).map(Math.sqrt)
    : new Float64Array(count).fill(1);
  const onUnits = (columns: Matrix): Matrix => rowsScaled(unitValues(columns, scheme), roots);
  const mean = scheme.blocks ? zeros(count, 0) : asColumn(roots);
  const before = basisOf(sideBySide(count, mean, onUnits(between)));
  const own = residualsFrom(before, onUnits(columnsFor(term)));
  const added = basisOf(own);
  return {
    response: residualsFrom(before, onUnits(values)),
    term: own,
    basis: transpose(sideBySide(count, transpose(added), transpose(before))),
    df: [added.rows, count - (scheme.blocks?.count ?? 0) - before.rows - added.rows],
    blocks,
  };
}

/**
 * The share of the response that the term explains when the units come in another order: the permutation of residuals
 * of Freedman and Lane (1983).
 */
export function marginalShare({ response, basis, df }: UnitModel): Statistic {
  const moved = zeros(basis.rows, basis.columns);
  const total = squaresOf(response);
  return (order) => {
    for (let start = 0; start < moved.data.length; start += order.length)
      for (let unit = 0; unit < order.length; unit++) moved.data[start + unit] = basis.data[start + order[unit]];
    const { data } = multiply(moved, response);
    const [own, others] = [data.subarray(0, df[0] * response.columns), data.subarray(df[0] * response.columns)];
    return dot(own, own) / (total - dot(others, others));
  };
}

/** The fit of a term with one degree of freedom. */
export interface Contrast {
  /** For each column of the response: the second group less the first, or the slope for one standard deviation. */
  readonly estimate: Float64Array;
  /** For each unit: its weight in the estimate, what the fit leaves of it, and its leverage. */
  readonly weights: Float64Array;
  readonly residuals: Matrix;
  readonly leverages: Float64Array;
}

export function contrastOf({ response, term, basis, blocks }: UnitModel, scheme: Scheme): Contrast {
  const spread = squaresOf(term);
  const weights = term.data.map((value) => value / spread);
  const estimate = multiply(transpose(asColumn(weights)), response);
  const sizes = sizesOf(blocks);
  const leverages = squaredNorms(transpose(basis)).map(
    (own, unit) => own + (scheme.blocks ? 1 / sizes[blocks.index[unit]] : 0),
  );
  return { estimate: estimate.data, weights, residuals: minus(response, multiply(term, estimate)), leverages };
}
