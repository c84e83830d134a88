import type { Problem } from '../../core/errors.js';
import type { Call, Recording } from '../collection.js';

/** Whatever is left out is chosen from the recordings. */
export interface DetectionOptions {
  /** The band to listen in. */
  readonly lowHz?: number;
  readonly highHz?: number;
  /** How far a call must rise above the noise floor. */
  readonly thresholdDb?: number;
  /** Sounds closer together than this are one call. */
  readonly gapSeconds?: number;
  readonly shortestSeconds?: number;
  readonly longestSeconds?: number;
}

export type DetectionSettings = Required<DetectionOptions>;

export interface SimilarOptions {
  /** The least correlation with an example, from 0 to 1. Default: chosen from the scores. */
  readonly similarity?: number;
}

export interface Stretch {
  readonly recording: Recording;
  readonly startSeconds: number;
  readonly endSeconds: number;
}

/** A sound in time and frequency. */
export interface Box {
  readonly startSeconds: number;
  readonly endSeconds: number;
  readonly lowHz: number;
  readonly highHz: number;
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
