import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyse, beginAnalysis, finishAnalysis } from '../../src/analysis/analyse.js';
import { gridSettings } from '../../src/analysis/common/grid.js';
import { madeCalls } from '../../src/analysis/made-calls.js';
import { measurable, measureReal } from '../../src/analysis/measurements/real.js';
import { distance } from '../../src/numerics/floats.js';
import { row } from '../../src/numerics/matrix.js';
import { collectionOf, evenly, inline, resultsOf, voiceAt } from '../support/calls.js';

const family = evenly(10).map(voiceAt);

test('the same call at other sample rates and loudness lands in the same place, and keeps its own rate', async () => {
  const copies = [22_050, 48_000].map((rate) => ({ ...family[4], rate, loudness: 0.5 }));
  const { collection } = await collectionOf([...family, ...copies], { noise: 0.0002 });
  const { scores, calls, warnings } = await analyse(collection, { synthetic: 1 }, inline);
  for (const copy of [10, 11]) {
    expect(distance(row(scores, copy), row(scores, 4))).toBeLessThan(0.03);
    expect(calls[copy].sampleRate).toBe(copies[copy - 10].rate);
    expect(distance(calls[copy].denoised, calls[copy].original)).toBeLessThan(0.5);
  }
  expect(warnings.join()).toContain('different sample rates');
});

test('the band widens for a few calls far from the rest; a band that is given and misses them says so', async () => {
  const usual = evenly(12).map((position) => voiceAt(0.4 + 0.2 * position));
  const { collection } = await collectionOf([{ ...usual[0], pitchHz: 2000 }, ...usual]);
  const measured = (analysis) => measureReal(measurable(analysis, 0, 'original'));
  expect(Math.abs(measured(await analyse(collection, { synthetic: 0 }, inline)).centroid_hz / 1850 - 1)).toBeLessThan(
    0.05,
  );
  const narrow = await analyse(collection, { synthetic: 0, lowHz: 3000 }, inline);
  expect(measured(narrow)).toBeUndefined();
  expect(narrow.warnings.join()).toContain('The band leaves out most of 1 call');
});

test('a recording too slow for the calls is left out, and copies and overlaps are pointed out', async () => {
  const high = evenly(7).map((position) => ({ ...voiceAt(position), pitchHz: 7000 + 500 * position }));
  const { collection } = await collectionOf([
    { ...high[0], pitchHz: 2000, rate: 8000 },
    ...high,
    { ...high[0], seed: 1 },
  ]);
  const calls = [...collection.calls, { ...collection.calls[3], id: 'second', endSeconds: 0.2 }];
  const { problems, warnings } = await analyse({ ...collection, calls }, { synthetic: 0 }, inline);
  expect(problems.map(({ message }) => message)).toEqual([expect.stringMatching(/^0\.wav.*8000 Hz, is too low/)]);
  expect(warnings.join()).toMatch(/2 calls \(3_150ms, second\) overlap.*8\.wav is a copy of 1\.wav/);
});

test('one very long call among a few does not stretch the grid, and one too long to hold is left out', async () => {
  const { collection } = await collectionOf([...family, { ...family[0], durationSeconds: 2 }]);
  const calls = [...collection.calls, { ...collection.calls[0], id: 'endless', endSeconds: 200.15 }];
  const { grid, problems, warnings } = await analyse({ ...collection, calls }, { synthetic: 0 }, inline);
  expect(gridSettings(grid).lengthSeconds).toBeLessThan(0.2);
  expect(warnings.join()).toContain('too short to show the ends of 1 call');
  expect(problems.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^0\.wav, call endless .* lasts 200\.0 s, and at 32000 Hz the longest .* is 181 s/),
  ]);
});

test('the grid can be set', async () => {
  const { collection } = await collectionOf(family);
  const given = { windowSeconds: 0.008, hopSeconds: 0.002, lowHz: 2000, highHz: 8000, lengthSeconds: 0.12 };
  expect(gridSettings((await analyse(collection, { ...given, synthetic: 1 }, inline)).grid)).toEqual(given);
});

test.each([{ synthetic: 2 }, { synthetic: 1, dim: 2 }])(
  'a late setting reuses the early stages, to the same result: %o',
  async (late) => {
    const { collection } = await collectionOf(family, { noise: 0.02 });
    const [previous, fresh] = [await resultsOf(collection, { synthetic: 1 }), await analyse(collection, late, inline)];
    for (const { path } of collection.recordings) rmSync(path);
    const again = await finishAnalysis(await beginAnalysis(collection, late, inline, previous), inline);
    expect(again).toEqual(fresh);
  },
);

test("the paper's method gives finite sound and synthetic calls", async () => {
  const { collection } = await collectionOf(family, { noise: 0.02 });
  const analysis = await analyse(collection, { method: 'paper', synthetic: 2 }, inline);
  const [{ calls }, synthetic] = [analysis, madeCalls(analysis).slice()];
  expect(synthetic.map(({ blend }) => blend.scores.length)).toEqual(new Array(20).fill(9));
  for (const { denoised, removedFraction } of calls)
    expect(denoised.every(Number.isFinite) && removedFraction < 0.9).toBe(true);
});

test('a silent clip and a vanished recording are listed, and the rest go on', async () => {
  const { collection } = await collectionOf([{ ...family[0], loudness: 0, noise: 0 }, ...family]);
  rmSync(collection.recordings.find(({ name }) => name === '3.wav').path);
  const { calls, problems } = await analyse(collection, { synthetic: 0 }, inline);
  expect(calls).toHaveLength(9);
  expect(problems.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^0\.wav, call .* the clip is silent\.$/),
    expect.stringMatching(/^3\.wav, call .* no such file/),
  ]);
});

test.each([
  ['too few calls', family.slice(0, 3), {}, /at least 5 calls.* there are 3/],
  ['identical calls', family.map(() => ({ ...family[0], seed: 1 })), {}, /All 10 calls are identical/],
  ['silence', family.map((voice) => ({ ...voice, loudness: 0, noise: 0 })), {}, /there are 0[^]*the clip is silent/],
  ['a band above the recordings', family, { lowHz: 20_000, highHz: 30_000 }, /share frequencies up to 16 kHz/],
  ['a hop longer than the window', family, { hopSeconds: 0.5 }, /Shorten the hop/],
  ['a setting that is not a number', family, { synthetic: NaN }, /synthetic is NaN/],
])('%s ends in a clear message', async (_, voices, settings, message) => {
  const { collection } = await collectionOf(voices);
  await expect(analyse(collection, settings, inline)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});
