import type { Call, Recording } from '../collection/collection.js';
import type { Problem } from '../core/errors.js';

/** What counts as one call: each `note` or syllable, a `whole` call or song with its short pauses, or each `file`. */
export type Unit = 'note' | 'whole' | 'file';

export interface DetectionOptions {
  /** Default: `note`; but `whole` for clips of one song or call each, and `file` for clips that their call fills. */
  readonly unit?: Unit;
  /** The band to listen in. Default: 500 Hz to 12 kHz, or around a low voice, or from 15 kHz up for bats. */
  readonly lowHz?: number;
  readonly highHz?: number;
  /** How far a call must rise above the noise floor. Default: 8, or down to 5 where even the loudest are faint. */
  readonly thresholdDb?: number;
  /** A sound this much fainter than its neighbours is ignored. Default: 40. */
  readonly rangeDb?: number;
  /** Sounds closer together than this are one call. Default: 0.004 for notes, and `songGapSeconds` for whole calls. */
  readonly gapSeconds?: number;
  /** Notes closer together than this belong to one song. Default: from the pauses between the notes. */
  readonly songGapSeconds?: number;
  /** Default: 0.02 for notes, 0.04 for whole calls. */
  readonly shortestSeconds?: number;
  /** Anything longer is split at its quietest moments. Default: 10, and 120 for `file`. */
  readonly longestSeconds?: number;
  /** Whether to take the near bird alone, or faint and unlike sounds too. Default: `near`, unless a range is given. */
  readonly keep?: 'near' | 'all';
}

export type DetectionSettings = Required<DetectionOptions>;

export interface SimilarOptions {
  /** Take whatever correlates with an example at least this well, from 0 to 1. Default: take what scores over 0.5. */
  readonly similarity?: number;
}

export interface TightenOptions extends DetectionOptions {
  /** Follow a call past the edges of its window, which suits windows cut at fixed times. Default: false. */
  readonly beyondWindow?: boolean;
}

export interface Band {
  readonly lowHz: number;
  readonly highHz: number;
}

export interface Span {
  readonly startSeconds: number;
  readonly endSeconds: number;
}

export interface Stretch extends Span {
  readonly recording: Recording;
}

/** A sound in time and frequency. */
export interface Box extends Band, Span {}

/** Why a sound is not taken for the bird that was being recorded. */
export type Aside = 'faint' | 'unlike';

export interface Find extends Box {
  /** From 0 to 1, and over a half for what is taken. It ranks finds, and is not a probability. */
  readonly score: number;
  readonly aside?: Aside;
  /** Set on a sound that is set aside, though it is nearly as strong as the bird. */
  isLoud?: boolean;
}

export interface FoundCalls {
  readonly calls: readonly Call[];
  readonly problems: readonly Problem[];
}

export interface Detection extends FoundCalls {
  /** What was given, and what was chosen. */
  readonly settings: DetectionSettings;
  /** How many sounds were left out of `calls`, for each reason. */
  readonly asideCounts: Readonly<Record<Aside, number>>;
  /** Those sounds, if they were asked for. */
  readonly setAside: readonly Call[];
}

export interface Preview {
  readonly boxes: readonly Find[];
  readonly setAside: readonly Find[];
  readonly settings: DetectionSettings;
}
