// Puts what detection found into a project. A sound that is set aside is an excluded call, with the reason as a covariate.
import type { Call } from '../calls/collection.js';
import type { Judged } from '../calls/detection/examples/search.js';
import { judgement } from '../calls/detection/examples/similar.js';
import { ASIDE_COLUMN, SCORE_COLUMN, scoreText } from '../calls/detection/finds.js';
import { coincide } from '../calls/detection/pieces.js';
import type { FoundCalls } from '../calls/detection/types.js';
import { groupBy } from '../calls/import/match-files.js';
import { addCalls } from './merge.js';
import { isSetAside, type Project, type ProjectCall } from './project.js';
import { inheritRows } from './table-rows.js';

const withoutReason = ({ covariates }: Call): Call['covariates'] =>
  Object.fromEntries(Object.entries(covariates).filter(([name]) => name !== ASIDE_COLUMN));

/** The calls that new ones must keep clear of. What an earlier detection set aside gives way. */
export const standingCalls = ({ calls }: Project): ProjectCall[] =>
  calls.filter((call) => !isSetAside(call) || call.review);

export function addFound(project: Project, { calls, problems }: FoundCalls, setAside: readonly Call[] = []): Project {
  const added = [...calls, ...setAside.map((call) => ({ ...call, excluded: true }))];
  const [byRecording, standing] = [groupBy(added, ({ recording }) => recording), new Set(standingCalls(project))];
  const kept = project.calls.filter(
    (call) => standing.has(call) || !byRecording.get(call.recording)?.some((other) => coincide(other, call)),
  );
  return addCalls({ ...project, calls: kept }, added, problems);
}

/** Puts new calls in the place of those with these ids. */
export function replaceCalls(project: Project, ids: readonly string[], found: FoundCalls): Project {
  const gone = new Set(ids);
  const added = addFound({ ...project, calls: project.calls.filter(({ id }) => !gone.has(id)) }, found);
  const rows = new Set(added.calls.flatMap(({ tableRows }) => tableRows ?? []));
  const lost = project.calls.filter(({ id, tableRows }) => gone.has(id) && tableRows?.some((row) => !rows.has(row)));
  return { ...added, calls: inheritRows(added.calls, lost) };
}

/** Takes everything that was set aside into the analysis, or puts it aside again. The user's own answers stand. */
export function bringBack(project: Project, included: boolean): Project {
  const isAffected = ({ covariates, review }: ProjectCall): boolean =>
    Boolean(covariates[ASIDE_COLUMN]) && review !== 'rejected';
  return {
    ...project,
    calls: project.calls.map((call) => (isAffected(call) ? { ...call, excluded: !included || undefined } : call)),
  };
}

/** The call as the user has judged it, which no later score changes. */
export function answered(call: ProjectCall, wanted: boolean): ProjectCall {
  return wanted
    ? { ...call, review: 'accepted', excluded: undefined, covariates: withoutReason(call) }
    : { ...call, review: 'rejected', excluded: true, covariates: { ...call.covariates, [ASIDE_COLUMN]: 'rejected' } };
}

/** Scores the unanswered calls among `ids` by the finds that lie on them. A call with no find on it is set aside. */
export function rescore(project: Project, ids: ReadonlySet<string>, finds: readonly Judged[]): Project {
  const byRecording = groupBy(finds, ({ recording }) => recording);
  const calls = project.calls.map((call): ProjectCall => {
    if (!ids.has(call.id) || (call.review ?? 'open') !== 'open') return call;
    const find = byRecording
      .get(call.recording)
      ?.filter((one) => coincide(one, call))
      .sort((a, b) => b.score - a.score)
      .at(0);
    if (!find && isSetAside(call) && !call.review) return call;
    const verdict = find ? judgement(find) : { [SCORE_COLUMN]: scoreText(0), [ASIDE_COLUMN]: 'unlike' };
    const excluded = !find || find.doubtful || undefined;
    return {
      ...call,
      review: 'open',
      excluded,
      label: call.label || (find?.label ?? ''),
      covariates: { ...withoutReason(call), ...verdict },
    };
  });
  return { ...project, calls };
}
