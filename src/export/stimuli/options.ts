// What a set of playback stimuli may be. The app and the command line both check by this.
import { checkLimits, type Limit } from '../../core/limits.js';
import type { PathOptions } from '../path.js';

export interface Presentation {
  /** The root mean square of each call over the middle 90% of its energy, in decibels from full scale. */
  readonly levelDb: number;
  /** The fade at each end. */
  readonly rampSeconds: number;
  /** The silence after each call of the playlist. */
  readonly spacingSeconds: number;
  /** How many times the playlist plays each. */
  readonly repeats: number;
  /** Of the playlist's order. */
  readonly seed: number;
}

export const DEFAULT_PRESENTATION: Presentation = {
  levelDb: -20,
  rampSeconds: 0.005,
  spacingSeconds: 2,
  repeats: 3,
  seed: 0,
};

export interface StimulusOptions extends Partial<Presentation> {
  /** Real or synthetic calls, or songs as songs.csv names them. Default: none. */
  readonly ids?: readonly string[];
  /** More songs, each as the ids of its notes. Default: none. */
  readonly songs?: readonly (readonly string[])[];
  /** The notes of a song that are changed, by their ids or their types. Default: all. */
  readonly notes?: readonly string[];
  /** How many of the synthetic calls around each of those real ones to add. Default: 0. */
  readonly around?: number;
  /** The steps of a morph. Default: none. */
  readonly path?: PathOptions;
  /** Each call and song is also made higher, or longer, by each of these percentages. Default: none. */
  readonly pitchPercents?: readonly number[];
  readonly durationPercents?: readonly number[];
  /** Whether to add each real call behind the stimuli, put through the same decoder. Default: true. */
  readonly controls?: boolean;
}

export const STIMULUS_LIMITS = {
  levelDb: { least: -60, most: 0 },
  rampSeconds: { least: 0, most: 0.1 },
  spacingSeconds: { least: 0, most: 600 },
  repeats: { least: 1, most: 1000, whole: true },
  seed: { least: 0, most: 2 ** 32, whole: true },
  around: { least: 0, most: 1000, whole: true },
} as const satisfies Partial<Record<keyof StimulusOptions, Limit>>;

/** From a half to twice. */
export const PERCENT_LIMIT: Limit = { least: -50, most: 100 };

/** Checks the options, and fills in the defaults. */
export function presentationOf(options: StimulusOptions): Presentation {
  checkLimits(options, STIMULUS_LIMITS);
  for (const pitch of options.pitchPercents ?? []) checkLimits({ pitch }, { pitch: PERCENT_LIMIT });
  for (const duration of options.durationPercents ?? []) checkLimits({ duration }, { duration: PERCENT_LIMIT });
  const names = Object.keys(DEFAULT_PRESENTATION) as (keyof Presentation)[];
  return names.reduce((all, name) => ({ ...all, [name]: options[name] ?? all[name] }), DEFAULT_PRESENTATION);
}
