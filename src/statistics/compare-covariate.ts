import { groupBy } from '../core/group.js';
import { fromRows, row, zeros, type Matrix } from '../numerics/matrix.js';
import { createRandom } from '../numerics/random.js';
import { mean, quantile } from '../numerics/summary.js';
import { sideBySide } from './inference/algebra.js';
import { cautionsAboutCoarserSets, cautionsAboutUnits } from './words/cautions.js';
import type { Found, Matched } from './compare.js';
import { blocksOf, restrictedScheme, type Scheme } from './design/scheme.js';
import { asColumn, groupingOf, meansBy } from './inference/grouping.js';
import { columnsFor, unitModel, type Hypothesis } from './inference/linear.js';
import { testsOf } from './inference/overall.js';
import type { Posed } from './design/question.js';
import { regress } from './inference/regression.js';
import { componentsOf, knownIn, picked, varies } from './sample.js';
import { testAll } from './inference/testing.js';
import type { ContinuousComparison, Curve, MeasurementColumn, Scale } from './types.js';

/** Principal components that are regressed, and so place the predicted call. */
const POSITION_AXES = 10;
const STEPS = 40;
/** A cubic needs more values than its four terms to be a test of anything. */
const FEWEST_FOR_CUBIC = 6;

/** Blocks, or else units of several calls, each get an offset of their own. */
function curvesOf(responses: Matrix, covariate: readonly number[], scheme: Scheme, at: readonly number[]): Curve[] {
  const { units, blocks } = scheme;
  if (!blocks) return regress(covariate, responses, units.count < responses.rows ? units : undefined, at);
  return regress(meansBy(asColumn(covariate), units).data, meansBy(responses, units), blocksOf(scheme), at);
}

/** Measurements that the same calls have are regressed together. */
function measurementCurves(
  columns: readonly MeasurementColumn[],
  covariate: readonly number[],
  scheme: Scheme,
  at: readonly number[],
): ContinuousComparison['curves'] {
  const varying = columns.filter(({ values }) => varies(values) && varies(picked(covariate, knownIn(values))));
  const curves = [...groupBy(varying, ({ values }) => knownIn(values).join()).values()].flatMap((alike) => {
    const calls = knownIn(alike[0].values);
    const responses = fromRows(calls.map((call) => alike.map(({ values }) => values[call])));
    const found = curvesOf(responses, picked(covariate, calls), restrictedScheme(scheme, calls), at);
    return alike.map(({ name }, i) => [name, found[i]] as const);
  });
  return Object.fromEntries(curves);
}

/**
 * Two calls that swapped backgrounds now share one, but pairs still differ from each other. So the test is adjusted for
 * each pair's mean covariate, which leaves only the contrast inside the pairs.
 */
function withinPairs(hypothesis: Hypothesis, covariate: readonly number[], { donors }: Matched): Hypothesis {
  const own = columnsFor(covariate).data;
  const middles = asColumn(donors.map((others, call) => mean([call, ...others].map((each) => own[each]))));
  const paired = { ...hypothesis, nuisance: sideBySide(own.length, hypothesis.nuisance, middles) };
  return unitModel(zeros(own.length, 1), paired).df.every((degrees) => degrees > 0) ? paired : hypothesis;
}

export function compareCovariate(posed: Posed, scale: Scale, matched?: Matched): Found<ContinuousComparison> {
  const { sample, variable, structure, hypothesis } = posed;
  const [{ scores, seed }, { column, values: covariate }, { scheme }] = [sample, variable, hypothesis];
  const tests = testsOf(sample, hypothesis, variable);
  const distinct = groupingOf(covariate);
  const allowsCubic = Math.min(scheme.units.count, distinct.count) >= FEWEST_FOR_CUBIC;
  const unadjusted = { ...hypothesis, nuisance: zeros(scores.rows, 0) };
  const [least, most] = [quantile(covariate, 0), quantile(covariate, 1)];
  const at = Array.from({ length: STEPS + 1 }, (_, step) => least + ((most - least) * step) / STEPS);
  const position = fromRows(covariate.map((_, call) => row(componentsOf(sample), call).subarray(0, POSITION_AXES)));
  const layout = { column, structure, scheme };
  return {
    kind: 'continuous',
    scale,
    ...tests,
    backgroundsMatched: matched && {
      ...testsOf(matched.sample, withinPairs(hypothesis, covariate, matched), variable),
      ...matched.matching,
    },
    curvedP: allowsCubic ? testAll([scores], unadjusted, createRandom(seed, 2), { degree: 3 })[0].p : undefined,
    at,
    position: curvesOf(position, covariate, scheme, at),
    curves: measurementCurves(sample.measurements, covariate, scheme, at),
    warnings: [
      ...cautionsAboutUnits(layout, tests.permanova.smallestP),
      ...cautionsAboutCoarserSets(layout, distinct, distinct.count),
    ],
  };
}
