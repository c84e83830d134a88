// The analysis of variance among birds, after other columns (Henderson's third method), and its intervals.
import { multiply, transpose } from '../../numerics/dense.js';
import { dot } from '../../numerics/floats.js';
import { fromRows, row, type Matrix } from '../../numerics/matrix.js';
import { createRandom } from '../../numerics/random.js';
import { median, quantile, sum } from '../../numerics/summary.js';
import { basisOf, residualsFrom, rowsScaled, squaresOf } from './algebra.js';
import { limitOfF, widening } from './distributions.js';
import { asColumn, centred, meansBy, sizesOf, type Grouping } from './grouping.js';
import { resampleCounts } from '../sample.js';
import type { Interval } from '../types.js';

const RESAMPLES = 500;
/** Fewer than five birds cannot show how birds vary, and any interval would rest on assuming it. */
const FEWEST_DEGREES = 4;

export interface BirdModel {
  readonly birds: Grouping;
  /** Orthonormal rows that span the nuisance, and its part within birds. */
  readonly basis: Matrix;
  readonly inside: Matrix;
  /** The degrees of freedom that the nuisance leaves between birds. */
  readonly df: number;
  /** n₀: how many times the variance between birds counts in their mean square. */
  readonly callsPerBird: number;
}

export function birdModel(birds: Grouping, nuisance: Matrix): BirdModel {
  const [basis, inside] = [undefined, birds].map((sets) => basisOf(centred(nuisance, sets)));
  const [sizes, calls] = [sizesOf(birds), birds.index.length];
  const df = birds.count - 1 - (basis.rows - inside.rows);
  const spent = squaresOf(rowsScaled(meansBy(transpose(basis), birds), sizes));
  return { birds, basis, inside, df, callsPerBird: (calls - dot(sizes, sizes) / calls - spent) / df };
}

const bitsOf = (f: number, callsPerBird: number): number => Math.log2((f + callsPerBird - 1) / callsPerBird) / 2;

/**
 * Beecher's statistic of one variable, −½·log₂(1 − R) for a repeatability R, and then the same for each resample of
 * the birds. Undefined unless two birds, or more, have several calls.
 */
export function information(values: readonly number[], model: BirdModel, seed: number): number[] | undefined {
  const { birds, basis, inside, df } = model;
  const sizes = Array.from(sizesOf(birds));
  if (sizes.filter((size) => size > 1).length < 2 || df < 1 || values.length <= birds.count + inside.rows)
    return undefined;
  const left = residualsFrom(basis, centred(asColumn(values))).data;
  const errors = residualsFrom(inside, centred(asColumn(values), birds)).data;
  const means = [left, ...[left, errors].map((each) => each.map((value) => value ** 2))].map(
    (each) => meansBy(asColumn(each), birds).data,
  );
  const parts = sizes.map((size, bird) => [size, size ** 2, ...means.map((each) => size * each[bird])]);
  const draws = multiply(resampleCounts(birds.count, RESAMPLES, createRandom(seed, 10)), fromRows(parts));
  const totals = parts[0].map((_, which) => sum(parts.map((part) => part[which])));
  const scale = model.callsPerBird / (totals[0] - totals[1] / totals[0]);
  return [totals, ...Array.from({ length: RESAMPLES }, (_, draw) => row(draws, draw))].map(
    ([calls, squaredSizes, total, squares, within]) => {
      const between = Math.max(squares - within - total ** 2 / calls, 0);
      const f = between / df / (within / (calls - birds.count - inside.rows));
      return bitsOf(f, scale * (calls - squaredSizes / calls));
    },
  );
}

/** The resamples' spread, put around the estimate. It is widened for few birds, and for residuals that mirror each other. */
export function withInterval(
  [bits, ...resampled]: readonly number[],
  { birds, df }: BirdModel,
): Interval & { bits: number } {
  const draws = resampled.filter(Number.isFinite);
  if (df < FEWEST_DEGREES) return { bits, low: NaN, high: NaN };
  const factor = widening(df) * Math.sqrt((birds.count - 1) / df);
  const [low, high] = [0.025, 0.975].map((share) => bits + factor * (quantile(draws, share) - median(draws)));
  return { bits, low, high };
}

/**
 * No resample holds a bird more unusual than those that were recorded, so few birds give too narrow an interval. This
 * is the exact one for normally distributed birds.
 */
export function normalInterval(bits: number, { birds, inside, df, callsPerBird }: BirdModel): Interval {
  const f = callsPerBird * (4 ** bits - 1) + 1;
  const residual = birds.index.length - birds.count - inside.rows;
  const [low, high] = [0.025, 0.975].map((chance) => bitsOf(f / limitOfF(chance, df, residual), callsPerBird));
  return { low, high };
}
