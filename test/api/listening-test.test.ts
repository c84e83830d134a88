import { expect, test } from 'vitest';
import { binomialPValue, drawTrials } from '../../src/api/listening-test.js';
import { trimQuiet } from '../../src/audio/trim.js';
import { createRandom } from '../../src/numerics/random.js';
import { tone } from './sounds.js';

// From R: pbinom(correct - 1, trials, 0.5, lower.tail = FALSE)
test.each([
  [15, 20, 0.020694732666],
  [10, 20, 0.588098526001],
  [26, 40, 0.040345233876],
  [10, 10, 0.0009765625],
  [0, 10, 1],
])('%i right of %i has p = %f', (correct, trials, expected) => {
  expect(binomialPValue(correct, trials)).toBeCloseTo(expected, 10);
});

test('trials are fair tosses, and no call comes twice while others are unheard', () => {
  const trials = drawTrials(4000, 2500, 2500, createRandom(1));
  expect(Math.abs(trials.filter(({ synthetic }) => synthetic).length - 2000)).toBeLessThan(100);
  expect(new Set(trials.map(({ synthetic, index }) => `${synthetic} ${index}`)).size).toBe(4000);
});

test('the quiet around a call leaves no clue in its length', () => {
  const padded = (before, after) => ({
    sampleRate: 8000,
    samples: Float32Array.of(...new Float32Array(before), ...tone(1000, 8000, 800), ...new Float32Array(after)),
  });
  expect(trimQuiet(padded(100, 100))).toEqual(trimQuiet(padded(3000, 500)));
  expect(trimQuiet({ sampleRate: 8000, samples: new Float32Array(10) }).samples).toHaveLength(10);
});
