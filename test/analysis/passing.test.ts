import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { analyse } from '../../src/analysis/analyse.js';
import { clipOf } from '../../src/analysis/common/clip.js';
import { packPassing, passingCells, unpackPassing } from '../../src/analysis/common/passing.js';
import { cutCalls } from '../../src/analysis/cutting/cut.js';
import { transformFor } from '../../src/analysis/cutting/survey.js';
import { denoiseSome } from '../../src/analysis/denoising/denoise-model.js';
import { lookAtCalls } from '../../src/analysis/likeness/look.js';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { energy } from '../../src/audio/level.js';
import { importCollection } from '../../src/collection/collect.js';
import { distance } from '../../src/numerics/floats.js';
import { createRandom } from '../../src/numerics/random.js';
import { mean, median } from '../../src/numerics/summary.js';
import { withScratch } from '../../src/numerics/workspace.js';
import { inline } from '../support/calls.js';
import { scratch } from '../support/files.js';
import { crossedScenes, isCrossed, RATE, tone, whistle, writeScenes } from '../support/passing.js';

const collect = ({ folder, table }) => importCollection({ inputs: [folder], tables: [table] }, inline);

/** `errorOf` gives a sound's distance from a call's clean waveform, as a share of that waveform's size. */
async function analysed(scenes, options = {}, settings = {}) {
  const written = writeScenes(scenes, options.folder ?? scratch(), options);
  const analysis = await analyse(await collect(written), { synthetic: 0, ...settings }, inline);
  const errorOf = (index, sound = analysis.calls[index].denoised) => {
    const start = Math.round(analysis.calls[index].clipStartSeconds * RATE);
    const truth = written.clean[index].subarray(start, start + sound.length);
    return distance(sound, truth) / Math.sqrt(energy(truth));
  };
  return { ...analysis, errorOf };
}

describe('another bird that sings across some calls', () => {
  let result;
  beforeAll(async () => {
    const folder = mkdtempSync(join(tmpdir(), 'pipit-test-'));
    result = await analysed(crossedScenes(24), { folder }).finally(() => rmSync(folder, { recursive: true }));
  });

  test('is taken out of them, and the others stay as they are', () => {
    result.calls.forEach(({ original }, index) => {
      if (isCrossed(index)) expect(result.errorOf(index, original)).toBeGreaterThan(0.7);
      expect(result.errorOf(index)).toBeLessThan(isCrossed(index) ? 0.12 : 0.03);
    });
  });

  test('has just those flagged, with a warning', () => {
    expect(result.calls.map(({ overlapped }) => overlapped)).toEqual(result.calls.map((_, index) => isCrossed(index)));
    expect(result.warnings.join()).toContain('Another sound lies over 8 calls');
  });

  test('does not decide their type, and hardly changes how they look', async () => {
    expect(result.models).toHaveLength(1);
    const gapWith = async (change) => {
      const clips = result.calls.map((call) => ({ ...clipOf(call), ...change }));
      const sketches = (await lookAtCalls(clips, result.grid, inline)).map(({ sketch }) => sketch);
      return mean([0, 3, 6, 9].map((crossed) => distance(sketches[crossed], sketches[crossed + 1])));
    };
    // Calls of one type lie about 0.5 apart.
    expect(await gapWith({})).toBeLessThan(0.3);
    expect(await gapWith({ passing: undefined })).toBeGreaterThan(0.7);
  });

  test('goes further with each step of the control, which leaves the flag alone', async () => {
    const [model] = result.models;
    const steps = [];
    for (const thoroughness of [0, 0.2, 0.5, 1])
      steps.push(...(await denoiseSome({ ...model, settings: { thoroughness } }, [6], inline)));
    const removed = steps.map(({ removedFraction }) => removedFraction);
    expect(removed).toEqual([...new Set(removed)].sort((a, b) => a - b));
    expect(result.errorOf(6, steps[0].denoised)).toBeGreaterThan(0.6);
    expect(steps[2].denoised).toEqual(model.calls[6].denoised);
    expect(steps.map(({ overlapped }) => overlapped)).toEqual([true, true, true, true]);
  });
});

test.each([
  ['in quiet', () => []],
  ['with a far bird on its pitch', (index) => [[-0.2 + 0.003 * index, tone(3500, 0.25, 0.002)]]],
  ['among unmarked notes of the same bird', () => [-0.1, 0.17].map((start) => [start, tone(3500, 0.06, 0.15)])],
])('an extra note in one call of fifty survives %s, and is said to be unusual', async (_, others) => {
  const scenes = Array.from({ length: 50 }, (_, index) => ({
    call: Float32Array.of(...whistle(index / 50, index), ...tone(3500, 0.03, index === 20 ? 0.12 : 0)),
    others: others(index),
  }));
  // As one type, so that the call has 49 others to be drawn towards.
  const { calls, errorOf } = await analysed(scenes, {}, { types: 1 });
  expect(errorOf(20)).toBeLessThan(0.04);
  expect(calls[20].borrowedFraction).toBeLessThan(0.01);
  expect(calls.flatMap(({ unusual }, index) => (unusual ? index : []))).toEqual([20]);
  expect(calls.filter(({ overlapped }) => overlapped)).toEqual([]);
});

test('a call borrows more the deeper it lies in noise, and nothing when it is denoised alone', async () => {
  const scenes = Array.from({ length: 10 }, (_, index) => ({ call: whistle(index / 10, index) }));
  const borrowed = async (noise, settings) => {
    const { calls } = await analysed(scenes, { noise }, settings);
    expect(calls.filter(({ overlapped }) => overlapped)).toEqual([]);
    return mean(calls.map(({ borrowedFraction }) => borrowedFraction));
  };
  expect(await borrowed(0.001)).toBeLessThan(0.001);
  expect(await borrowed(0.2)).toBeGreaterThan(0.1);
  expect(await borrowed(0.2, { prior: false })).toBe(0);
});

/** Each cut's background as a share of the true one: white noise puts 3/8 of the window times its variance in a bin. */
async function backgroundsOf(collection, windowSeconds, noise) {
  const transform = transformFor(windowSeconds, RATE);
  const { cuts } = await cutCalls(collection, collection.calls, transform, inline);
  expect(cuts.every(({ hasMargin }) => hasMargin)).toBe(true);
  return cuts.map((cut) => median(cut.noise) / (0.375 * transform.windowSamples * noise ** 2));
}

test.each([0.008, 0.024, 0.06])('a margin of 50 ms gives the background, with a window of %f s', async (seconds) => {
  const scenes = Array.from({ length: 6 }, () => ({ call: tone(4000, 0.5, 0.2) }));
  const collection = await collect(writeScenes(scenes, scratch(), { noise: 0.01, margin: 0.05 }));
  for (const share of await backgroundsOf(collection, seconds, 0.01)) expect(Math.abs(share - 1)).toBeLessThan(0.25);
});

test('a call with no margin takes the background of other calls in its recording', async () => {
  const [folder, random] = [scratch(), createRandom(1)];
  const samples = Float32Array.from({ length: 2.5 * RATE }, () => 0.01 * random.normal());
  tone(4000, 2, 0.2).forEach((sample, i) => (samples[i] += sample));
  writeFileSync(join(folder, 'song.wav'), encodeWav({ sampleRate: RATE, samples }));
  const rows = Array.from({ length: 8 }, (_, i) => `song.wav,${i / 4},${(i + 1) / 4}`);
  writeFileSync(join(folder, 'calls.csv'), ['file,start_s,end_s', ...rows].join('\n'));
  const collection = await collect({ folder, table: join(folder, 'calls.csv') });
  for (const share of await backgroundsOf(collection, 0.008, 0.01)) expect(Math.abs(share - 1)).toBeLessThan(0.1);
});

test('passing sounds are packed to within 5%, and expected between their edges as a Gaussian process has it', () => {
  const random = createRandom(2);
  const spectrum = () => Float32Array.from({ length: 13 }, () => 2 ** (30 * random.uniform()) - 1);
  const passing = { usual: spectrum(), swing: spectrum(), before: spectrum(), after: spectrum() };
  const unpacked = unpackPassing(packPassing(passing), { firstBin: 2, bins: 9 });
  for (const [name, values] of Object.entries(unpacked))
    values.forEach((value, bin) => expect(Math.abs((1 + value) / (1 + passing[name][bin + 2]) - 1)).toBeLessThan(0.05));

  const frames = 50;
  const cells = withScratch(() => passingCells(passing, frames, { expected: 1 }).slice());
  const weight = (away) => Math.sinh((frames + 1 - away) / 40) / Math.sinh((frames + 1) / 40);
  cells.forEach((value, cell) => {
    const [frame, bin] = [Math.floor(cell / 13), cell % 13];
    const [usual, before, after] = [passing.usual[bin], passing.before[bin], passing.after[bin]];
    const expected = usual + weight(frame + 1) * (before - usual) + weight(frames - frame) * (after - usual);
    expect(value / expected).toBeCloseTo(1, 3);
  });
});
