import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clipMagnitudes } from '../../src/analysis/common/wiener.js';
import { alignedCentres } from '../../src/analysis/registration/align.js';
import { register } from '../../src/analysis/registration/register.js';
import { applyWarp } from '../../src/analysis/registration/warp.js';
import { lookAtCalls } from '../../src/analysis/likeness/look.js';
import { unitSpectrogramOf } from '../../src/analysis/spectrograms/spectrogram.js';
import { normalise } from '../../src/audio/level.js';
import { simulateCall } from '../../src/collection/demo/voice.js';
import { dot } from '../../src/numerics/floats.js';
import { fromRows } from '../../src/numerics/matrix.js';
import { createRandom } from '../../src/numerics/random.js';
import { median } from '../../src/numerics/summary.js';
import { withScratch } from '../../src/numerics/workspace.js';
import { inline } from '../support/calls.js';

const band = { sampleRate: 32_000, windowSamples: 192, fftSize: 256, firstBin: 12, bins: 60 };
const ratio = (most) => fc.double({ min: 1 / most, max: most, noNaN: true });

function unit(voice, delay) {
  const call = simulateCall(voice, createRandom(0));
  const samples = new Float32Array(delay + call.length + 200);
  samples.set(call, delay);
  return unitSpectrogramOf(
    withScratch(() => clipMagnitudes(samples, band, band).slice()),
    band,
  );
}

test('registration finds a planted delay, stretch and change of pitch, in short and long calls', () => {
  fc.assert(
    fc.property(fc.constantFrom(0.1, 0.6), ratio(1.5), ratio(1.3), fc.nat(3000), (seconds, stretch, pitch, delay) => {
      const target = unit({ pitchHz: 5000, durationSeconds: seconds, buzz: 0.04 }, 200);
      const source = unit({ pitchHz: 5000 * pitch, durationSeconds: seconds * stretch, buzz: 0.04 }, delay);
      const warp = register(target, source);
      expect(dot(normalise(applyWarp(source, warp)), target.cells)).toBeGreaterThan(0.95);
      expect(Math.abs(median(warp.pitches) - Math.log(pitch))).toBeLessThan(0.015);
    }),
  );
});

test('so it does in a call long enough to be pooled twice', () => {
  const target = unit({ pitchHz: 5000, durationSeconds: 4, buzz: 0.04 }, 200);
  const source = unit({ pitchHz: 5500, durationSeconds: 4.6, buzz: 0.04 }, 2500);
  expect(target.frames).toBeGreaterThan(128 * 16);
  const warp = register(target, source);
  expect(dot(normalise(applyWarp(source, warp)), target.cells)).toBeGreaterThan(0.95);
  expect(Math.abs(median(warp.pitches) - Math.log(1.1))).toBeLessThan(0.015);
});

test('trills of different lengths are aligned note on note', async () => {
  const note = simulateCall({ pitchHz: 5000, durationSeconds: 0.015, buzz: 0 }, createRandom(0));
  const periodFrames = 20;
  const clips = [9, 10, 11, 12, 10, 9, 12, 11].map((notes) => {
    const samples = new Float32Array(13 * periodFrames * 48);
    for (let i = 0; i < notes; i++) samples.set(note, 200 + i * periodFrames * 48);
    return { sampleRate: 32_000, samples, padding: [0, 0], noise: new Float32Array(129).fill(1e-6) };
  });
  const trills = (
    await lookAtCalls(
      clips,
      band,
      inline,
      clips.map(() => false),
    )
  ).map(({ picture }) => picture);
  const seconds = await alignedCentres(trills, fromRows(trills.map(({ spread }) => [spread])), inline);
  const centres = seconds.map((centre) => centre / trills[0].frameSeconds);
  const offBeat = (centre, first) =>
    Math.abs(((centre - first + 10.5 * periodFrames) % periodFrames) - periodFrames / 2);
  expect(offBeat(trills[1].centre, trills[0].centre)).toBeGreaterThan(9);
  for (const centre of centres) expect(offBeat(centre, centres[0])).toBeLessThan(1.5);
});
