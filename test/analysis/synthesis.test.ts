import { expect, test } from 'vitest';
import { curveErrors, ownPointShare } from '../../bench/synthesis/measures.js';
import { analyse } from '../../src/analysis/analyse.js';
import { shapeOnGrid, soundOf } from '../../src/analysis/common/clip.js';
import { gridAxes } from '../../src/analysis/common/grid.js';
import { madeCalls } from '../../src/analysis/made-calls.js';
import { syntheticSound, syntheticSpectrogram } from '../../src/analysis/on-demand.js';
import { fitToTraits } from '../../src/analysis/synthesis/manifold.js';
import { findMorph, gapsAmong, recipeAt, stepsOf } from '../../src/analysis/synthesis/morph.js';
import { unpack } from '../../src/analysis/synthesis/packed.js';
import { synthesise } from '../../src/analysis/synthesis/synthesise.js';
import { marginals } from '../../src/audio/cells.js';
import { energy, peak } from '../../src/audio/level.js';
import { simulateCall } from '../../src/collection/demo/voice.js';
import { distance, dot } from '../../src/numerics/floats.js';
import { createRandom } from '../../src/numerics/random.js';
import { median, sum } from '../../src/numerics/summary.js';
import { collectionOf, evenly, inline, voiceAt } from '../support/calls.js';
import { scratch } from '../support/files.js';

const { runner } = inline;
const stepsAlong = (morph, count) =>
  stepsOf(
    morph,
    evenly(count).map((position) => ({ id: 'synthetic-step', position })),
    inline,
  );

/** The energy's mean frequency, its spread in time, and its share within three bins of each frame's peak. */
function describe(cells, grid) {
  const { byFrame, byBin } = marginals(cells, grid.bins);
  const { frequencyHz, timeSeconds } = gridAxes(grid);
  const centre = dot(byFrame, timeSeconds);
  const onRidge = byFrame.map((_, frame) => {
    const line = cells.subarray(frame * grid.bins, (frame + 1) * grid.bins);
    const top = line.indexOf(Math.max(...line));
    return energy(line.subarray(Math.max(0, top - 3), top + 4));
  });
  const spreadSeconds = Math.sqrt(
    dot(
      byFrame,
      timeSeconds.map((time) => (time - centre) ** 2),
    ),
  );
  return { pitchHz: dot(byBin, frequencyHz), spreadSeconds, ridge: sum(onRidge) };
}

test.each([0.001, 0.03])(
  'a path across missing calls has one ridge, of the true pitch and duration (noise %f)',
  async (noise) => {
    const positions = evenly(41).filter((position) => position <= 0.3 || position >= 0.7);
    const { collection } = await collectionOf(positions.map(voiceAt), { noise });
    const analysis = await analyse(collection, { synthetic: 0, types: 1 }, inline);
    const morph = findMorph(analysis, 0, positions.length - 1, { acrossParts: true });
    const [{ grid, members }, path] = [morph.model, morph.path];
    expect(path.gaps).toHaveLength(1);
    expect((await stepsAlong(morph, 3)).map(({ inGap }) => inGap)).toEqual([false, true, false]);
    for (const share of [0, 0.25, 0.5, 0.75, 1]) {
      const recipe = recipeAt(morph, path.gaps[0].from + share * (path.gaps[0].to - path.gaps[0].from));
      const { blend } = recipe;
      const made = describe(await syntheticSpectrogram(recipe, runner), grid);
      const voice = voiceAt(
        dot(
          blend.weights,
          blend.calls.map((call) => positions[members[call]]),
        ),
      );
      const truth = {
        sampleRate: 32_000,
        samples: simulateCall(voice, createRandom(0)),
        centreSeconds: 0.46 * voice.durationSeconds,
      };
      const real = describe(shapeOnGrid(truth, grid), grid);
      expect(Math.abs(made.pitchHz / real.pitchHz - 1)).toBeLessThan(0.01);
      expect(Math.abs(made.spreadSeconds / real.spreadSeconds - 1)).toBeLessThan(0.03);
      expect(made.ridge).toBeGreaterThan(real.ridge - 0.02);
    }
  },
);

test('synthetic calls vary like the real ones, sound like their spectrograms, and name their nearest call', async () => {
  const { collection } = await collectionOf(evenly(20).map(voiceAt));
  const analysis = await analyse(collection, { synthetic: 2, types: 1 }, inline);
  const [{ grid, calls, syntheticQuality }, synthetic] = [analysis, madeCalls(analysis).slice()];
  expect(synthetic).toHaveLength(40);
  for (const ratio of Object.values(syntheticQuality)) expect(Math.abs(ratio - 1)).toBeLessThan(0.1);
  const real = calls.map((call) => shapeOnGrid(soundOf(call, 'denoised'), grid));
  for (const call of synthetic) {
    const { id, blend, nearest, nearestDistance } = call;
    const cells = await syntheticSpectrogram(call, runner);
    const sound = await syntheticSound(call, runner);
    expect(cells).toEqual(shapeOnGrid(sound, grid));
    expect(sum(blend.weights)).toBeCloseTo(1, 12);
    const distances = real.map((other) => distance(cells, other));
    expect(nearest).toBe(distances.indexOf(Math.min(...distances)));
    expect(nearestDistance).toBeCloseTo(Math.min(...distances), 6);
    expect(id).toMatch(/^synthetic-/);
    expect(peak(sound.samples)).toBeLessThan(1);
    expect(Math.abs(sound.samples[0]) + Math.abs(sound.samples.at(-1))).toBe(0);
    const carrier = calls[blend.calls[blend.weights.indexOf(Math.max(...blend.weights))]];
    expect(energy(sound.samples) / energy(carrier.denoised)).toBeCloseTo(1, 1);
  }
});

test('synthetic calls are the sound of their points, and keep nearer a curved family than straight blends do', async () => {
  const { blends, synthetic, analysis } = await curveErrors(
    { count: 24, jitter: 0.08, seed: 0, synthetic: 4 },
    scratch(),
    inline,
  );
  expect(madeCalls(analysis).slice()).toHaveLength(96);
  expect(synthetic).toBeLessThan(0.8 * blends);
  expect(await ownPointShare(analysis, inline)).toBeGreaterThanOrEqual(0.9);
});

test('a morph starts and ends at its real calls, and changes little by little', async () => {
  const voices = evenly(14).map((position, i) => ({ ...voiceAt(position / 2), buzz: 0.02 + 0.005 * (i % 3) }));
  const analysis = await analyse((await collectionOf(voices)).collection, { synthetic: 0, types: 1 }, inline);
  const morph = findMorph(analysis, 0, 13);
  const { grid, calls } = morph.model;
  const drawn = await Promise.all(
    evenly(101).map((position) => syntheticSpectrogram(recipeAt(morph, position), runner)),
  );
  for (const end of [0, -1])
    expect(distance(drawn.at(end), shapeOnGrid(soundOf(calls.at(end), 'denoised'), grid))).toBeLessThan(0.01);
  const steps = drawn.slice(1).map((cells, i) => distance(cells, drawn[i]));
  expect(Math.max(...steps)).toBeLessThan(2.5 * median(steps));
  expect(gapsAmong(morph, await stepsAlong(morph, 17))).toEqual([]);
});

test('calls of two kinds are never blended unasked', async () => {
  const kinds = evenly(25).flatMap((position) => [
    voiceAt(0.8 + 0.1 * position),
    { pitchHz: 2500 + 100 * position, durationSeconds: 0.05, buzz: 0.25 },
  ]);
  const { collection } = await collectionOf(kinds, { noise: 0.02 });
  const analysis = await analyse(collection, { synthetic: 2 }, inline);
  expect(analysis.parts).toHaveLength(2);
  for (const { model, blend } of madeCalls(analysis).slice())
    expect(new Set(blend.calls.map((call) => model.members[call] % 2)).size).toBe(1);
  expect(() => findMorph(analysis, 0, 1)).toThrow(/of different kinds/);
  const morph = findMorph(analysis, 0, 1, { acrossParts: true });
  const steps = await stepsAlong(morph, 33);
  const gaps = gapsAmong(morph, steps);
  const far = steps.filter(({ nearestDistance }) => nearestDistance > 0.5);
  expect(far.length).toBeGreaterThan(5);
  for (const { position, inGap } of far)
    expect(inGap && gaps.some(({ from, to }) => from < position && position < to)).toBe(true);
});

test.each(['auto', 'paper'])(
  'types too small for a manifold have no synthetic calls, and a morph there is a guess (%s)',
  async (method) => {
    const voices = [
      ...evenly(6).map((position) => voiceAt(position / 5)),
      ...[2500, 2600, 9000].map((pitchHz) => ({ ...voiceAt(0), pitchHz })),
    ];
    const { collection } = await collectionOf(voices);
    const calls = collection.calls.map((call, i) => ({ ...call, label: 'aaaaaabbc'[i] }));
    const analysis = await analyse({ ...collection, calls }, { synthetic: 1, types: 'labels', method }, inline);
    expect(
      madeCalls(analysis)
        .slice()
        .map(({ around }) => around),
    ).toEqual([0, 1, 2, 3, 4, 5]);
    for (const [from, to] of [
      [6, 7],
      [7, 8],
      [8, 0],
    ]) {
      const morph = findMorph(analysis, from, to, { acrossParts: true });
      const steps = await stepsAlong(morph, 3);
      expect(steps.map(({ inGap }) => inGap)).toEqual([false, true, false]);
      const { samples } = await syntheticSound(recipeAt(morph, 0.5), runner);
      expect(energy(samples)).toBeGreaterThan(1);
    }
  },
);

test('a pause inside a call moves to where no real call has it', async () => {
  const [length, pause] = [4000, 200];
  const pauses = evenly(8).map((position) => Math.round((0.42 + 0.16 * position) * length));
  const { collection } = await collectionOf(pauses.map(() => ({ ...voiceAt(0), durationSeconds: length / 32_000 })));
  const [model] = (await analyse(collection, { synthetic: 0, types: 1 }, inline)).models;
  const calls = model.calls.map((call, i) => {
    const middle = call.padding[0] + pauses[i];
    return { ...call, denoised: call.denoised.map((sample, at) => sample * Math.min(((at - middle) / pause) ** 4, 1)) };
  });
  const paused = { ...model, key: 'paused', calls, settings: { synthetic: 6 } };
  const made = await synthesise(paused, await fitToTraits(paused, inline), inline);
  const middles = [];
  for (const { blend } of unpack(made.synthetic)) {
    const samples = (await syntheticSound({ model: made, blend }, runner)).samples.subarray(calls[0].padding[0]);
    const levels = Array.from({ length: 1200 }, (_, i) => energy(samples.subarray(1300 + i, 1500 + i)));
    middles.push(1400 + levels.indexOf(Math.min(...levels)));
  }
  // Evenly spread between the real ones, they would be a quarter of the spacing from the nearest.
  const away = middles.map((middle) => Math.min(...pauses.map((real) => Math.abs(middle - real))));
  expect(median(away) / (pauses[1] - pauses[0])).toBeGreaterThan(0.15);
});
