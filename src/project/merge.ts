// Adds what was imported or found to a project.
import { basename, dirname } from 'node:path';
import { assignIds, type NewCall } from '../collection/call-ids.js';
import { checkCallCount } from '../collection/collect.js';
import { commonCovariates, type Call, type Collection, type Recording } from '../collection/collection.js';
import { withoutFinding } from '../collection/finding.js';
import type { Problem } from '../core/errors.js';
import { groupBy } from '../core/group.js';
import { pacer } from '../core/pace.js';
import type { FoundCalls } from '../detection/types.js';
import { recordingsByName, type Project } from './project.js';
import { withSheetValues } from './sheet.js';
import { inheritRows, newCalls } from './table-rows.js';

function withProblems(project: Project, added: readonly Problem[]): Project {
  const known = new Set(project.problems.map(({ message }) => message));
  return { ...project, problems: [...project.problems, ...added.filter(({ message }) => !known.has(message))] };
}

/** Puts folders in front of a name until no other recording has it. */
function freeName({ name, path }: Recording, taken: ReadonlySet<string>): string {
  let folder = path;
  for (let steps = name.split('/').length; steps > 0; steps--) folder = dirname(folder);
  for (; taken.has(name); folder = dirname(folder)) name = `${basename(folder) || '_'}/${name}`;
  return name;
}

/** `ids` gives the id that each imported call has in the project, unless it was there already. */
export async function addImported(
  project: Project,
  imported: Collection,
): Promise<{ project: Project; ids: Map<string, string> }> {
  const recordings = [...project.recordings];
  const namesByPath = new Map(recordings.map(({ path, name }) => [path, name]));
  const taken = new Set(namesByPath.values());
  const names = new Map<string, string>();
  for (const recording of imported.recordings) {
    const name = namesByPath.get(recording.path) ?? freeName(recording, taken);
    if (!taken.has(name)) recordings.push({ ...recording, name });
    taken.add(name);
    names.set(recording.name, name);
  }
  const renamed = imported.calls.map((call) => ({ ...call, recording: names.get(call.recording) ?? call.recording }));
  const pause = pacer();
  const fresh = newCalls({ ...project, recordings }, renamed);
  await pause();
  const completed = withSheetValues(project, fresh);
  await pause();
  const added = assignIds(completed, recordings, project.calls);
  await pause();
  checkCallCount(project.calls.length + added.length);
  return {
    project: withProblems({ ...project, recordings, calls: [...project.calls, ...added] }, imported.problems),
    ids: new Map(fresh.map(({ id }, index) => [id, added[index].id])),
  };
}

/** What every call of a recording has in common, such as its bird or site. One call alone shows nothing in common. */
function sharedCovariates(calls: readonly Call[] = []): Record<string, string> {
  if (calls.length < 2) return {};
  return { ...commonCovariates(calls.map((call) => ({ covariates: withoutFinding(call) }))) };
}

/** New calls take the covariates that hold for their whole recording. */
export function addCalls(project: Project, added: readonly NewCall[], problems: readonly Problem[] = []): Project {
  const recordings = recordingsByName(project);
  const siblings = groupBy(project.calls, (call) => call.recording);
  const completed = [...groupBy(added, (call) => call.recording)].flatMap(([name, calls]) => {
    const recording = recordings.get(name);
    const shared = { ...recording?.info.metadata, ...sharedCovariates(siblings.get(name)) };
    return recording ? calls.map((call) => ({ ...call, covariates: { ...shared, ...call.covariates } })) : [];
  });
  const calls = [
    ...project.calls,
    ...assignIds(withSheetValues(project, completed), project.recordings, project.calls),
  ];
  checkCallCount(calls.length);
  return withProblems({ ...project, calls }, problems);
}

/** Gives the `loose` calls their new boxes. Those that tightening merged into another are dropped. */
export function applyTightened(project: Project, loose: readonly Call[], { calls, problems }: FoundCalls): Project {
  const asked = new Set(loose.map(({ id }) => id));
  const boxes = new Map(
    calls.map(({ id, startSeconds, endSeconds, lowHz, highHz }) => [id, { startSeconds, endSeconds, lowHz, highHz }]),
  );
  const isMerged = ({ id }: Call): boolean => asked.has(id) && !boxes.has(id);
  const kept = project.calls.filter((call) => !isMerged(call)).map((call) => ({ ...call, ...boxes.get(call.id) }));
  return withProblems({ ...project, calls: inheritRows(kept, project.calls.filter(isMerged)) }, problems);
}

/** What a sheet is joined to: the calls, and for each recording that has none yet, a stand-in with its name as id. */
export function joinable({ recordings, calls }: Pick<Project, 'recordings' | 'calls'>): Collection {
  const marked = new Set(calls.map(({ recording }) => recording));
  const standIns = recordings
    .filter(({ name }) => !marked.has(name))
    .map(({ name, info, covariates }) => ({
      ...{ id: name, recording: name, startSeconds: 0, endSeconds: 0, label: '' },
      covariates: { ...info.metadata, ...covariates },
    }));
  return { recordings, calls: [...calls, ...standIns], problems: [] };
}

/** Takes the joined covariates. What is new and holds for a whole recording is kept with it, for calls marked later. */
export function applyCovariates(project: Project, { calls, problems }: FoundCalls): Project {
  const joined = new Map(calls.map(({ id, covariates }) => [id, covariates]));
  const [before, after] = [joinable(project).calls, calls].map((some) => groupBy(some, (call) => call.recording));
  const recordings = project.recordings.map((old) => {
    const [was, is] = [before, after].map((groups) => {
      const own = groups.get(old.name) ?? [];
      // One call alone shows nothing in common, unless it only stands in for its recording.
      return own.length === 1 && own[0].id === old.name ? own[0].covariates : sharedCovariates(own);
    });
    const lone = after.get(old.name)?.length === 1 ? after.get(old.name)?.[0].covariates : is;
    const kept = Object.entries(old.covariates ?? {}).filter(([name, value]) => lone?.[name] === value);
    const entries = [...kept, ...Object.entries(is).filter(([name, value]) => value && was[name] !== value)];
    return old.covariates || entries.length > 0 ? { ...old, covariates: Object.fromEntries(entries) } : old;
  });
  const updated = project.calls.map((call) => ({ ...call, covariates: joined.get(call.id) ?? call.covariates }));
  return withProblems({ ...project, recordings, calls: updated }, problems);
}
