import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bend } from '../../src/audio/bend.js';
import { energy } from '../../src/audio/level.js';
import { withScratch } from '../../src/numerics/workspace.js';
import { randomFloats } from '../support/floats.js';

const HOP = 64;

function bent(samples, stretch, ratio) {
  const places = Array.from({ length: Math.ceil((stretch * samples.length) / HOP) + 1 }, (_, i) => (i * HOP) / stretch);
  return withScratch(() =>
    bend(samples, { hopSamples: HOP, places, pitches: places.map(() => Math.log(ratio)) }).slice(),
  );
}

/** The amplitude at one frequency, in turns per sample. */
function amplitudeAt(samples, frequency) {
  const sums = [Math.cos, Math.sin].map((wave) =>
    samples.reduce(
      (total, sample, i) =>
        total + sample * wave(2 * Math.PI * frequency * i) * Math.sin((Math.PI * i) / samples.length) ** 2,
      0,
    ),
  );
  return (4 * Math.hypot(...sums)) / samples.length;
}

test('with nothing to change, the sound is itself', () => {
  const samples = randomFloats(20 * HOP, 0);
  bent(samples, 1, 1).forEach((sample, i) => expect(sample).toBeCloseTo(samples[i], 6));
});

test('each harmonic keeps its strength at its new pitch, however the length changes', () => {
  const ratio = fc.double({ min: 0.7, max: 1.4, noNaN: true });
  fc.assert(
    fc.property(fc.double({ min: 0.02, max: 0.08, noNaN: true }), ratio, ratio, (frequency, stretch, higher) => {
      const strengths = [1, 0.5, 0.25];
      const samples = new Float32Array(5000).map((_, i) =>
        strengths.reduce(
          (total, strength, h) => total + strength * Math.sin(2 * Math.PI * (h + 1) * frequency * i + h),
          0,
        ),
      );
      const middle = bent(samples, stretch, higher).subarray(500, 3000);
      strengths.forEach((strength, h) =>
        expect(amplitudeAt(middle, (h + 1) * frequency * higher)).toBeCloseTo(strength, 1),
      );
    }),
    { numRuns: 30 },
  );
});

test.each([0.5, 0.9, 1.1, 2])('a burst of noise moves with a stretch of %f, and keeps its level', (stretch) => {
  const samples = new Float32Array(9000);
  samples.set(randomFloats(3000, 1), 3000);
  const result = bent(samples, stretch, 1);
  const ends = [
    result.findIndex((sample) => Math.abs(sample) > 0.1),
    result.findLastIndex((sample) => Math.abs(sample) > 0.1),
  ];
  ends.forEach((end, i) =>
    expect(Math.abs(end - stretch * 3000 * (i + 1))).toBeLessThan(3 * HOP * Math.max(stretch, 1)),
  );
  const inside = result.subarray(stretch * 3400, stretch * 5600);
  expect(Math.abs(energy(inside) / inside.length / (energy(samples) / 3000) - 1)).toBeLessThan(0.1);
});

test('a tone that is raised past the Nyquist frequency does not fold back', () => {
  const samples = new Float32Array(4000).map((_, i) => Math.sin(2 * Math.PI * 0.45 * i));
  expect(energy(bent(samples, 1, 1.4).subarray(500, 3500))).toBeLessThan(1e-4 * energy(samples));
});
