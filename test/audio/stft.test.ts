import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recoverSound } from '../../src/audio/griffin-lim.js';
import { energy } from '../../src/audio/level.js';
import { resample } from '../../src/audio/resample.js';
import { allBins, applyGains, magnitudes } from '../../src/audio/stft.js';
import { simulateCall } from '../../src/calls/demo/voice.js';
import { distance } from '../../src/numerics/floats.js';
import { createRandom } from '../../src/numerics/random.js';

const noise = (length, seed) => {
  const random = createRandom(seed);
  return Float32Array.from({ length }, () => random.normal());
};
const sine = (hz, rate, length) => Float32Array.from({ length }, (_, i) => Math.sin((2 * Math.PI * hz * i) / rate));

test('magnitudes equal the discrete Fourier transform of each windowed frame', () => {
  const samples = noise(100, 1);
  const framing = { windowSamples: 24, fftSize: 32, hopSamples: 7 };
  const cells = magnitudes(samples, framing, { firstCentre: -5, frames: 18, firstBin: 3, bins: 14 });
  cells.forEach((cell, at) => {
    let [real, imaginary] = [0, 0];
    for (let i = 0; i < 24; i++) {
      const value = (samples[-5 + 7 * Math.floor(at / 14) - 12 + i] ?? 0) * (0.5 - 0.5 * Math.cos((Math.PI * i) / 12));
      real += value * Math.cos((2 * Math.PI * (3 + (at % 14)) * i) / 32);
      imaginary += value * Math.sin((2 * Math.PI * (3 + (at % 14)) * i) / 32);
    }
    expect(cell).toBeCloseTo(Math.hypot(real, imaginary), 5);
  });
});

test('gains of 1 return the signal', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 400 }), fc.constantFrom(16, 48, 64), fc.nat(), (length, window, seed) => {
      const samples = noise(length, seed);
      const framing = { windowSamples: window, fftSize: 64, hopSamples: window / 4 };
      const frames = Math.ceil(length / framing.hopSamples) + 1;
      const back = applyGains(samples, new Float32Array(frames * 33).fill(1), framing, { firstCentre: 0, frames });
      expect(distance(back, samples)).toBeLessThan(1e-4);
    }),
  );
});

test.each([
  [22_050, 48_000],
  [44_100, 32_000],
  [250_000, 500_000],
])('a sine resampled from %i to %i Hz is the same sine', (from, to) => {
  const result = resample(sine(0.3 * Math.min(from, to), from, 4000), from, to);
  const wanted = sine(0.3 * Math.min(from, to), to, Math.round((4000 * to) / from));
  expect(result.length).toBe(wanted.length);
  expect(distance(result.subarray(200, -200), wanted.subarray(200, -200))).toBeLessThan(0.01);
});

test('resampling removes what the new rate cannot hold', () => {
  expect(energy(resample(sine(15_000, 48_000, 4000), 48_000, 24_000).subarray(100, -100))).toBeLessThan(1e-4);
});

test.each([
  [256, 256, 32],
  [184, 256, 46],
])(
  'phase recovery matches a real spectrogram (window %i, transform %i, hop %i)',
  (windowSamples, fftSize, hopSamples) => {
    const framing = { windowSamples, fftSize, hopSamples };
    const samples = new Float32Array(5500);
    samples.set(simulateCall({ pitchHz: 6000, durationSeconds: 0.15, buzz: 0.05 }, createRandom(0)), 300);
    const span = { firstCentre: 0, frames: Math.floor(5500 / hopSamples), ...allBins(framing) };
    const wanted = magnitudes(samples, framing, span);
    const made = magnitudes(recoverSound(wanted, framing, createRandom(0)), framing, span);
    expect(20 * Math.log10(distance(made, wanted) / Math.sqrt(energy(wanted)))).toBeLessThan(-30);
  },
);
