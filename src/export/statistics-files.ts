// statistics.json, and tested.csv.
import { formatCsv } from '../annotations/csv-writer.js';
import { VERSION } from '../core/version.js';
import { row } from '../numerics/matrix.js';
import { describeAxes } from '../statistics/axes.js';
import { hasBoxes, tracedInBoxes } from '../statistics/words/boxes.js';
import { birdColumnOf } from '../statistics/design/structure.js';
import { occasionsOf } from '../statistics/design/visits.js';
import { spreadsOf } from '../statistics/sample.js';
import type { Comparison, Dispersion } from '../statistics/types.js';
import type { Findings } from './findings.js';

const STATISTICS_FORMAT = 1;

function permanovaRecord(comparison: Comparison, calls: number): object {
  const { kind, verdict, cause, answer, missing, warnings } = comparison;
  const found = { verdict, cause, answer };
  const common = { kind, calls: calls - missing, missing, warnings };
  if (kind === 'untestable') return { ...found, f: null, r2: null, p: null, ...common };
  const { permanova, backgroundsMatched: matched, adjustedFor, recording, circular, summary } = comparison;
  const backgroundsMatched = matched && {
    ...matched.permanova,
    stretches: matched.stretches,
    snrLossDb: matched.snrLossDb,
  };
  return { ...found, ...permanova, backgroundsMatched, recording, adjustedFor, circular, summary, ...common };
}

const dispersionRecord = (dispersion: Dispersion): object => ({
  ...dispersion,
  p: dispersion.p ?? null,
  centre: 'centroid',
});

/** Says which keys hold which of a measurement's two values. */
function boxesRecord({ sample: { measurements } }: Findings): object | null {
  if (!hasBoxes(measurements)) return null;
  return {
    note: 'A measurement has one value within the call’s box, as in calls.csv, and one without, as in tested.csv. Earlier versions gave effects and regression within the boxes, where they could follow how the boxes were drawn. Those are now corrected. The measurements in alwaysBoxed are traced inside the boxes, under every key.',
    boxed: ['measurements', 'groups.*.measurements', 'axes.correlations', 'axes.summary'],
    unboxed: [
      'effects',
      'regression.*.measurements',
      'individuality',
      'permanova.*.summary',
      'unboxed',
      'groups.*.unboxed',
      'axes.unboxed',
    ],
    alwaysBoxed: tracedInBoxes(measurements),
  };
}

/** The axes' own keys describe them by the values of calls.csv. The report's, without the boxes, stand beside those. */
function axesRecord({ sample, axes, scope }: Findings): readonly object[] {
  if (!hasBoxes(sample.measurements)) return axes;
  const measurements = sample.measurements.map((column) => ({ ...column, values: column.boxed ?? column.values }));
  return describeAxes({ ...sample, measurements }, scope.explainedVariance).map((axis, i) => {
    return { ...axis, unboxed: { correlations: axes[i].correlations, summary: axes[i].summary } };
  });
}

/** A number that cannot be had, such as the spread of one call, is written as null. */
export function statisticsRecord(findings: Findings): object {
  const { sample, study, withinType, comparisons, individuality, geography } = findings;
  const byColumn = <Each extends Comparison>(each: readonly Each[], valueOf: (comparison: Each) => unknown): object =>
    Object.fromEntries(each.map((comparison) => [comparison.column, valueOf(comparison)]));
  const grouped = comparisons.filter((comparison) => comparison.kind === 'groups');
  const continuous = comparisons.filter((comparison) => comparison.kind === 'continuous');
  const scores = sample.components
    ? 'their rows of distances/coordinates.csv'
    : withinType === undefined
      ? 'the rows of scores.npy'
      : 'their scores in tested.csv';
  return {
    format: STATISTICS_FORMAT,
    version: VERSION,
    seed: sample.seed,
    data: `The original calls: Euclidean distances between ${scores}. No denoised or synthetic call is tested.`,
    distance: findings.scope.settings.distance ?? 'spectrogram',
    calls: sample.calls.length,
    components: sample.scores.columns,
    boxes: boxesRecord(findings),
    design: {
      bird: birdColumnOf(sample.calls, study.bird) ?? null,
      birdGuessed: study.bird === undefined,
      visit: occasionsOf(sample.calls, study.visit)?.column ?? null,
      visitGuessed: study.visit === undefined,
      adjust: study.adjust.map(({ column }) => column),
      withinType: withinType ?? null,
    },
    warnings: [...comparisons.flatMap(({ warnings }) => warnings), ...findings.warnings],
    permanova: byColumn(comparisons, (comparison) => permanovaRecord(comparison, sample.calls.length)),
    dispersion: byColumn(grouped, ({ dispersion, backgroundsMatched: matched, circular }) => {
      return {
        ...dispersionRecord(dispersion),
        circular,
        backgroundsMatched: matched && dispersionRecord(matched.dispersion),
      };
    }),
    classification: byColumn(grouped, ({ classification, backgroundsMatched: matched }) =>
      classification ? { ...classification, backgroundsMatched: matched?.classification } : null,
    ),
    groups: byColumn(grouped, ({ groups }) => groups),
    pairs: byColumn(grouped, ({ pairs, backgroundsMatched: matched, circular }) =>
      pairs.map((pair, i) => ({ ...pair, circular, backgroundsMatched: matched?.pairs[i] })),
    ),
    effects: byColumn([...grouped, ...continuous], ({ effects, backgroundsMatched: matched, circular }) =>
      effects.map((effect) => {
        const backgroundsMatched = matched?.effects.find(({ name }) => name === effect.name) ?? null;
        return { ...effect, circular, backgroundsMatched };
      }),
    ),
    regression: byColumn(continuous, ({ scale, curvedP, at, position, curves }) => {
      return { scale, curvedP: curvedP ?? null, at, position, measurements: curves };
    }),
    geography: geography ? { ...geography, mantel: geography.mantel ?? null, distances: undefined } : null,
    individuality: individuality ?? null,
    measurements: spreadsOf(sample.measurements, 'boxed'),
    unboxed: hasBoxes(sample.measurements) ? spreadsOf(sample.measurements, 'values') : undefined,
    axes: axesRecord(findings),
  };
}

/** The values that were tested, where those are not in calls.csv and scores.npy. */
export function testedTable({ sample: { calls, scores, measurements }, withinType }: Findings): string | undefined {
  if (withinType === undefined && !hasBoxes(measurements)) return undefined;
  const components = withinType === undefined ? 0 : scores.columns;
  return formatCsv(
    [
      'id',
      ...measurements.map(({ name }) => name),
      ...Array.from({ length: components }, (_, axis) => `score_${axis + 1}`),
    ],
    calls.map(({ id }, call) => [
      id,
      ...measurements.map(({ values }) =>
        Number.isFinite(values[call]) ? Number(values[call].toPrecision(6)) : undefined,
      ),
      ...row(scores, call).subarray(0, components),
    ]),
  );
}
