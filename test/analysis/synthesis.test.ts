import { expect, test } from 'vitest';
import { analyse } from '../../src/analysis/analyse.js';
import { shapeOnGrid, soundOf } from '../../src/analysis/common/clip.js';
import { gridAxes } from '../../src/analysis/common/grid.js';
import { syntheticSound, syntheticSpectrogram } from '../../src/analysis/on-demand.js';
import { recipeOf } from '../../src/analysis/results.js';
import { findMorph, recipeAt } from '../../src/analysis/synthesis/morph.js';
import { inGap } from '../../src/analysis/synthesis/paths.js';
import { marginals } from '../../src/audio/cells.js';
import { energy, peak } from '../../src/audio/level.js';
import { simulateCall } from '../../src/collection/demo/voice.js';
import { distance, dot } from '../../src/numerics/floats.js';
import { createRandom } from '../../src/numerics/random.js';
import { median, sum } from '../../src/numerics/summary.js';
import { collectionOf, evenly, inline, voiceAt } from '../support/calls.js';

const { runner } = inline;
const middleOf = (grid) => ((grid.frames >> 1) * grid.hopSamples) / grid.sampleRate;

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
    const analysis = await analyse(collection, { synthetic: 0 }, inline);
    const morph = findMorph(analysis, 0, positions.length - 1, { acrossParts: true });
    const [{ grid, members }, path] = [morph.model, morph.path];
    expect(path.gaps).toHaveLength(1);
    expect([0, 1].map((end) => inGap(path, end))).toEqual([false, false]);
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
  const analysis = await analyse(collection, { synthetic: 2 }, inline);
  const { grid, calls, synthetic, syntheticQuality } = analysis;
  expect(synthetic).toHaveLength(40);
  for (const ratio of Object.values(syntheticQuality)) expect(Math.abs(ratio - 1)).toBeLessThan(0.1);
  const real = calls.map((call) => shapeOnGrid(soundOf(call, 'denoised'), grid));
  const convergences = [];
  for (const call of synthetic) {
    const { id, blend, nearest, nearestDistance } = call;
    const cells = await syntheticSpectrogram(recipeOf(analysis, call), runner);
    const sound = await syntheticSound(recipeOf(analysis, call), runner);
    convergences.push(20 * Math.log10(distance(cells, shapeOnGrid({ ...sound, centreSeconds: middleOf(grid) }, grid))));
    const distances = real.map((other) => distance(cells, other));
    expect(nearest).toBe(distances.indexOf(Math.min(...distances)));
    expect(nearestDistance).toBeCloseTo(Math.min(...distances), 6);
    expect(id).toMatch(/^synthetic-/);
    expect(peak(sound.samples)).toBeLessThan(1);
    expect(Math.abs(sound.samples[0]) + Math.abs(sound.samples.at(-1))).toBe(0);
    const energies = blend.calls.map((call) => energy(calls[call].denoised));
    expect(energy(sound.samples)).toBeGreaterThan(Math.min(...energies));
    expect(energy(sound.samples)).toBeLessThan(Math.max(...energies));
  }
  expect(median(convergences)).toBeLessThan(-18);
});

test('calls of two kinds are never blended unasked', async () => {
  const kinds = evenly(25).flatMap((position) => [
    voiceAt(0.8 + 0.1 * position),
    { pitchHz: 2500 + 100 * position, durationSeconds: 0.05, buzz: 0.25 },
  ]);
  const { collection } = await collectionOf(kinds, { noise: 0.02 });
  const analysis = await analyse(collection, { synthetic: 2 }, inline);
  expect(analysis.parts).toHaveLength(2);
  for (const { model, blend } of analysis.synthetic.map((call) => recipeOf(analysis, call)))
    expect(new Set(blend.calls.map((call) => model.members[call] % 2)).size).toBe(1);
  expect(() => findMorph(analysis, 0, 1)).toThrow(/of different kinds/);
  expect(findMorph(analysis, 0, 1, { acrossParts: true }).path.gaps.length).toBeGreaterThan(0);
});
