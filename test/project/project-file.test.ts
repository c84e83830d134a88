import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyse } from '../../src/analysis/analyse.js';
import { REVISIONS } from '../../src/analysis/common/revisions.js';
import { syntheticSound } from '../../src/analysis/on-demand.js';
import { planModels } from '../../src/analysis/plan.js';
import { allWarnings } from '../../src/analysis/results.js';
import { pack, unpack } from '../../src/analysis/synthesis/packed.js';
import { energy } from '../../src/audio/level.js';
import { storedSound } from '../../src/project/clips.js';
import { readContainer, writeContainer } from '../../src/project/container.js';
import { collectionOf, staleness } from '../../src/project/project.js';
import { readProject, writeProject } from '../../src/project/project-file.js';
import { inline } from '../support/calls.js';
import { scratch } from '../support/files.js';
import { call, FIXTURE, recording, smallProject } from './support.js';

/** Four samples of two of the fixture's synthetic calls, for each revision of synthesis. Add to it; change nothing. */
const SOUNDS = {
  1: { 0: [-0.0835, 0.0403, -0.1102, 0.0385], 13: [0.082, 0.0952, 0.1208, 0.1068] },
  2: { 0: [-0.0747, -0.1256, -0.0536, 0.016], 13: [0.0307, -0.0917, -0.089, -0.0339] },
};

const pick = (holder, names) => Object.fromEntries(names.split(' ').map((name) => [name, holder[name]]));
const unpacked = (model) => ({ ...model, synthetic: unpack(model.synthetic) });

function changeSynthetic({ models: [model] }, change) {
  const calls = unpack(model.synthetic);
  change(calls);
  model.synthetic = pack(calls);
}

/** The fixture in today's format, with a change made to what is stored. */
async function resaved(change = () => undefined) {
  const path = join(scratch(), 'copy.pipit');
  await writeProject(path, await readProject(FIXTURE, inline));
  const { content } = readContainer(path);
  change(content.results);
  await writeContainer(path, content);
  return readProject(path, inline);
}

test.each([
  ['as it is', () => readProject(FIXTURE, inline)],
  ['once saved again', () => resaved()],
  ['with its cache dropped', () => resaved((results) => delete results.cache)],
  ['with a cache from another release', () => resaved((results) => (results.cache = { revision: 99, models: 'new' }))],
])('a version-1 project has every stored value %s', async (_, open) => {
  const { project, results, clips } = readContainer(FIXTURE).content;
  const old = results.analysis;
  const saved = await open();
  const {
    overview,
    models: [model],
  } = saved.results;
  expect([saved.project, saved.clips]).toEqual([project, clips]);
  expect(staleness(saved.project, overview)).toBeUndefined();
  expect(overview).toMatchObject(pick(old, 'settings grid recordings scores explainedVariance diffusion problems'));
  expect(unpacked(model)).toMatchObject(
    pick(old, 'calls parts denoisedScores denoisedDiffusion synthetic syntheticQuality'),
  );
  for (const warning of old.warnings) expect(allWarnings(saved.results).join()).toContain(warning.split('. ')[0]);
  expect(model.neighbours.map((others) => others.length)).toEqual(old.model.neighbours.map((others) => others.length));
  for (const marked of saved.project.calls) expect(energy(storedSound(saved, marked).samples)).toBeGreaterThan(1);
  for (const [index, wanted] of Object.entries(SOUNDS[REVISIONS.synthesis])) {
    const { samples } = await syntheticSound({ model, blend: unpack(model.synthetic)[index].blend }, inline.runner);
    wanted.forEach((value, i) => expect(samples[Math.round((0.3 + 0.1 * i) * samples.length)]).toBeCloseTo(value, 3));
  }
});

test('recipes from another release come with a warning, until they are made again', async () => {
  const { project, results } = await resaved(
    (stored) => (stored.revisions.synthesis = stored.models[0].revisions.synthesis = 99),
  );
  expect(allWarnings(results)[0]).toMatch(/turns them into sound differently/);
  const { warnings } = await analyse(collectionOf(project), project.settings, inline, results);
  expect(warnings.join()).not.toContain('differently');
});

test('a model that was not finished is planned again', async () => {
  const { results } = await resaved((stored) => (stored.models = []));
  expect(
    planModels(results.overview, results.models)
      .flatMap(({ members }) => members)
      .sort((a, b) => a - b),
  ).toEqual([...results.overview.calls.keys()]);
});

test.each([
  ['models.0: a synthetic call is not', (stored) => changeSynthetic(stored, ([first]) => (first.id = 'real'))],
  ['models.0: a synthetic call is not', (stored) => changeSynthetic(stored, ([first]) => (first.blend.calls[1] = 12))],
  ['models.0: a synthetic call is not', (stored) => changeSynthetic(stored, (calls) => calls.reverse())],
  ['models.0.synthetic: its calls do not fill', (stored) => stored.models[0].synthetic.starts.reverse()],
  ['layout.scores: its values', (stored) => stored.layout.scores.columns++],
  ['the top: a denoised call', (stored) => (stored.models[0].calls[0].denoised = new Float32Array(3))],
])('stored results that do not hold together are refused, at %s', async (place, change) => {
  await expect(resaved(change)).rejects.toThrow(`copy.pipit is damaged (at ${place}`);
});

test('recordings that moved together with the project are found again', async () => {
  const [before, after] = ['before', 'after'].map((name) => join(scratch(), name));
  mkdirSync(join(before, 'audio'), { recursive: true });
  writeFileSync(join(before, 'audio/dawn.wav'), '');
  const project = { ...smallProject(), recordings: [recording('dawn.wav', join(before, 'audio/dawn.wav'))] };
  await writeProject(join(before, 'p.pipit'), { project, clips: [] });
  renameSync(before, after);
  expect((await readProject(join(after, 'p.pipit'), inline)).project.recordings[0].path).toBe(
    join(after, 'audio/dawn.wav'),
  );
});

test.each([
  ['an id that would name a file outside an export', call('../x', 1)],
  ['a call with no times', { id: 'x' }],
])('a project with %s is refused', async (_, bad) => {
  const path = join(scratch(), 'p.pipit');
  await writeProject(path, { project: { ...smallProject(), calls: [bad] }, clips: [] });
  await expect(readProject(path, inline)).rejects.toThrow(/p.pipit is damaged/);
});

test.each([2, 3])('the version-%i fixture opens with every stored value, and is up to date', async (version) => {
  const path = FIXTURE.replace('version-1', `version-${version}`);
  const { version: found, content } = readContainer(path);
  const stored = content.results;
  const { project, results } = await readProject(path, inline);
  expect(found).toBe(version);
  expect(staleness(project, results.overview)).toBeUndefined();
  expect(results.overview).toMatchObject({ ...stored.layout, ...stored.sorting });
  expect(results.overview.calls).toMatchObject(stored.clips);
  const models = planModels(results.overview, results.models).sort((a, b) => a.members[0] - b.members[0]);
  expect(version === 2 ? models.map(unpacked) : models).toMatchObject(
    stored.models.map((model) => pick(model, 'members calls parts denoisedScores synthetic')),
  );
});

test('packed synthetic calls are laid out as the docs say', () => {
  const { models } = readContainer(FIXTURE.replace('version-1', 'version-3')).content.results;
  const { synthetic } = models.find((model) => model.synthetic.values.length > 0);
  const { values, ids, starts } = synthetic;
  const row = [...values.subarray(starts[2], starts[4])];
  const [around, nearest, nearestDistance, uncertainty] = row.splice(0, 4);
  const [scores, diffusion, calls, weights, point, correction] = Array.from({ length: 6 }, () =>
    row.splice(0, row.shift()),
  );
  expect(row).toEqual([-1, -1]);
  expect(unpack(synthetic)[1]).toEqual({
    ...{ id: Buffer.from(ids.slice(starts[3], starts[5])).toString(), around, nearest, nearestDistance, uncertainty },
    ...{ scores, diffusion, blend: { calls, weights, point, correction } },
  });
});
