import { renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { withAudio } from '../../src/audio/open.js';
import { announce } from '../../src/project/presence.js';
import { recoveryFolder } from '../../src/project/recovery.js';
import { addSweep, noise, wav, writeFiles } from '../support/recordings.js';
import { start } from './start.js';

const STARTS = [0.2, 0.6, 1, 1.4, 1.8, 2.2];
const singing = (from = 2000, rate = 16_000) =>
  wav(
    [
      STARTS.reduce(
        (samples, at) => addSweep(samples, rate, at, { from: from + 100 * at }),
        noise(3 * rate, 0.003, from),
      ),
    ],
    { rate },
  );
const LABELS = STARTS.map((at) => `${at}\t${at + 0.1}\tx\n`).join('');

function withFiles(files) {
  const app = start();
  const folder = writeFiles(join(app.folder, 'in'), files);
  const add = (name, options = {}) =>
    app.perform('import', { paths: [app.session.access.grant(join(folder, name), 'read')], ...options });
  return { ...app, folder, add, calls: () => app.session.workspace.project.calls };
}

test('running again takes in a recording that is back, or that has changed', async () => {
  const { add, folder, perform, send, session } = withFiles({
    'a.wav': singing(),
    'a.txt': LABELS,
    'b.wav': singing(2500),
    'b.txt': LABELS,
  });
  await add('.');
  await send('project/edit', { kind: 'settings', settings: { synthetic: 0 } });
  const run = async () => {
    expect(await perform('results/run')).toMatchObject({ state: 'done' });
    return session.workspace.overview.calls;
  };
  const path = join(folder, 'b.wav');
  renameSync(path, `${path}.away`);
  expect(await run()).toHaveLength(6);
  renameSync(`${path}.away`, path);
  expect(await run()).toHaveLength(12);
  const { sha256 } = session.workspace.overview.recordings[1];

  const { atime, mtime } = statSync(path);
  writeFiles(folder, { 'b.wav': singing(3000) });
  utimesSync(path, atime, mtime);
  const { original, clipStartSeconds } = (await run())[11];
  const first = Math.round(16_000 * clipStartSeconds);
  expect([...original]).toEqual([...(await withAudio(path, ({ read }) => read(first, original.length, 0)))]);
  expect(session.workspace.overview.recordings[1].sha256).not.toBe(sha256);

  writeFiles(folder, { 'b.wav': singing(3000, 24_000) });
  expect((await perform('results/run')).message).toContain('format of b.wav has changed');
  expect(session.workspace.overview.grid.sampleRate).toBe(24_000);
  rmSync(path);
  expect(await run()).toHaveLength(12);
});

test('a table added again adds nothing, however its calls were edited, but brings back what was deleted', async () => {
  const { add, send, calls } = withFiles({ 'a.wav': singing(), 'a.txt': LABELS });
  await add('.');
  const [first, second, third] = calls().map(({ id }) => id);
  await send('project/edit', { kind: 'label', ids: [first], label: 'y' });
  await send('project/edit', { kind: 'move', id: second, box: { startSeconds: 2.7, endSeconds: 2.8 } });
  await send('project/edit', { kind: 'offset', recording: 'a.wav', offsetSeconds: 0.025 });
  for (const name of ['a.txt', '.']) expect((await add(name)).message).toBe('There was nothing new to add.');
  await send('project/edit', { kind: 'delete', ids: [third] });
  expect((await add('.')).message).toBe('There was nothing new to add.');
  expect((await add('a.txt')).message).toBe('Added 1 call.');
});

test("BirdNET's windows are not added again once they are tightened and merged", async () => {
  const windows = [0, 1].map((at) => `${at}\t${at + 2}\tParus major, Great Tit\t0.9\n`).join('');
  const { add, calls } = withFiles({
    'a.wav': wav([addSweep(noise(48_000, 0.003), 16_000, 1.4)]),
    'a.BirdNET.results.txt': windows,
  });
  await add('.');
  const tightened = calls();
  expect(tightened).toMatchObject([{ startSeconds: expect.closeTo(1.4, 1) }]);
  await add('a.BirdNET.results.txt');
  expect(calls()).toEqual(tightened);
});

test('a project with no note of its rows still knows a call that was moved a little', async () => {
  const { add, session, calls } = withFiles({ 'a.wav': singing(), 'a.txt': LABELS });
  await add('.');
  const older = calls().map((call) => ({ ...call, tableRows: undefined, startSeconds: call.startSeconds + 0.01 }));
  session.workspace.change({ ...session.workspace.project, calls: older }, 'opening');
  expect((await add('a.txt')).message).toBe('There was nothing new to add.');
});

test('the table of a recording that has gone missing does not land on the one that is left', async () => {
  const { add, folder, send, calls } = withFiles({ 'a.wav': singing(), 'b.wav': singing() });
  await add('.');
  rmSync(join(writeFiles(folder, { 'b.txt': LABELS }), 'b.wav'));
  await send('project/check', {});
  expect((await add('b.txt')).message).toContain('new problems');
  expect(calls()).toEqual([]);
});

test("unsaved work is offered when another program has its process's id, but not while its Pipit runs", async () => {
  const { add, session, json } = withFiles({ 'a.wav': singing() });
  await add('.');
  await session.autosave.flush();
  const id = `${process.ppid}-0123abcd`;
  renameSync(recoveryFolder(session.stateFolder, session.autosave.id), recoveryFolder(session.stateFolder, id));
  expect((await json('project/start')).recoverable).toMatchObject([{ id }]);
  onTestFinished(announce(id));
  expect((await json('project/start')).recoverable).toEqual([]);
});
