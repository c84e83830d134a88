// Gives stimuli their ramps and one level, and lays them out in a playlist.
import { amplify, energy, fade, peak } from '../../audio/level.js';
import { energySpan, trimQuiet } from '../../audio/trim.js';
import type { Sound } from '../../audio/types.js';
import { InputError } from '../../core/errors.js';
import { createRandom, permutation } from '../../numerics/random.js';
import { sum } from '../../numerics/summary.js';
import type { Presentation } from './options.js';

const HIGHEST_PEAK = 0.98;
/** Over an hour at 48 kHz, and 400 MB of file. */
const MOST_SAMPLES = 2e8;

/** The quiet is trimmed to the length of the ramp, so that the ramp spares the call's own onset where there is room. */
function rampedAtFullLevel(sound: Sound, rampSeconds: number): Sound {
  const { samples, sampleRate } = trimQuiet(sound, rampSeconds);
  const ramp = Math.min(Math.round(rampSeconds * sampleRate), samples.length / 2);
  const { start, end } = energySpan(fade(samples, ramp, ramp), 0.05);
  const middle = samples.subarray(start, end);
  return { sampleRate, samples: amplify(samples, Math.sqrt(middle.length / (energy(middle) || 1))) };
}

/** All at one level. That is lower than asked for if any of them would clip. */
export function matched(sounds: readonly Sound[], wanted: Presentation): { sounds: Sound[]; levelDb: number } {
  const ramped = sounds.map((sound) => rampedAtFullLevel(sound, wanted.rampSeconds));
  const highest = Math.max(...ramped.map(({ samples }) => peak(samples)));
  const levelDb = Math.min(wanted.levelDb, Math.floor(200 * Math.log10(HIGHEST_PEAK / highest)) / 10);
  for (const { samples } of ramped) amplify(samples, 10 ** (levelDb / 20));
  return { sounds: ramped, levelDb };
}

export interface Played {
  readonly stimulus: number;
  /** From 1. */
  readonly repeat: number;
  readonly startSeconds: number;
  readonly endSeconds: number;
}

/** Each repeat plays every sound once, in a new order, and never starts with the one that was just played. */
export function playlistOf(
  sounds: readonly Sound[],
  { spacingSeconds, repeats, seed }: Presentation,
): { sound: Sound; played: Played[] } {
  const { sampleRate } = sounds[0];
  const spacing = Math.round(spacingSeconds * sampleRate);
  const length = repeats * sum(sounds.map(({ samples }) => samples.length + spacing));
  const minutes = (samples: number): number => Math.floor(samples / sampleRate / 60);
  if (length > MOST_SAMPLES)
    throw new InputError(
      `The playlist would last ${minutes(length)} minutes, and at ${sampleRate} Hz the limit is ${minutes(MOST_SAMPLES)}. Use fewer stimuli or repeats, or less spacing.`,
    );
  const [samples, played, random] = [new Float32Array(length), new Array<Played>(), createRandom(seed)];
  for (let repeat = 1, start = 0; repeat <= repeats; repeat++) {
    let order = permutation(sounds.length, random);
    while (sounds.length > 1 && order[0] === played.at(-1)?.stimulus) order = permutation(sounds.length, random);
    for (const stimulus of order) {
      const end = start + sounds[stimulus].samples.length;
      samples.set(sounds[stimulus].samples, start);
      played.push({ stimulus, repeat, startSeconds: start / sampleRate, endSeconds: end / sampleRate });
      start = end + spacing;
    }
  }
  return { sound: { sampleRate, samples }, played };
}
