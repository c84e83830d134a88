import { plural } from '../core/words.js';
import { sum } from '../numerics/summary.js';
import type { Variable } from './variables.js';
import { compareCovariate } from './compare-covariate.js';
import { compareGroups } from './compare-groups.js';
import { centred, squaredNorms } from './grouping.js';
import { subsample } from './sample.js';
import type { Comparison, Sample } from './types.js';
import { summariseCovariate, summariseGroups } from './wording.js';

const FEWEST_CALLS = 3;

function obstacle({ kind, column }: Variable, { scores }: Sample, distinct: number): string | undefined {
  if (scores.rows < FEWEST_CALLS) return `fewer than ${FEWEST_CALLS} calls have a value for it`;
  if (distinct < 2) return `every call has the same ${column}`;
  if (kind === 'groups' && distinct === scores.rows) return `no two calls have the same ${column}`;
  return sum(squaredNorms(centred(scores))) < 1e-18 ? 'the calls are identical' : undefined;
}

/** How the calls vary with a column. Calls that have no value for it are left out. */
export function compare(whole: Sample, variable: Variable): Comparison {
  const { column, doubts = [] } = variable;
  const used = [...variable.values.keys()].filter((call) => Number.isFinite(variable.values[call]));
  const [sample, known] = [subsample(whole, used), used.map((call) => variable.values[call])];
  const [missing, distinct] = [whole.calls.length - used.length, new Set(known).size];
  const reason = obstacle(variable, sample, distinct);
  if (reason)
    return {
      kind: 'untestable',
      column,
      missing,
      warnings: [[`Nothing can be compared by ${column}: ${reason}.`, ...doubts].join(' ')],
    };
  const complete = <Found extends Pick<Comparison, 'warnings'>>(
    found: Found,
  ): Found & { missing: number; values: (number | null)[] } => ({
    ...found,
    missing,
    values: variable.values.map((value) => (Number.isFinite(value) ? value : null)),
    warnings: [
      ...doubts,
      ...found.warnings,
      ...(missing > 0 ? [`This leaves out ${plural(missing, 'call')} with no value for ${column}.`] : []),
    ],
  });
  if (variable.kind === 'continuous') {
    const found = complete(compareCovariate(sample, column, known, variable.scale));
    return { ...found, summary: summariseCovariate(found) };
  }
  const found = complete(
    compareGroups(sample, column, { index: Uint32Array.from(known), count: distinct }, variable.names),
  );
  return { ...found, summary: summariseGroups(found) };
}
