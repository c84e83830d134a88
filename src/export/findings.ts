// The statistics of a dataset, and statistics.json.
import { mapTask, type Context } from '../core/tasks.js';
import { VERSION } from '../core/version.js';
import { spreadsOf } from '../statistics/sample.js';
import { axesTask, compareTask } from '../statistics/tasks.js';
import type { Axis, Comparison, Sample } from '../statistics/types.js';
import type { Variable } from '../statistics/variables.js';

export interface Findings {
  readonly axes: readonly Axis[];
  readonly comparisons: readonly Comparison[];
}

const STATISTICS_FORMAT = 1;

export async function findingsOf(
  sample: Sample,
  variables: readonly Variable[],
  explainedVariance: readonly number[],
  context: Context,
): Promise<Findings> {
  const inputs = variables.map((variable) => ({ sample, variable }));
  const [axes, comparisons] = await Promise.all([
    context.runner.run(axesTask, { sample, explainedVariance }),
    mapTask(compareTask, inputs, context),
  ]);
  return { axes, comparisons };
}

function permanovaRecord(comparison: Comparison, calls: number): object {
  const { kind, missing, warnings } = comparison;
  const found =
    kind === 'untestable' ? { f: null, r2: null, p: null } : { ...comparison.permanova, summary: comparison.summary };
  return { ...found, kind, calls: calls - missing, missing, warnings };
}

/** A number that cannot be had, such as the spread of one call, is written as null. */
export function statisticsRecord(sample: Sample, { axes, comparisons }: Findings): object {
  const byColumn = <Each extends Comparison>(each: readonly Each[], valueOf: (comparison: Each) => unknown): object =>
    Object.fromEntries(each.map((comparison) => [comparison.column, valueOf(comparison)]));
  const grouped = comparisons.filter((comparison) => comparison.kind === 'groups');
  const continuous = comparisons.filter((comparison) => comparison.kind === 'continuous');
  return {
    format: STATISTICS_FORMAT,
    version: VERSION,
    seed: sample.seed,
    data: 'The original calls: Euclidean distances between the rows of scores.npy. No denoised or synthetic call is tested.',
    calls: sample.calls.length,
    components: sample.scores.columns,
    warnings: comparisons.flatMap(({ warnings }) => warnings),
    permanova: byColumn(comparisons, (comparison) => permanovaRecord(comparison, sample.calls.length)),
    dispersion: byColumn(grouped, ({ dispersion }) => ({ ...dispersion, p: dispersion.p ?? null, centre: 'centroid' })),
    classification: byColumn(grouped, ({ classification }) => classification ?? null),
    groups: byColumn(grouped, ({ groups }) => groups),
    effects: byColumn([...grouped, ...continuous], ({ effects }) => effects),
    regression: byColumn(continuous, ({ scale, curvedP, at, position, curves }) => {
      return { scale, curvedP: curvedP ?? null, at, position, measurements: curves };
    }),
    measurements: spreadsOf(sample.measurements),
    axes,
  };
}
