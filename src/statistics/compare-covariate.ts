import { fromRows, row, type Matrix } from '../numerics/matrix.js';
import { createRandom } from '../numerics/random.js';
import { quantile } from '../numerics/summary.js';
import { cautionsAboutCoarserSets, cautionsAboutSnr, cautionsAboutUnits } from './cautions.js';
import { arrangementsOf, blocksOf, restrictedScheme, schemeForCovariate, structureOf, type Scheme } from './design.js';
import { asColumn, groupingOf, meansBy } from './grouping.js';
import { regress } from './regression.js';
import { unadjusted } from './permute.js';
import { measuredIn, ranked } from './sample.js';
import { slopeOf, testTrend, trendEffect } from './trend.js';
import type { ContinuousComparison, Curve, Sample, Scale } from './types.js';
import { describeScheme } from './wording.js';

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

function trendsInMeasurements(
  sample: Sample,
  allValues: readonly number[],
  wholeScheme: Scheme,
  at: readonly number[],
): Pick<ContinuousComparison, 'curves' | 'effects'> {
  const { calls, names, columns } = measuredIn(sample);
  const [covariate, scheme] = [calls.map((call) => allValues[call]), restrictedScheme(wholeScheme, calls)];
  if (names.length === 0 || groupingOf(covariate).count < 2) return { curves: {}, effects: [] };
  const tests = testTrend(columns, covariate, scheme, createRandom(sample.seed, 1));
  const curves = curvesOf(fromRows(calls.map((_, i) => columns.map(({ data }) => data[i]))), covariate, scheme, at);
  return {
    curves: Object.fromEntries(names.map((name, i) => [name, curves[i]])),
    effects: ranked(
      names.map((name, i) => ({
        name,
        ...slopeOf(columns[i], covariate, scheme),
        p: tests[i].p,
        adjustedP: tests[i].adjustedP,
      })),
    ),
  };
}

/** Every call of the sample has a value, and they are not all the same. */
export function compareCovariate(
  sample: Sample,
  column: string,
  covariate: readonly number[],
  scale: Scale,
): Omit<ContinuousComparison, 'summary' | 'values' | 'missing'> {
  const { scores, snrDb, seed } = sample;
  const structure = structureOf(sample.calls, column);
  const scheme = schemeForCovariate(structure, covariate);
  const test = unadjusted(testTrend([scores], covariate, scheme, createRandom(seed, 0)));
  // Two units make a line whichever way round they are.
  const smallestP = arrangementsOf(scheme) <= 2 ? 1 : 1 / (test.permutations + 1);
  const distinct = groupingOf(covariate);
  const allowsCubic = Math.min(scheme.units.count, distinct.count) >= FEWEST_FOR_CUBIC;
  const [least, most] = [quantile(covariate, 0), quantile(covariate, 1)];
  const at = Array.from({ length: STEPS + 1 }, (_, step) => least + ((most - least) * step) / STEPS);
  const position = fromRows(covariate.map((_, call) => row(scores, call).subarray(0, POSITION_AXES)));
  return {
    kind: 'continuous',
    column,
    scale,
    permanova: { ...trendEffect(scores, covariate), ...test, smallestP, ...describeScheme(scheme, column, test) },
    curvedP: allowsCubic ? testTrend([scores], covariate, scheme, createRandom(seed, 2), 3)[0].p : undefined,
    at,
    position: curvesOf(position, covariate, scheme, at),
    ...trendsInMeasurements(sample, covariate, scheme, at),
    warnings: [
      ...cautionsAboutUnits({ column, structure, scheme }, smallestP),
      ...cautionsAboutCoarserSets({ column, structure, scheme }, distinct, distinct.count),
      ...cautionsAboutSnr(column, scores, snrDb, (values, calls) =>
        trendEffect(
          values,
          calls.map((call) => covariate[call]),
        ),
      ),
    ],
  };
}
