import type { AnalysisSettings, Fingerprint, Overview, Results } from '../analysis/analysis.js';
import { fingerprintOf } from '../analysis/fingerprint.js';
import {
  marksBesides,
  type Call,
  type Collection,
  type Covariates,
  type Mark,
  type Recording,
} from '../collection/collection.js';
import { isSetAside } from '../collection/finding.js';
import type { Problem } from '../core/errors.js';
import type { Design } from '../statistics/types.js';

export interface ProjectRecording extends Recording {
  /** What has been added to the times of its calls, to correct a table made with another decoder. */
  readonly offsetSeconds?: number;
  /** What the user has said of the whole recording. Its calls have these too. */
  readonly covariates?: Covariates;
}

export interface ProjectCall extends Call {
  /** Kept in the table, but left out of the analysis. */
  readonly excluded?: boolean;
  /** Its part in a search by example: `open` until the user has answered. An example counts as accepted. */
  readonly review?: 'open' | 'accepted' | 'rejected';
  /** The rows of tables that it stands for, as they were before any edit. */
  readonly tableRows?: readonly string[];
  /** Analysed although its label is not chosen, since it was given that label after the choice. */
  readonly stillChosen?: boolean;
  /** How far an offset has pushed it past each end of its recording. */
  readonly cutOffSeconds?: { readonly before: number; readonly after: number };
}

/** Where a call was before the user deleted it. */
export type DeletedCall = Pick<
  ProjectCall,
  'recording' | 'startSeconds' | 'endSeconds' | 'lowHz' | 'highHz' | 'tableRows'
>;

/** Everything that the user can edit, and so everything that undo covers. */
export interface Project {
  readonly recordings: readonly ProjectRecording[];
  readonly calls: readonly ProjectCall[];
  readonly deleted?: readonly DeletedCall[];
  readonly problems: readonly Problem[];
  /** The labels of the calls to analyse. Empty means all. */
  readonly labels: readonly string[];
  readonly settings: AnalysisSettings;
  /** Which column is the bird, and what comparisons are adjusted for. */
  readonly design?: Design;
  /** The names that corrected types have had, each present one at its place in the palette. No new type takes one. */
  readonly typeNames?: readonly string[];
  /** Whether it holds the demo's recordings, which no bird made. */
  readonly simulated: boolean;
}

/** A copy of one call, for listening when its recording is away. */
export interface StoredClip {
  readonly key: string;
  readonly sampleRate: number;
  /** The sample value that 32767 stands for. */
  readonly peak: number;
  readonly samples: Int16Array;
}

/** What a `.pipit` file holds. */
export interface SavedProject {
  readonly project: Project;
  readonly results?: Results;
  readonly clips: readonly StoredClip[];
}

export const EMPTY_PROJECT: Project = {
  recordings: [],
  calls: [],
  problems: [],
  labels: [],
  settings: {},
  simulated: false,
};

/** Tells whether the choice of labels takes in a call. */
export function chosenTest({ labels }: Project): (call: ProjectCall) => boolean {
  const wanted = new Set(labels);
  return (call) => wanted.size === 0 || wanted.has(call.label) || call.stillChosen === true;
}

export function callsToAnalyse(project: Project): ProjectCall[] {
  return project.calls.filter(chosenTest(project)).filter((call) => !call.excluded);
}

export function recordingsByName(project: Project): Map<string, ProjectRecording> {
  return new Map(project.recordings.map((recording) => [recording.name, recording]));
}

/** The names of the types that the user has sorted calls into, if any. */
export function namesGiven({ calls, typeNames = [] }: Project): string[] | undefined {
  const names = new Set([...typeNames, ...calls.flatMap(({ sortedAs }) => sortedAs || [])]);
  return names.size > 0 ? [...names] : undefined;
}

/** What was set aside is background, as it is on the command line. */
const marksAround = ({ calls }: Project, analysed: readonly Call[]): Mark[] =>
  analysed.length === calls.length
    ? []
    : marksBesides(
        calls.filter((call) => !isSetAside(call)),
        analysed,
      );

/** What Run analyses. */
export function collectionOf(project: Project): Collection {
  const calls = callsToAnalyse(project).map((call) =>
    Object.assign({}, call, { tableRows: undefined, review: undefined }),
  );
  const origin = { label: project.labels, typeNames: namesGiven(project) };
  return { recordings: project.recordings, calls, problems: [], otherMarks: marksAround(project, calls), origin };
}

/** Which change, if any, has left the results behind. */
export function staleness(project: Project, { madeFrom }: Overview): keyof Fingerprint | undefined {
  const calls = callsToAnalyse(project);
  const now = fingerprintOf({ ...project, calls, otherMarks: marksAround(project, calls) }, project.settings);
  return (['calls', 'settings'] as const).find((part) => now[part] !== madeFrom[part]);
}
