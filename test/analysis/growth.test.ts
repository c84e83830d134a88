import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { continueAnalysis, finishAnalysis } from '../../src/analysis/analyse.js';
import { grownFeatures } from '../../src/analysis/growth/place.js';
import { isFinished } from '../../src/analysis/results.js';
import { typeNames, typesOf } from '../../src/analysis/types/names.js';
import { distance } from '../../src/numerics/floats.js';
import { fromRows, row } from '../../src/numerics/matrix.js';
import { createRandom } from '../../src/numerics/random.js';
import { readProject, writeProject } from '../../src/project/project-file.js';
import { EMPTY_PROJECT } from '../../src/project/project.js';
import { collectionOf, evenly, inline, resultsOf, threeKinds } from '../support/calls.js';
import { scratch } from '../support/files.js';

const range = (count) => [...Array(count).keys()];
const settings = { synthetic: 0 };

test.each([0, 1, 2])('new points keep their distances, also in directions that the old lack (seed %i)', (seed) => {
  const random = createRandom(seed);
  const truth = range(30).map((i) => range(6).map((axis) => (axis < 3 || i >= 20 ? random.normal() : 0)));
  const old = fromRows(truth.slice(0, 20).map((point) => point.slice(0, 3)));
  const joint = fromRows(truth.slice(8).map(([a, b, ...rest]) => [...rest, 0.6 * a + 0.8 * b + 2, 0.8 * a - 0.6 * b]));
  const grown = grownFeatures(old, range(20).slice(8), joint);
  for (const a of range(30))
    for (const b of range(a))
      expect(distance(row(grown, a), row(grown, b))).toBeCloseTo(distance(truth[a], truth[b]), 6);
});

test('a project grows twice: old calls keep their places and names, and a new kind gets a new name', async () => {
  const buzzes = threeKinds(9).filter((_, i) => i % 3 === 1);
  const whistles = evenly(12).map((at) => ({ pitchHz: 3300 + 50 * at, durationSeconds: 0.14, buzz: 0.01 }));
  const { collection } = await collectionOf([...threeKinds(6), ...buzzes, ...whistles], { noise: 0.01 });
  const numberOf = ({ recording }) => parseInt(recording);
  const calls = collection.calls.toSorted((a, b) => numberOf(a) - numberOf(b));
  const first = (count) => ({ ...collection, calls: calls.slice(0, count) });
  const start = await resultsOf(first(18), settings);
  const before = typeNames(start.overview);
  // The old recordings are not needed again.
  for (const { name, path } of collection.recordings) if (parseInt(name) < 18) renameSync(path, `${path}.away`);

  const once = await continueAnalysis(first(27), settings, inline, { earlier: start });
  expect(typeNames(once.overview)).toEqual([...before, ...buzzes.map(() => before[1])]);
  expect(once.models.map(isFinished)).toEqual(typesOf(once.overview).map(({ name }) => name !== before[1]));
  const intoClip = (call) => once.overview.calls[call].centreSeconds;
  expect(intoClip(18)).toBeCloseTo(intoClip(1), 2);

  const path = join(scratch(), 'grown.pipit');
  await writeProject(path, { project: { ...EMPTY_PROJECT, ...first(27) }, results: once, clips: [] });
  const earlier = (await readProject(path, inline)).results;
  expect(earlier.overview.newCalls).toBe(9);
  const twice = await continueAnalysis(first(39), settings, inline, { earlier });
  const { map } = twice.overview;
  const names = [...typeNames(once.overview), ...whistles.map(() => 'T4')];
  expect(typeNames(twice.overview)).toEqual(names);
  expect([...map.data.subarray(0, 36)]).toEqual([...start.overview.map.data]);
  expect([...map.data.subarray(0, 54)]).toEqual([...once.overview.map.data]);
  for (const call of range(39).slice(18)) {
    const away = (other) => (other === call ? Infinity : distance(row(map, call), row(map, other)));
    expect(names[range(39).sort((a, b) => away(a) - away(b))[0]]).toBe(names[call]);
  }
  expect((await finishAnalysis(twice, inline)).calls.filter(({ denoised }) => denoised.length > 0)).toHaveLength(39);

  for (const { name, path } of collection.recordings) if (parseInt(name) < 18) renameSync(`${path}.away`, path);
  const fresh = await continueAnalysis(first(39), settings, inline, { earlier: twice, fresh: true });
  expect(fresh.overview.newCalls).toBeUndefined();
  expect(fresh.overview.map.data[0]).not.toBe(map.data[0]);
  expect(typeNames(fresh.overview)).toEqual(names);
}, 240_000);
