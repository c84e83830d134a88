import type { Sound } from '../audio/types.js';
import { permutation, type Random } from '../numerics/random.js';

export interface Trial {
  readonly synthetic: boolean;
  /** Into the analysis's calls, or its synthetic calls. */
  readonly index: number;
}

/** The share of the energy that trimming may take from each end. */
const TRIMMED_ENERGY = 0.001;
const MARGIN_SECONDS = 0.005;

/** Each trial is its own toss of a coin, so a guesser's score is exactly binomial. Calls repeat only once all are used. */
export function drawTrials(count: number, realCalls: number, syntheticCalls: number, random: Random): Trial[] {
  const orders = [permutation(realCalls, random), permutation(syntheticCalls, random)];
  const used = [0, 0];
  return Array.from({ length: count }, () => {
    const kind = random.below(2);
    return { synthetic: kind === 1, index: orders[kind][used[kind]++ % orders[kind].length] };
  });
}

/** The chance of at least `correct` right answers in `trials` guesses: the one-sided exact binomial test. */
export function binomialPValue(correct: number, trials: number): number {
  let probability = 0.5 ** trials;
  let tail = 0;
  for (let right = trials; right >= correct; right--) {
    tail += probability;
    probability *= right / (trials - right + 1);
  }
  return Math.min(1, tail);
}

/** Real and synthetic clips have different amounts of quiet around the call, which would give the answer away. */
export function trimQuiet({ samples, sampleRate }: Sound): Sound {
  const limit = TRIMMED_ENERGY * samples.reduce((total, value) => total + value ** 2, 0);
  let [start, end] = [0, samples.length];
  for (let energy = 0; (energy += samples[start] ** 2) < limit;) start++;
  for (let energy = 0; (energy += samples[end - 1] ** 2) < limit;) end--;
  const margin = Math.round(MARGIN_SECONDS * sampleRate);
  return { sampleRate, samples: samples.slice(Math.max(0, start - margin), end + margin) };
}
