// The effect of a term on each measurement.
import { dot } from '../../numerics/floats.js';
import type { Random } from '../../numerics/random.js';
import { squaresOf } from './algebra.js';
import { SIGNIFICANCE } from '../format.js';
import { studentLimit } from './distributions.js';
import { extremesOf } from './extremes.js';
import { asColumn } from './grouping.js';
import {
  contrastOf,
  effectOf,
  isGroups,
  restrictedHypothesis,
  unitModel,
  type Hypothesis,
  type UnitModel,
} from './linear.js';

import { knownIn, picked, spreadOf, varies } from '../sample.js';
import { testAll, type Result } from './testing.js';
import type { Effect, MeasurementColumn } from '../types.js';

/** Among more groups than this, the two extremes say little, and take long to find. */
const MOST_FOR_EXTREMES = 60;

/**
 * The difference between two groups, or the slope on a covariate, over units and within blocks. A slope's margin
 * allows unequal variances (the HC3 estimate).
 */
export function estimateOf(
  model: UnitModel,
  { term, scheme }: Hypothesis,
): { estimate: number; margin: number; r2: number } {
  const { estimate, weights, residuals, leverages } = contrastOf(model, scheme);
  const influences = weights.map((weight, unit) =>
    leverages[unit] > 1 - 1e-9 ? 0 : (weight * residuals.data[unit]) / (1 - leverages[unit]),
  );
  const variance = isGroups(term)
    ? (dot(weights, weights) * squaresOf(residuals)) / model.df[1]
    : dot(influences, influences);
  const step = isGroups(term) ? 1 : spreadOf(term).sd;
  return {
    estimate: estimate[0] / step,
    margin: (studentLimit(model.df[1]) * Math.sqrt(variance)) / step,
    r2: 1 - squaresOf(residuals) / squaresOf(model.response),
  };
}

/** Where Student's limit and the permutations disagree about zero, the permutations set the limit. */
function agreeing(estimate: number, margin: number, { p, needed }: Result): { low: number; high: number } {
  const agrees = Math.abs(estimate) > margin === p <= SIGNIFICANCE;
  const reach = agrees ? margin : Math.abs(estimate) * needed;
  return { low: estimate - reach, high: estimate + reach };
}

/** The strongest first. A measurement that too few calls have, or that does not vary, is left out. With the `names` of three or more groups, each gives its extremes. */
export function effectsOn(
  columns: readonly MeasurementColumn[],
  whole: Hypothesis,
  random: Random,
  names?: readonly string[],
): Effect[] {
  const testable = columns.flatMap((column) => {
    if (!varies(column.values)) return [];
    const calls = knownIn(column.values);
    const [values, hypothesis] = [asColumn(picked(column.values, calls)), restrictedHypothesis(whole, calls)];
    const { r2, df } = effectOf(values, hypothesis);
    return df[0] > 0 && df[1] > 0 && Number.isFinite(r2) ? [{ column, calls, values, hypothesis, r2 }] : [];
  });
  const responses = testable.map(({ column }) => asColumn(column.values));
  const results = testAll(responses, whole, random);
  const effects = testable.map(({ column: { name, title }, calls, values, hypothesis, r2 }, i): Effect => {
    const { p, adjustedP, tested } = results[i];
    const effect = { name, title, calls: values.rows, r2, tested, p, adjustedP };
    if (isGroups(whole.term) && whole.term.count > 2) {
      if (!names || names.length > MOST_FOR_EXTREMES) return effect;
      const present = new Set(picked([...whole.term.index], calls));
      return {
        ...effect,
        extremes: extremesOf(
          values,
          hypothesis,
          names.filter((_, group) => present.has(group)),
        ),
      };
    }
    const fit = estimateOf(unitModel(values, hypothesis), hypothesis);
    const interval = agreeing(fit.estimate, fit.margin, results[i]);
    return isGroups(whole.term)
      ? { ...effect, difference: fit.estimate, ...interval }
      : { ...effect, r2: fit.r2, slope: fit.estimate, ...interval };
  });
  return effects.filter(({ r2 }) => Number.isFinite(r2)).sort((a, b) => b.r2 - a.r2);
}
