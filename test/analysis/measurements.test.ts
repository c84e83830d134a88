import fc from 'fast-check';
import { expect, test } from 'vitest';
import { measure } from '../../src/analysis/measurements/measure.js';
import { magnitudes } from '../../src/audio/stft.js';
import { createRandom } from '../../src/numerics/random.js';

const RATE = 32_000;
/** 8 ms windows, and bins of 125 Hz from 1 to 10 kHz. */
const BAND = { sampleRate: RATE, windowSamples: 256, fftSize: 256, firstBin: 8, bins: 73 };

/** A sweep of amplitude 1 in the middle of white noise. */
function measured({
  fromHz,
  toHz = fromHz,
  seconds = 0.1,
  window = 0.2,
  noise = 0,
  seed = 0,
  extra = () => 0,
  rate = RATE,
}) {
  const random = createRandom(seed);
  const samples = new Float32Array(Math.round(window * rate)).map((_, i) => {
    const t = i / rate - (window - seconds) / 2;
    const call =
      t >= 0 && t < seconds ? Math.sin(2 * Math.PI * t * (fromHz + ((toHz - fromHz) * t) / (2 * seconds))) : 0;
    return call + noise * random.normal() + extra(t);
  });
  // A Hann window's squares add up to three eighths of its length.
  return measure({ sampleRate: rate, samples }, BAND, new Float32Array(129).fill(noise ** 2 * 96));
}

const near = (value, within) => ({
  asymmetricMatch: (other) => Math.abs(other - value) <= within,
  toString: () => `${value} ± ${within}`,
});

test('a tone is measured far more finely than the bins, wherever it lies between them', () => {
  fc.assert(
    fc.property(fc.integer({ min: 2000, max: 9000 }), fc.integer({ min: 40, max: 150 }), (hz, milliseconds) => {
      // Whole cycles, since a click at one end only would be a real slope.
      const seconds = Math.round((hz * milliseconds) / 1000) / hz;
      expect(measured({ fromHz: hz, seconds })).toMatchObject({
        duration_s: near(seconds, 0.001),
        duration_90_s: near(0.9 * seconds, 0.0005),
        peak_freq_hz: near(hz, 4),
        // Abrupt ends spread some power to both sides, and the band cuts that off unevenly.
        centroid_hz: near(hz, 8),
        bandwidth_hz: near(0, 60),
        slope_hz_per_s: near(0, 200),
      });
    }),
  );
});

test.each([
  [3000, 7000, RATE],
  [7000, 3000, RATE],
  [3000, 7000, 44_100],
])('a sweep from %d to %d Hz, recorded at %d Hz', (fromHz, toHz, rate) => {
  expect(measured({ fromHz, toHz, rate })).toMatchObject({
    freq_5_hz: near(3200, 20),
    freq_95_hz: near(6800, 20),
    bandwidth_hz: near(3600, 40),
    centroid_hz: near(5000, 5),
    slope_hz_per_s: near((toHz - fromHz) / 0.1, 400),
    // Even over 32 bins.
    entropy_bits: near(5, 0.15),
  });
});

test('a tone on a bin has the entropy of a Hann window’s three bins', () => {
  const shares = [1 / 6, 2 / 3, 1 / 6];
  const bits = -shares.reduce((total, share) => total + share * Math.log2(share), 0);
  expect(measured({ fromHz: 4000, seconds: 0.9, window: 1 }).entropy_bits).toEqual(near(bits, 0.05));
});

test('noise as strong as the call, in a window twenty times as long, changes little', () => {
  for (let seed = 0; seed < 8; seed++)
    expect(measured({ fromHz: 3000, toHz: 7000, window: 2, noise: Math.SQRT1_2, seed })).toMatchObject({
      duration_s: near(0.1, 0.01),
      freq_5_hz: near(3200, 100),
      freq_95_hz: near(6800, 100),
      centroid_hz: near(5000, 150),
      slope_hz_per_s: near(40_000, 1500),
    });
});

test('loud sound outside the band, and a faint chirp after the call, are passed over', () => {
  const extra = (t) =>
    2 * Math.sin(2 * Math.PI * 200 * t) * Math.sin(Math.PI * (t + 0.45)) +
    (t > 0.3 && t < 0.305 ? 0.3 * Math.sin(2 * Math.PI * 4000 * t) : 0);
  expect(measured({ fromHz: 4000, window: 1, noise: 0.02, extra })).toMatchObject({
    duration_s: near(0.1, 0.002),
    centroid_hz: near(4000, 10),
  });
});

test('noise alone and silence give nothing', () => {
  for (let seed = 0; seed < 8; seed++) expect(measured({ fromHz: 0, window: 2, noise: 1, seed })).toBeUndefined();
  expect(measured({ fromHz: 0 })).toBeUndefined();
});

/** A sweep from 3 to 6 kHz, over a sound that the background holds too. */
function measuredOver(steady, { fromHz = 3000, toHz = 6000 } = {}) {
  const random = createRandom(1);
  const background = new Float32Array(RATE).map((_, i) => 0.003 * random.normal() + steady(i / RATE));
  const cells = magnitudes(
    background,
    { ...BAND, hopSamples: 256 },
    { firstCentre: 128, frames: 90, firstBin: 0, bins: 129 },
  );
  const noise = new Float32Array(129);
  cells.forEach((cell, i) => (noise[i % 129] += cell ** 2 / 90));
  const samples = background.slice(-0.12 * RATE).map((sample, i) => {
    const t = i / RATE - 0.01;
    const envelope = t >= 0 && t < 0.1 ? Math.sin((Math.PI * t) / 0.1) : 0;
    return sample + 0.1 * envelope * Math.sin(2 * Math.PI * t * (fromHz + (toHz - fromHz) * 5 * t));
  });
  return measure({ sampleRate: RATE, samples, padding: [320, 320] }, BAND, noise);
}
const tone = (hz, amplitude) => (t) => amplitude * Math.sin(2 * Math.PI * hz * t + 1);

test('a steady tone, in the call’s path or beside it, changes no measurement', () => {
  const clean = measuredOver(() => 0);
  fc.assert(
    fc.property(fc.integer({ min: 1500, max: 9000 }), fc.constantFrom(0.01, 0.1, 0.5), (hz, amplitude) => {
      expect(measuredOver((t) => tone(hz, amplitude)(t) + tone(9700, 0.05)(t))).toMatchObject({
        peak_freq_hz: near(clean.peak_freq_hz, 130),
        centroid_hz: near(clean.centroid_hz, 30),
        bandwidth_hz: near(clean.bandwidth_hz, 60),
        duration_90_s: near(clean.duration_90_s, 0.002),
      });
    }),
    { numRuns: 40 },
  );
});

test('nor does one that wavers become the peak, or take a whistle beside it away', () => {
  const wavering = (t) => 0.2 * Math.sin(2 * Math.PI * 5400 * t + 4 * Math.sin(2 * Math.PI * 17 * t));
  expect(measuredOver(wavering).peak_freq_hz).toEqual(near(4500, 130));
  const whistle = measuredOver(tone(4100, 0.03), { fromHz: 4000, toHz: 4000 });
  expect(whistle).toMatchObject({ peak_freq_hz: near(4000, 15), duration_90_s: near(0.06, 0.004) });
});
