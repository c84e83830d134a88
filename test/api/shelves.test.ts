import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { isShelved } from '../../src/core/shelf.js';
import { newWorkName } from '../../src/core/work-folder.js';
import { evenly, voiceAt, writeCalls } from '../support/calls.js';
import { scratch } from '../support/files.js';
import { writeSongs } from '../support/songs.js';
import { start } from './start.js';

const SOON = { timeout: 20_000 };

async function analysed(input, shelvedFromSamples) {
  const app = start({ shelvedFromSamples });
  const succeed = async (route, body) => expect(await app.perform(route, body)).toMatchObject({ state: 'done' });
  const place = (name) => app.session.access.grant(join(app.folder, name), 'write');
  await succeed('import', { paths: [app.session.access.grant(input, 'read')] });
  await app.send('project/edit', { kind: 'settings', settings: { synthetic: 1, types: 'labels' } });
  await succeed('results/run');
  const exported = async (name, options) => {
    await succeed('export', { folder: place(name), ...options });
    return JSON.parse(readFileSync(join(place(name), '.pipit-export.json'), 'utf8')).sha256;
  };
  const sounds = () =>
    Promise.all(
      ['original', 'denoised', 'removed', 'synthetic'].map(async (kind) => {
        const response = await app.send(`results/sound?kind=${kind}&index=3`);
        expect(response.status).toBe(200);
        return Buffer.from(await response.arrayBuffer()).toString('base64');
      }),
    );
  const used = () => new Set([...app.session.workspace.shelved].map((file) => dirname(file)));
  return { ...app, succeed, place, exported, sounds, used };
}

const soundsOf = ({ session }) =>
  session.workspace.results.models.flatMap(({ calls }) =>
    calls.flatMap(({ original, denoised }) => [original, denoised]),
  );
const foldersIn = (root) => new Set(readdirSync(root).map((name) => join(root, name)));

test('sound on a shelf gives the same dataset and project, and the shelf keeps only what is in use', async () => {
  const input = writeSongs(scratch());
  const [plain, shelved] = [await analysed(input), await analysed(input, 0)];
  expect(soundsOf(plain).some(isShelved)).toBe(false);
  expect(soundsOf(shelved).every(isShelved)).toBe(true);
  const options = { compare: ['site'], write: ['tables', 'original', 'denoised', 'synthetic', 'spectrograms'] };
  expect(await shelved.exported('out', options)).toEqual(await plain.exported('out', options));

  // The comparison's mixtures go, and the results' sound stays.
  const root = dirname([...shelved.used()][0]);
  await vi.waitFor(() => expect(foldersIn(root)).toEqual(shelved.used()), SOON);
  const heard = await plain.sounds();
  expect(await shelved.sounds()).toEqual(heard);

  for (const app of [plain, shelved]) await app.succeed('project/save', { path: app.place('season.pipit') });
  const [first, second] = [plain, shelved].map((app) => readFileSync(app.place('season.pipit')));
  expect(second.equals(first)).toBe(true);
  await shelved.send('project/close', {});
  await vi.waitFor(() => expect(readdirSync(root)).toEqual([]), SOON);

  await shelved.succeed('project/open', { path: shelved.session.access.grant(shelved.place('season.pipit'), 'read') });
  expect(soundsOf(shelved).every(isShelved)).toBe(true);
  // The open project does not lean on its file.
  rmSync(shelved.place('season.pipit'));
  expect(await shelved.sounds()).toEqual(heard);
  await shelved.session.close();
  expect(existsSync(root)).toBe(false);
});

test('a shelf that was cleared from under the app is named, and a fresh map mends it', async () => {
  const app = await analysed(writeSongs(scratch()), 0);
  const heard = await app.sounds();
  await app.session.autosave.flush();
  for (const folder of app.used()) rmSync(folder, { recursive: true });
  const response = await app.send('results/sound?kind=original&index=3');
  expect([response.status, await response.text()]).toEqual([400, expect.stringMatching(/\.f32, which held.* is gone/)]);
  await app.succeed('results/fresh-map');
  expect(await app.sounds()).toEqual(heard);
});

test('a launch clears away the shelf of one that has ended, and nothing else', async () => {
  const folder = scratch();
  const running = newWorkName('pipit-sound-').replace(`-${process.pid}-`, `-${process.ppid}-`);
  // No system gives a process so high a number.
  const ended = running.replace(`-${process.ppid}-`, '-99999999-');
  for (const name of [running, ended, 'pipit-sound-files']) {
    mkdirSync(join(folder, 'state', name), { recursive: true });
    writeFileSync(join(folder, 'state', name, 'sound.f32'), 'x');
  }
  start({ folder });
  await vi.waitFor(() => expect(existsSync(join(folder, 'state', ended))).toBe(false), SOON);
  expect(readdirSync(join(folder, 'state'))).toEqual(expect.arrayContaining([running, 'pipit-sound-files']));
});

test('a project whose sound is on a shelf grows as one in memory does', async () => {
  const [first, second] = [9, 6].map((count) => writeCalls(evenly(count).map(voiceAt)));
  const [plain, shelved] = [await analysed(first.folder), await analysed(first.folder, 0)];
  for (const app of [plain, shelved]) {
    await app.succeed('import', { paths: [app.session.access.grant(second.folder, 'read')] });
    await app.succeed('results/run');
    expect(app.session.workspace.overview.newCalls).toBe(6);
  }
  const options = { write: ['tables', 'original', 'denoised', 'synthetic'] };
  expect(await shelved.exported('out', options)).toEqual(await plain.exported('out', options));
  expect(soundsOf(shelved).every(isShelved)).toBe(true);
  // The model from before the addition is gone.
  const root = dirname([...shelved.used()][0]);
  await vi.waitFor(() => expect(foldersIn(root)).toEqual(shelved.used()), SOON);
});
