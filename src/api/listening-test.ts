import { permutation, type Random } from '../numerics/random.js';

export interface Trial {
  readonly synthetic: boolean;
  /** Into the analysis's calls, or its synthetic calls. */
  readonly index: number;
}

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
