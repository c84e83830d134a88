// The user's corrections to the types.
import type { Overview } from '../analysis/analysis.js';
import { typeNames } from '../analysis/types/names.js';
import { valuesOf } from '../statistics/naming/name-calls.js';
import { PREDICTED, sourceColumn } from '../statistics/naming/source.js';
import { keepChosen } from './chosen.js';
import type { Project, ProjectCall } from './project.js';

/**
 * Puts some calls in a type, or with '' among the unsorted. Every other sorted call is fixed in its type too, so that a
 * new run changes no name. Where the labels stand for the types, it is the labels that change.
 */
export function moveCalls(
  project: Project,
  overview: Overview,
  ids: readonly string[],
  to: string,
  byEye: boolean,
): Project {
  const moved = new Set(ids);
  const change = (changed: (call: ProjectCall) => Partial<ProjectCall>): Project => ({
    ...project,
    calls: project.calls.map((call) => ({ ...call, ...changed(call) })),
  });
  if (project.settings.types === 'labels')
    return keepChosen(
      project,
      change(({ id }) => (moved.has(id) ? { label: to, ...(byEye && { labelledOn: 'types' }) } : {})),
    );
  const names = typeNames(overview);
  const now = new Map(overview.calls.map(({ call }, index) => [call.id, names[index]]));
  return {
    ...change(({ id, sortedAs }) => ({ sortedAs: moved.has(id) ? to : now.get(id) || sortedAs })),
    typeNames: [...new Set([...(project.typeNames ?? []), ...names])].filter(Boolean),
  };
}

/** All the project's calls that are in these types, those too that are not analysed at present. */
export function callsOfTypes(project: Project, overview: Overview, wanted: readonly string[]): string[] {
  const names = typeNames(overview);
  const now = new Map(overview.calls.map(({ call }, index) => [call.id, names[index]]));
  const nameOf = (call: ProjectCall): string | undefined =>
    project.settings.types === 'labels' ? call.label : (now.get(call.id) ?? call.sortedAs);
  return project.calls.filter((call) => wanted.some((name) => name === nameOf(call))).map(({ id }) => id);
}

export const isCorrected = ({ calls }: Project): boolean => calls.some(({ sortedAs }) => sortedAs !== undefined);

export function withoutCorrections(project: Project): Project {
  return { ...project, typeNames: undefined, calls: project.calls.map((call) => ({ ...call, sortedAs: undefined })) };
}

export function giveLabels(project: Project, labels: ReadonlyMap<string, string>): Project {
  const labelled = (call: ProjectCall): ProjectCall => ({
    ...call,
    label: labels.get(call.id) ?? call.label,
    labelledOn: 'types',
  });
  const calls = project.calls.map((call) => (labels.has(call.id) ? labelled(call) : call));
  return keepChosen(project, { ...project, calls });
}

/** Gives values that were chosen from the sound, and marks them so. A call that has a value keeps it. */
export function giveValues(project: Project, column: string, values: ReadonlyMap<string, string>): Project {
  const present = valuesOf(project.calls, column);
  const open = new Set(project.calls.filter((_, index) => present[index] === '').map(({ id }) => id));
  const given = new Map([...values].filter(([id]) => open.has(id)));
  if (column === 'label') return giveLabels(project, given);
  const calls = project.calls.map((call) => {
    const value = given.get(call.id);
    return value
      ? { ...call, covariates: { ...call.covariates, [column]: value, [sourceColumn(column)]: PREDICTED } }
      : call;
  });
  return { ...project, calls };
}
