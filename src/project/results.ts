import { createHash } from 'node:crypto';
import type { Analysis } from '../analysis/analysis.js';
import { callsToAnalyse, recordingsByName, type Fingerprint, type Project } from './project.js';

const digest = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex');

/** Covers what steers an analysis. Labels, covariates and the recordings' places do not. */
export function fingerprint(project: Project): Fingerprint {
  const recordings = recordingsByName(project);
  const calls = callsToAnalyse(project).map((call) => {
    const channel = call.channel ?? recordings.get(call.recording)?.channel;
    return [call.id, call.recording, channel, call.startSeconds, call.endSeconds, call.lowHz, call.highHz];
  });
  const settings = Object.entries(project.settings).filter(([, value]) => value !== undefined);
  return { calls: digest(calls), settings: digest(settings.sort(([a], [b]) => (a < b ? -1 : 1))) };
}

/** Which change, if any, has left the results behind. */
export function staleness(project: Project, madeFrom: Fingerprint): keyof Fingerprint | undefined {
  const now = fingerprint(project);
  return (['calls', 'settings'] as const).find((part) => now[part] !== madeFrom[part]);
}

/** The analysis with today's labels, covariates and paths, so that changing those needs no new run. */
export function withCurrentDetails(analysis: Analysis, project: Project): Analysis {
  const calls = new Map(project.calls.map((call) => [call.id, call]));
  const recordings = recordingsByName(project);
  return {
    ...analysis,
    recordings: analysis.recordings.map((old) => ({ ...old, path: recordings.get(old.name)?.path ?? old.path })),
    calls: analysis.calls.map((analysed) => {
      const now = calls.get(analysed.call.id);
      if (now?.recording !== analysed.call.recording) return analysed;
      return { ...analysed, call: { ...analysed.call, label: now.label, covariates: now.covariates } };
    }),
  };
}
