// Which groups differ from which: each pair is tested by itself, with the scheme of the whole comparison.
import { multiply } from '../../numerics/dense.js';
import { dot } from '../../numerics/floats.js';
import { selectRows, zeros, type Matrix } from '../../numerics/matrix.js';
import { createRandom, type Random } from '../../numerics/random.js';
import { quantile } from '../../numerics/summary.js';
import { rowsScaled, squaresOf } from './algebra.js';
import { widening } from './distributions.js';
import { asColumn, centred, membersOf, squaredNorms, sumInto, type Grouping } from './grouping.js';
import { contrastOf, effectOf, restrictedHypothesis, unitModel, type Hypothesis } from './linear.js';
import { resampleCounts } from '../sample.js';
import { smallestPOf, testAll, type Result } from './testing.js';
import type { Interval, Pair } from '../types.js';

/** With more groups than this, only the largest are paired. */
export const MOST_PAIRED = 12;
/** So many permutations for each pair let an adjusted p reach 0.025. */
const PERMUTATIONS_PER_PAIR = 40;
const RESAMPLES = 500;

/**
 * The true distance between two centroids. The observed one, squared, is d² + 2·d·a + b, where a is the error along
 * the difference and b is the squared length of the whole error. Resampling gives the range of a and the least of b.
 * The most of b is what the permutations allow, so that the interval holds zero exactly where p is over 0.05.
 */
function distanceBetween(
  scores: Matrix,
  hypothesis: Hypothesis,
  { tested, needed }: Result,
  random: Random,
): Interval & { distance: number } {
  const { scheme } = hypothesis;
  const model = unitModel(scores, hypothesis);
  const { estimate, weights, residuals, leverages } = contrastOf(model, scheme);
  const factors = weights.map((weight, unit) =>
    leverages[unit] > 1 - 1e-9 ? 0 : weight / Math.sqrt(1 - leverages[unit]),
  );
  let influences = rowsScaled(residuals, factors);
  // A bird that is in both groups is drawn with both its halves, whose residuals mirror each other.
  if (scheme.blocks?.name === scheme.units.name) {
    const byBlock = zeros(model.blocks.count, influences.columns);
    sumInto(byBlock.data, influences, model.blocks.index);
    influences = { ...byBlock, data: byBlock.data.map((value) => value / Math.SQRT2) };
  }
  const errors = multiply(resampleCounts(influences.rows, RESAMPLES, random), centred(influences));
  const squared = dot(estimate, estimate);
  const along = multiply(errors, asColumn(estimate)).data.map((value) => Math.abs(value) / Math.sqrt(squared));
  const reach = quantile(along, 0.95) * widening(model.df[1]);
  const root = (error: number): number => Math.sqrt(reach ** 2 + Math.max(squared - error, 0));
  return {
    distance: Math.sqrt(Math.max(squared * (1 - 1 / tested.f), 0)),
    low: root(squared * needed ** 2) - reach,
    high: root(quantile(squaredNorms(errors), 0.025)) + reach,
  };
}

/** Holm's step-down adjustment. */
export function holm(ps: readonly number[]): number[] {
  const adjusted = [...ps];
  let largest = 0;
  [...ps.keys()]
    .sort((a, b) => ps[a] - ps[b])
    .forEach(
      (index, rank) => (adjusted[index] = largest = Math.min(1, Math.max(largest, ps[index] * (ps.length - rank)))),
    );
  return adjusted;
}

/** A pair that has no replicate left to test with is left out. */
export function testPairs(
  allScores: Matrix,
  whole: Hypothesis & { readonly term: Grouping },
  names: readonly string[],
  seed: number,
): Pair[] {
  const members = membersOf(whole.term);
  const largest = [...members.keys()].sort((a, b) => members[b].length - members[a].length).slice(0, MOST_PAIRED);
  const chosen = largest.sort((a, b) => a - b).flatMap((a, i) => largest.slice(i + 1).map((b) => [a, b]));
  // Two groups are the whole comparison, and get its permutations and so its p.
  const most = chosen.length > 1 ? Math.max(1000, PERMUTATIONS_PER_PAIR * chosen.length) - 1 : undefined;
  const pairs = chosen.flatMap(([a, b]) => {
    const calls = [...members[a], ...members[b]].sort((i, j) => i - j);
    const [scores, hypothesis] = [selectRows(allScores, calls), restrictedHypothesis(whole, calls)];
    if (unitModel(zeros(calls.length, 1), hypothesis).df.some((degrees) => degrees < 1)) return [];
    const [result] = testAll([scores], hypothesis, most ? createRandom(seed, 4, a, b) : createRandom(seed, 0), {
      most,
    });
    const { f, r2, adjustedR2, df } = effectOf(scores, hypothesis);
    const scatter = Math.sqrt(((r2 - adjustedR2) * squaresOf(centred(scores))) / df[0]);
    const { distance, low, high } = distanceBetween(scores, hypothesis, result, createRandom(seed, 5, a, b));
    const { p, permutations, exact, tested } = result;
    const sizes = { distance: distance / scatter, low: Math.min(low, distance) / scatter, high: high / scatter };
    const smallestP = smallestPOf(hypothesis, permutations);
    return [{ first: names[a], second: names[b], f, r2, df, tested, p, permutations, exact, smallestP, ...sizes }];
  });
  const adjusted = holm(pairs.map(({ p }) => p));
  return pairs.map((pair, i) => ({ ...pair, adjustedP: adjusted[i] }));
}
