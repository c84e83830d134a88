import type { Problem } from '../../core/errors.js';
import type { Call, Recording } from '../collection.js';

/** What counts as one call: each `note` or syllable, a `whole` call or song with its short pauses, or each `file`. */
export type Unit = 'note' | 'whole' | 'file';

export interface DetectionOptions {
  /**
   * Default: `note` where sounds end sharply, as in a sound booth; `whole` where they echo, as outdoors; and `file`
   * for short clips with no quiet in them.
   */
  readonly unit?: Unit;
  /** The band to listen in. Default: 500 Hz to 12 kHz, or from 15 kHz up in recordings made at 200 kHz or more. */
  readonly lowHz?: number;
  readonly highHz?: number;
  /** How far a call must rise above the noise floor. Default: 10 for notes, 8 for whole calls. */
  readonly thresholdDb?: number;
  /** A sound this much fainter than its neighbours is background. Default: 40 for notes, 12 for whole calls. */
  readonly rangeDb?: number;
  /** Sounds closer together than this are one call. Default: 0.004 for notes, 0.12 for whole calls. */
  readonly gapSeconds?: number;
  /** Default: 0.02 for notes, 0.04 for whole calls. */
  readonly shortestSeconds?: number;
  /** Anything longer is split at its quietest moments. Default: 10. */
  readonly longestSeconds?: number;
}

export type DetectionSettings = Required<DetectionOptions>;

export interface SimilarOptions {
  /** The least correlation with an example, from 0 to 1. Default: the valley among the scores, from 0.6 to 0.85. */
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

export interface Stretch {
  readonly recording: Recording;
  readonly startSeconds: number;
  readonly endSeconds: number;
}

/** A sound in time and frequency. */
export interface Box extends Band {
  readonly startSeconds: number;
  readonly endSeconds: number;
}

export interface FoundCalls {
  readonly calls: readonly Call[];
  readonly problems: readonly Problem[];
}

export interface Detection extends FoundCalls {
  /** What was given, and what was chosen. */
  readonly settings: DetectionSettings;
}

export interface Preview {
  readonly boxes: readonly Box[];
  readonly settings: DetectionSettings;
}
