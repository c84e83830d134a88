import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recoverSound } from '../../src/audio/griffin-lim.js';
import { energy } from '../../src/audio/level.js';
import { resample } from '../../src/audio/resample.js';
import { allBins, applyGains, magnitudes, wholePower } from '../../src/audio/stft.js';
import { simulateCall } from '../../src/collection/demo/voice.js';
import { distance } from '../../src/numerics/floats.js';
import { createRandom } from '../../src/numerics/random.js';
import { expectClose, randomFloats } from '../support/floats.js';

const sine = (hz, rate, length) => Float32Array.from({ length }, (_, i) => Math.sin((2 * Math.PI * hz * i) / rate));

test('magnitudes equal the discrete Fourier transform of each windowed frame', () => {
  const samples = randomFloats(100, 1);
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

/** The magnitude of one bin, by the definition. */
function fourier(values, size, bin) {
  const part = (wave) => values.reduce((total, value, i) => total + value * wave((2 * Math.PI * bin * i) / size), 0);
  return Math.hypot(part(Math.cos), part(Math.sin));
}

test('so they do for any size, window, hop, band and stretch of frames', () => {
  const sizes = fc.constantFrom(8, 16, 32, 64, 128, 256);
  const shares = fc.array(
    fc.nat(999).map((value) => value / 1000),
    { minLength: 5, maxLength: 5 },
  );
  fc.assert(
    fc.property(sizes, shares, fc.nat(11), fc.nat(300), (fftSize, [window, hop, low, high, centre], frames, length) => {
      const windowSamples = fftSize - 2 * Math.floor((window * fftSize) / 4);
      const hopSamples = Math.ceil(2 * hop * fftSize) || 1;
      const firstBin = Math.floor((low * fftSize) / 2);
      const bins = Math.ceil((1 - high) * (fftSize / 2 + 1 - firstBin));
      const firstCentre = Math.round((3 * centre - 2) * fftSize);
      const samples = randomFloats(length, frames);
      const wanted = Array.from({ length: frames * bins }, (_, cell) => {
        const start = firstCentre + Math.floor(cell / bins) * hopSamples - windowSamples / 2;
        const tapered = (_, i) => (samples[start + i] ?? 0) * Math.sin((Math.PI * i) / windowSamples) ** 2;
        return fourier(Array.from({ length: windowSamples }, tapered), fftSize, firstBin + (cell % bins));
      });
      expectClose(
        magnitudes(samples, { windowSamples, fftSize, hopSamples }, { firstCentre, frames, firstBin, bins }),
        wanted,
      );
    }),
  );
});

test('a silent frame is exactly silent, however loud the next', () => {
  const samples = randomFloats(64, 0).fill(0, 0, 32);
  const framing = { windowSamples: 16, fftSize: 16, hopSamples: 16 };
  const cells = magnitudes(samples, framing, { firstCentre: 8, frames: 4, ...allBins(framing) });
  expect(Array.from(cells, Boolean)).toEqual([...cells.keys()].map((cell) => cell >= 18));
});

test.each([32, 64, 512, 1024])('the power of a whole sound is that of its transform (size %i)', (fftSize) => {
  const samples = randomFloats(fftSize - 5, fftSize);
  const found = wholePower(samples, fftSize, { firstBin: 3, bins: fftSize / 2 - 2 });
  expectClose(
    found,
    Array.from({ length: fftSize / 2 - 2 }, (_, bin) => fourier(samples, fftSize, 3 + bin) ** 2),
  );
});

test('gains of 0 remove one sine and leave another', () => {
  const [low, high] = [sine(5, 64, 900), sine(20, 64, 900)];
  const framing = { windowSamples: 64, fftSize: 64, hopSamples: 16 };
  const gains = new Float32Array(58 * 33).map((_, cell) => (cell % 33 < 12 ? 0.5 : 0));
  const kept = applyGains(
    low.map((value, i) => 2 * value + high[i]),
    gains,
    framing,
    { firstCentre: 0, frames: 58 },
  );
  expectClose(kept.subarray(64, -64), low.subarray(64, -64));
});

test('gains of 1 return the signal', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 400 }), fc.constantFrom(16, 48, 64), fc.nat(), (length, window, seed) => {
      const samples = randomFloats(length, seed);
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
