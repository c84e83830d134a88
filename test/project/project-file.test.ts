import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { syntheticSound } from '../../src/analysis/on-demand.js';
import { energy } from '../../src/audio/level.js';
import { inlineRunner } from '../../src/core/tasks.js';
import { storedSound } from '../../src/project/clips.js';
import { readProject, writeProject } from '../../src/project/project-file.js';
import { staleness } from '../../src/project/results.js';
import { scratch } from '../support/files.js';
import { call, FIXTURE, recording, smallProject } from './support.js';

test('the version-1 fixture opens, is up to date, and sounds every kind of call without its recordings', async () => {
  const saved = readProject(FIXTURE);
  const { analysis, madeFrom } = saved.results;
  expect(saved.project.simulated).toBe(true);
  expect([saved.project.calls.length, analysis.calls.length, saved.clips.length]).toEqual([13, 12, 1]);
  expect(staleness(saved.project, madeFrom)).toBeUndefined();
  for (const marked of saved.project.calls) expect(energy(storedSound(saved, marked).samples)).toBeGreaterThan(1);
  expect(energy((await syntheticSound(analysis, analysis.synthetic[0].blend, inlineRunner)).samples)).toBeGreaterThan(
    0.1,
  );
});

test('a project with results comes back exactly', async () => {
  const path = join(scratch(), 'copy.pipit');
  const saved = readProject(FIXTURE);
  await writeProject(path, saved);
  expect(JSON.stringify(readProject(path)) === JSON.stringify(saved)).toBe(true);
});

test('recordings that moved together with the project are found again', async () => {
  const [before, after] = ['before', 'after'].map((name) => join(scratch(), name));
  mkdirSync(join(before, 'audio'), { recursive: true });
  writeFileSync(join(before, 'audio/dawn.wav'), '');
  const project = { ...smallProject(), recordings: [recording('dawn.wav', join(before, 'audio/dawn.wav'))] };
  await writeProject(join(before, 'p.pipit'), { project, clips: [] });
  renameSync(before, after);
  expect(readProject(join(after, 'p.pipit')).project.recordings[0].path).toBe(join(after, 'audio/dawn.wav'));
});

test.each([
  ['an id that would name a file outside an export', call('../x', 1)],
  ['a call with no times', { id: 'x' }],
])('a project with %s is refused', async (_, bad) => {
  const path = join(scratch(), 'p.pipit');
  await writeProject(path, { project: { ...smallProject(), calls: [bad] }, clips: [] });
  expect(() => readProject(path)).toThrow(/p.pipit is damaged/);
});
