// What the API sends to the renderer, which imports these types and nothing else of the library.
import type { Analysis, AnalysisSettings, Fingerprint } from '../analysis/analysis.js';
import type { TableQuestion } from '../collection/questions.js';
import type { Problem } from '../core/errors.js';
import type { Progress } from '../core/tasks.js';
import type { Method } from '../manifold/types.js';
import type { Project, ProjectCall, ProjectRecording } from '../project/project.js';
import type { Recoverable } from '../project/recovery.js';

export type { AnalysisSettings, Problem, ProjectCall, ProjectRecording, TableQuestion };
export type { Box, Edit } from '../project/edits.js';

export interface JobView extends Progress {
  readonly id: number;
  readonly title: string;
  readonly cancellable: boolean;
  readonly state: 'running' | 'done' | 'failed' | 'cancelled';
  /** What came of it, or why it failed. */
  readonly message?: string;
  /** About tables that an import held back. */
  readonly questions?: readonly TableQuestion[];
}

export interface Status {
  readonly title: string;
  readonly path?: string;
  readonly unsaved: boolean;
  /** Each of these changes when the project or the results do, and only then. */
  readonly projectRevision: number;
  readonly resultsRevision?: number;
  /** Changes when a model of the same results gets further. */
  readonly modelsRevision?: number;
  /** Changes when calls move from one type to another. */
  readonly typesRevision?: number;
  readonly stale?: keyof Fingerprint;
  readonly undo?: string;
  readonly redo?: string;
  /** Names of the recordings that are not where they were. */
  readonly missing: readonly string[];
  /** Why the copy for crash recovery could not be written. */
  readonly recoveryFailure?: string;
  /** Those running, and the last few that ended. */
  readonly jobs: readonly JobView[];
}

export type ProjectView = Project;

export interface StartView {
  readonly version: string;
  readonly recent: readonly string[];
  readonly recoverable: readonly Recoverable[];
}

type AnalysedCall = Analysis['calls'][number];

/** What comes from a call's model is absent until that has come so far. */
export type ResultCall = Pick<AnalysedCall, 'snrDb' | 'clipped' | 'damaged'> &
  Partial<
    Pick<
      AnalysedCall,
      'part' | 'outlier' | 'uncertainty' | 'removedFraction' | 'borrowedFraction' | 'overlapped' | 'unusual'
    >
  > & {
    readonly id: string;
    /** Into `ResultsView.types`. */
    readonly type: number;
  };

export interface TypeView extends Partial<Pick<ResultsView, 'axes' | 'explainedVariance'>> {
  /** Empty for the unsorted calls. */
  readonly name: string;
  readonly size: number;
  readonly grid: Analysis['grid'];
  /** Changes whenever its real calls would look or sound different. */
  readonly version: string;
}

export interface ResultsView extends Pick<
  Analysis,
  'settings' | 'grid' | 'explainedVariance' | 'parts' | 'syntheticQuality' | 'warnings' | 'problems'
> {
  readonly method: Method;
  /** False while some calls have yet to be denoised, or to get their synthetic calls. */
  readonly finished: boolean;
  /** So many of the last calls came with the latest addition. */
  readonly newCalls?: number;
  /** The types' names, each at its place in the palette. A place that no type has is empty. */
  readonly palette: readonly string[];
  readonly calls: readonly ResultCall[];
  readonly types: readonly TypeView[];
  readonly syntheticCount: number;
  /** How many axes of each kind the map can show. */
  readonly axes: Readonly<Record<Space, number>>;
}

export type Space = 'neighbours' | 'pca' | 'diffusion';

export interface Place {
  readonly neighbours: readonly number[];
  readonly pca: readonly number[];
  readonly diffusion: readonly number[];
}

export interface SyntheticView {
  readonly index: number;
  readonly id: string;
  readonly nearest: number;
  readonly nearestDistance: number;
  readonly uncertainty: number;
}

export interface CallDetail {
  readonly similar: readonly { readonly index: number; readonly distance: number }[];
  readonly synthetic: readonly SyntheticView[];
}

export interface MorphView {
  /** The real calls that the path passes. */
  readonly calls: readonly number[];
  readonly gaps: readonly { readonly from: number; readonly to: number }[];
  /** Evenly spaced from one end to the other. */
  readonly places: readonly Place[];
}

// Numbers travel as the bytes of a Float32Array, with one of these as JSON in the `Pipit-Details` header.

/** Linear magnitudes, frame by frame. The bounds are the outer edges of the cells. */
export interface SpectrogramDetails {
  readonly frames: number;
  readonly bins: number;
  readonly seconds: number;
  readonly lowHz: number;
  readonly highHz: number;
}

/** For each column its lowest and highest sample, then for each column the level of each bin in dB of full scale. */
export interface TileDetails {
  readonly columns: number;
  readonly bins: number;
}

export interface SoundDetails {
  readonly sampleRate: number;
  /** How many times slower than life it is. More than was asked for where the sound is too high to hear. */
  readonly slowdown: number;
  /** What brings it to the common loudness. */
  readonly gain: number;
}

/** x and y of the originals, the denoised and the synthetic calls, then the call each synthetic was made around. */
export interface PointDetails {
  readonly calls: number;
  readonly synthetic: number;
}

export interface Levels {
  readonly floorDb: number;
  readonly peakDb: number;
}

export interface ListeningScore {
  readonly correct: number;
  readonly pValue: number;
  readonly trials: readonly { readonly synthetic: boolean; readonly correct: boolean; readonly id: string }[];
}
