// Puts what detection found into a project. A sound that is set aside is an excluded call, with the reason as a covariate.
import type { Call } from '../collection/collection.js';
import { findingWriter, found, isSetAside, scoreText } from '../collection/finding.js';
import type { Judged } from '../detection/examples/search.js';
import { judgement } from '../detection/examples/similar.js';
import { coincidingWith } from '../detection/overlaps.js';
import type { FoundCalls } from '../detection/types.js';
import { deletedTest } from './deleted.js';
import { addCalls } from './merge.js';
import type { Project, ProjectCall } from './project.js';
import { inheritRows } from './table-rows.js';

/** The calls that new ones must keep clear of. What an earlier detection set aside gives way. */
export const standingCalls = ({ calls }: Project): ProjectCall[] =>
  calls.filter((call) => !isSetAside(call) || call.review);

export function addFound(project: Project, { calls, problems }: FoundCalls, setAside: readonly Call[] = []): Project {
  const added = [...calls, ...setAside.map((call) => ({ ...call, excluded: true }))];
  const [newer, standing] = [coincidingWith(added), new Set(standingCalls(project))];
  const kept = project.calls.filter((call) => standing.has(call) || newer(call).length === 0);
  return addCalls({ ...project, calls: kept }, added, problems);
}

/** Puts new calls in the place of those with these ids. Deleted ones stay away, unless a box would leave nothing. */
export function replaceCalls(project: Project, ids: readonly string[], others: FoundCalls): Project {
  const gone = new Set(ids);
  const isDeleted = deletedTest(project, { exactly: true });
  const boxesOf = coincidingWith(project.calls.filter(({ id }) => gone.has(id)));
  const heirsOf = coincidingWith(others.calls.filter((call) => !isDeleted(call)));
  const calls = others.calls.filter(
    (call) => !isDeleted(call) || boxesOf(call).some((box) => heirsOf(box).length === 0),
  );
  const rest = { ...project, calls: project.calls.filter(({ id }) => !gone.has(id)) };
  const added = addFound(rest, { ...others, calls });
  const rows = new Set(added.calls.flatMap(({ tableRows }) => tableRows ?? []));
  const lost = project.calls.filter(({ id, tableRows }) => gone.has(id) && tableRows?.some((row) => !rows.has(row)));
  return { ...added, calls: inheritRows(added.calls, lost) };
}

/** Takes everything that was set aside into the analysis, or puts it aside again. The user's own answers stand. */
export function bringBack(project: Project, included: boolean): Project {
  const isAffected = (call: ProjectCall): boolean => ![undefined, 'rejected'].includes(found(call, 'set_aside'));
  return {
    ...project,
    calls: project.calls.map((call) => (isAffected(call) ? { ...call, excluded: !included || undefined } : call)),
  };
}

/** Records the user's verdict on some calls, which no later score changes. */
export function answer(project: Project, ids: ReadonlySet<string>, isWanted: (call: ProjectCall) => boolean): Project {
  if (ids.size === 0) return project;
  const write = findingWriter(project.calls);
  const answered = (call: ProjectCall): ProjectCall =>
    isWanted(call)
      ? { ...call, review: 'accepted', excluded: undefined, covariates: write(call, { set_aside: undefined }) }
      : { ...call, review: 'rejected', excluded: true, covariates: write(call, { set_aside: 'rejected' }) };
  return { ...project, calls: project.calls.map((call) => (ids.has(call.id) ? answered(call) : call)) };
}

/**
 * Scores the unanswered calls among `ids` by the finds that lie on them. A call with no find on it is set aside, but one
 * that the user brought back stays in.
 */
export function rescore(project: Project, ids: ReadonlySet<string>, finds: readonly Judged[]): Project {
  const [findsOn, write] = [coincidingWith(finds), findingWriter(project.calls)];
  const calls = project.calls.map((call): ProjectCall => {
    if (!ids.has(call.id) || (call.review ?? 'open') !== 'open') return call;
    const find = findsOn(call)
      .sort((a, b) => b.score - a.score)
      .at(0);
    if (!find && isSetAside(call) && !call.review) return call;
    const verdict = find ? judgement(find) : { score: scoreText(0), similarity: scoreText(0), set_aside: 'unlike' };
    const isBroughtBack = call.review && found(call, 'set_aside') && !call.excluded;
    const excluded = (verdict.set_aside !== undefined && !isBroughtBack) || undefined;
    return {
      ...call,
      review: 'open',
      excluded,
      label: call.label || (find?.label ?? ''),
      covariates: write(call, verdict),
    };
  });
  return { ...project, calls };
}
