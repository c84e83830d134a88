// The sheet of recordings. A value is kept with its recording too, so that calls marked later get it.
import type { Call } from '../collection/collection.js';
import { withoutFinding } from '../collection/finding.js';
import { readCells, withRecordingValues, withValues, type Cell } from '../collection/recording-columns.js';
import { recordingsByName, type Project } from './project.js';

export function setCells(project: Project, cells: readonly Cell[]): Project {
  const known = [...project.recordings, ...project.calls].flatMap(({ covariates = {} }) => Object.keys(covariates));
  const rows = readCells(cells, new Set(known));
  const recordings = project.recordings.map((old) => {
    const values = rows.get(old.name);
    return values ? { ...old, covariates: withValues(old.covariates ?? {}, values) } : old;
  });
  return { ...project, recordings, calls: withRecordingValues(project.calls, rows) };
}

/** New calls, with what the sheet says of their recordings. A value that a call brings along stands, unless it is the recorder's. */
export function withSheetValues<Marked extends Pick<Call, 'recording' | 'covariates'>>(
  project: Project,
  calls: readonly Marked[],
): Marked[] {
  const recordings = recordingsByName(project);
  const rows = new Map(project.recordings.flatMap(({ name, covariates }) => (covariates ? [[name, covariates]] : [])));
  return withRecordingValues(calls, rows).map((call, index) => {
    if (call === calls[index]) return call;
    const { metadata = {} } = { ...recordings.get(call.recording)?.info };
    const own = Object.entries(withoutFinding(calls[index])).filter(
      ([name, value]) => value && value !== metadata[name],
    );
    return own.length > 0 ? { ...call, covariates: { ...call.covariates, ...Object.fromEntries(own) } } : call;
  });
}
