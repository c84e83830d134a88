import { InputError } from '../../core/errors.js';
import type { Span } from '../types.js';

/** Text that a recorder left in the file. */
export interface Tags {
  readonly comment?: string;
  readonly guano?: string;
  readonly wamd?: Buffer;
  /** From a broadcast WAV's `bext` chunk. */
  readonly originator?: string;
  readonly originated?: string;
}

/** What each format provides. `openAudio` adds the metadata and the zeros outside the recording. */
export interface Decoder {
  readonly format: string;
  readonly sampleRate: number;
  readonly channels: number;
  readonly frames: number;
  readonly warnings: readonly string[];
  readonly tags?: Tags;
  readonly isLossy?: boolean;
  /** Fills `output`, which holds zeros and lies wholly inside the recording. */
  read(startFrame: number, channel: number, output: Float32Array): void | Promise<void>;
  /** What a quick pass finds to be damaged. Without `damageIn`, that is all there is to find. */
  surveyDamage?(): Span[] | Promise<Span[]>;
  damageIn?(span: Span): Span[] | Promise<Span[]>;
}

export const AUDIO_LIMITS = { lowestRateHz: 1_000, highestRateHz: 2_000_000, channels: 64, hours: 168 } as const;

/** To be called before anything is sized by a header's numbers. */
export function checkLayout(path: string, sampleRate: number, channels: number): void {
  const { lowestRateHz, highestRateHz } = AUDIO_LIMITS;
  if (!(sampleRate >= lowestRateHz && sampleRate <= highestRateHz)) {
    throw new InputError(
      `${path}: its header gives a sample rate of ${sampleRate} Hz. Pipit reads ${lowestRateHz} to ${highestRateHz} Hz.`,
    );
  }
  if (!(channels >= 1 && channels <= AUDIO_LIMITS.channels)) {
    throw new InputError(`${path}: its header gives ${channels} channels. Pipit reads 1 to ${AUDIO_LIMITS.channels}.`);
  }
}

export function damaged(path: string, cause: string): InputError {
  return new InputError(`${path}: the file is damaged: ${cause}.`);
}

export const CUT_OFF = 'The recording was cut off before its stated end. It is read as far as it goes.';

/** Copies the part of `block` that falls within `output`. Both are placed by their first frame in the recording. */
export function copyOverlap(block: Float32Array, blockStart: number, output: Float32Array, outputStart: number): void {
  const from = Math.max(0, outputStart - blockStart);
  const to = Math.min(block.length, outputStart + output.length - blockStart);
  if (to > from) output.set(block.subarray(from, to), blockStart + from - outputStart);
}

/** The last index of an ascending list whose value is at most `value`, or 0. */
export function lastAtOrBefore(ascending: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = ascending.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
