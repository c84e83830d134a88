import type { AudioInfo } from '../audio/types.js';
import type { Problem } from '../core/errors.js';

export type Covariates = Readonly<Record<string, string>>;

export interface Recording {
  /** Unique in its collection, and what tables call it: the path from the folder that was opened, with `/`. */
  readonly name: string;
  /** Absolute. */
  readonly path: string;
  readonly info: AudioInfo;
  /** The channel to analyse; 0 is the first. */
  readonly channel: number;
}

/** A pitch contour as the user left it: evenly spaced frequencies, with 0 where there is none. */
export interface DrawnContour {
  /** The time of the first, counted in the recording. */
  readonly startSeconds: number;
  readonly stepSeconds: number;
  readonly hz: readonly number[];
}

/** One marked call. Its times are the recording's own, with any offset of the table already applied. */
export interface Call {
  /** Unique in its collection, and safe as a file name. */
  readonly id: string;
  /** A recording's `name`. */
  readonly recording: string;
  readonly startSeconds: number;
  readonly endSeconds: number;
  readonly lowHz?: number;
  readonly highHz?: number;
  /** Where it differs from the recording's. */
  readonly channel?: number;
  /** Empty where there is none. */
  readonly label: string;
  /** Set where the label was given on the map or in Types. A test of such labels is circular. */
  readonly labelledOn?: 'map' | 'types';
  /** The type that the user has put it in. Empty for unsorted, and absent where it is for Pipit to say. */
  readonly sortedAs?: string;
  /** Present where the user has corrected its pitch contour. */
  readonly contour?: DrawnContour;
  /** From its table, a joined sheet and its recording's metadata. */
  readonly covariates: Covariates;
}

/** The covariates that all these calls agree on. */
export function commonCovariates(calls: readonly Pick<Call, 'covariates'>[]): Covariates {
  const entries = Object.entries(calls[0].covariates);
  return Object.fromEntries(entries.filter(([name, value]) => calls.every((call) => call.covariates[name] === value)));
}

export type Mark = Pick<Call, 'recording' | 'startSeconds' | 'endSeconds'>;

/** The marks that are left when only some calls are kept. */
export function marksBesides(all: readonly Call[], kept: readonly Call[]): Mark[] {
  const ids = new Set(kept.map(({ id }) => id));
  return all
    .filter(({ id }) => !ids.has(id))
    .map(({ recording, startSeconds, endSeconds }) => ({ recording, startSeconds, endSeconds }));
}

/** A recording that gave no call to analyse. */
export interface EmptyRecording {
  readonly name: string;
  readonly covariates: Covariates;
}

export interface Collection {
  readonly recordings: readonly Recording[];
  readonly calls: readonly Call[];
  readonly problems: readonly Problem[];
  /** Calls that are marked but not analysed, such as those with another label. They are no part of the background. */
  readonly otherMarks?: readonly Mark[];
  /** The calls that a choice of labels left out. They still say where and when their recordings were made. */
  readonly passedOver?: readonly Call[];
  /** How the calls were chosen, kept for the record. */
  readonly origin?: {
    readonly label?: readonly string[];
    readonly detection?: object;
    readonly minConfidence?: number;
    /** The user's names for types, also those whose calls are not in this collection. No new type takes one. */
    readonly typeNames?: readonly string[];
    /** Given where names are predicted, since nobody was heard in these. */
    readonly emptyRecordings?: readonly EmptyRecording[];
  };
}
