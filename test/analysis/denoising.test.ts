import { expect, test } from 'vitest';
import { analyse } from '../../src/analysis/analyse.js';
import { clipOf, shapeOnGrid, soundOf } from '../../src/analysis/common/clip.js';
import { measureMargins, noiseFromClip } from '../../src/analysis/cutting/noise.js';
import { denoiseCalls } from '../../src/analysis/denoising/denoise.js';
import { denoiseSome } from '../../src/analysis/denoising/denoise-model.js';
import { madeCalls } from '../../src/analysis/made-calls.js';
import { filterCalls } from '../../src/analysis/spectrograms/filter-calls.js';
import { energy, peak } from '../../src/audio/level.js';
import { simulateCall } from '../../src/collection/demo/voice.js';
import { distance, dot } from '../../src/numerics/floats.js';
import { createRandom } from '../../src/numerics/random.js';
import { mean, median } from '../../src/numerics/summary.js';
import { withScratch } from '../../src/numerics/workspace.js';
import { collectionOf, evenly, inline, voiceAt } from '../support/calls.js';

const family = evenly(24).map(voiceAt);

/** Each call's distance from its clean waveform, as a share of that waveform's size. */
const errors = ({ calls }, clean, layer = 'denoised') =>
  calls.map((call, index) => {
    const truth = clean[index]
      .subarray(Math.round(call.clipStartSeconds * call.sampleRate))
      .subarray(0, call[layer].length);
    return distance(call[layer], truth) / Math.sqrt(energy(truth));
  });

test('noisy calls come back much cleaner, and cleaner still for drawing on similar calls', async () => {
  const { collection, clean } = await collectionOf(family, { noise: 0.2 });
  const together = await analyse(collection, { synthetic: 0 }, inline);
  const alone = await analyse(collection, { synthetic: 0, prior: false }, inline);
  expect(mean(errors(together, clean))).toBeLessThan(0.25 * mean(errors(together, clean, 'original')));
  expect(mean(errors(together, clean))).toBeLessThan(0.9 * mean(errors(alone, clean)));
  for (const { denoised, removedFraction } of together.calls) {
    expect([Math.abs(denoised[0]), Math.abs(denoised.at(-1))]).toEqual([0, 0]);
    expect(peak(denoised)).toBeLessThan(1);
    expect(removedFraction).toBeGreaterThan(0.3);
  }
});

test.each([
  ['a margin', { noise: 0.0003 }],
  ['digital silence around it', { noise: 0 }],
  ['no margin', { noise: 0.0003, margin: 0 }],
])('a clean call with %s comes back all but unchanged', async (_, options) => {
  const { collection, clean } = await collectionOf(family.slice(0, 12), options);
  expect(Math.max(...errors(await analyse(collection, { synthetic: 0 }, inline), clean))).toBeLessThan(0.02);
});

test('clips with no margin are denoised, with a warning', async () => {
  const { collection, clean } = await collectionOf(family, { noise: 0.08, margin: 0 });
  const analysis = await analyse(collection, { synthetic: 0 }, inline);
  expect(mean(errors(analysis, clean))).toBeLessThan(0.35 * mean(errors(analysis, clean, 'original')));
  expect(analysis.warnings.join()).toContain('no background around 24 calls');
});

test('noise stays noise, and a call unlike the rest keeps its own shape', async () => {
  const odd = { pitchHz: 3000, durationSeconds: 0.08, buzz: 0.2 };
  const { collection, clean } = await collectionOf([{ ...voiceAt(0.5), loudness: 0 }, odd, ...family], { noise: 0.04 });
  const analysis = await analyse(collection, { synthetic: 1 }, inline);
  const [empty] = analysis.calls;
  expect(energy(empty.denoised)).toBeLessThan(0.05 * energy(empty.original));
  const [left, ...birds] = analysis.calls.map((call) => shapeOnGrid(soundOf(call, 'denoised'), analysis.grid));
  expect(Math.max(...birds.map((bird) => dot(left, bird)))).toBeLessThan(0.3);
  expect(empty.outlier).toBe(true);
  expect(
    madeCalls(analysis)
      .slice()

      .filter(({ model, blend }) => blend.calls.some((call) => model.members[call] === 0)),
  ).toEqual([]);
  expect(analysis.warnings.join()).toContain('nothing stands out');
  expect(errors(analysis, clean)[1]).toBeLessThan(0.2);
});

test('calls whose spectrograms were not kept in memory are denoised just the same', async () => {
  const { collection } = await collectionOf(family.slice(0, 6), { noise: 0.05 });
  const { calls, grid } = await analyse(collection, { synthetic: 0 }, inline);
  const clips = calls.map(clipOf);
  const similar = clips.map((_, call) => [(call + 1) % 6, (call + 5) % 6]);
  const keeping = async (bytes) => {
    const filtered = await filterCalls(clips, grid, inline, bytes);
    expect('unit' in filtered[0].spectrograms).toBe(bytes > 0);
    return denoiseCalls(clips, filtered, similar, grid, inline);
  };
  expect(await keeping(0)).toEqual(await keeping(Infinity));
});

test('a call that is denoised ahead of the rest comes out the same', async () => {
  const { collection } = await collectionOf(family.slice(0, 8), { noise: 0.05 });
  const [model] = (await analyse(collection, { synthetic: 0 }, inline)).models;
  expect((await denoiseSome(model, [5], inline))[0].denoised).toEqual(model.calls[5].denoised);
});

test('the signal-to-noise ratio is the one planted', async () => {
  const { collection, clean } = await collectionOf(family, { noise: 0.05 });
  const { calls, grid } = await analyse(collection, { synthetic: 0 }, inline);
  const noiseInBand = (0.05 ** 2 * grid.bins) / (grid.fftSize / 2);
  const planted = clean.map(
    (samples, i) => 10 * Math.log10(energy(samples) / (32_000 * family[i].durationSeconds) / noiseInBand),
  );
  expect(Math.abs(mean(calls.map(({ snrDb }, i) => snrDb - planted[i])))).toBeLessThan(0.5);
});

test('the background is measured rightly beside unmarked calls, and within a clip', () => {
  const transform = { sampleRate: 32_000, windowSamples: 256, fftSize: 256 };
  const random = createRandom(3);
  const samples = Float32Array.from({ length: 32_000 }, () => 0.01 * random.normal());
  for (const start of [0, 7000, 14_000, 25_000])
    simulateCall({ pitchHz: 5000, durationSeconds: 0.15, buzz: 0.05 }, random).forEach(
      (value, i) => (samples[start + i] += 0.2 * value),
    );
  // White noise puts its variance times the window's energy, 3/8 of its length, in each bin.
  const ratios = (noise) => noise.subarray(2, -2).map((power) => power / (0.01 ** 2 * 96));
  const measured = ratios(withScratch(() => measureMargins([samples], transform).noise));
  expect(mean(measured)).toBeCloseTo(1, 1);
  expect(Math.max(...measured)).toBeLessThan(1.5);
  expect(
    Math.abs(median(ratios(withScratch(() => noiseFromClip(samples.slice(0, 4800), transform)))) - 1),
  ).toBeLessThan(0.2);
});
