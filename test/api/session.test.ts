import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { REVISIONS } from '../../src/analysis/common/revisions.js';
import { defineJob } from '../../src/core/tasks.js';
import { createJobRunner } from '../../workers/jobs.js';
import { FIXTURE } from '../project/support.js';
import { scratch } from '../support/files.js';
import { tone, writeSound } from './sounds.js';
import { start } from './start.js';

async function withFixture(options) {
  const app = start(options);
  const path = join(app.folder, 'birds.pipit');
  copyFileSync(FIXTURE, path);
  await app.session.open(path).ended;
  const relabel = (label) =>
    app.send('project/edit', { kind: 'label', ids: [app.session.workspace.project.calls[0].id], label });
  return { ...app, path, relabel };
}

test('no route reads or writes a path that the user did not choose', async () => {
  const { send, session, folder } = await withFixture();
  const secret = writeSound(join(folder, 'secret.wav'), 8000, tone(1000, 8000, 800)).path;
  const readable = session.access.grant(join(folder, 'chosen'), 'read');
  const attempts = [
    ['import', { paths: [secret] }],
    ['import', { paths: [`${readable}/../secret.wav`] }],
    ['import/covariates', { path: secret }],
    ['project/open', { path: FIXTURE }],
    ['project/relink', { path: folder }],
    ['project/save', { path: readable }],
    ['export', { folder: readable }],
    ['export/table', { path: secret, format: 'csv' }],
  ];
  for (const [route, body] of attempts) expect([route, (await send(route, body)).status]).toEqual([route, 403]);
  for (const recording of [secret, '../secret.wav'])
    expect((await send(`recordings/sound?${new URLSearchParams({ recording, start: 0, end: 1 })}`)).status).toBe(400);
  expect((await send('project/forget', { id: '..' })).status).toBe(400);
});

test("the browser's picker lists and grants only the kinds of file that Pipit uses", async () => {
  const { send, json, folder, handler } = start();
  for (const name of ['a.WAV', '.hidden.wav', 'id_rsa', 'notes.docx']) writeFileSync(join(folder, name), '');
  const { entries } = await json(`picker?${new URLSearchParams({ purpose: 'recordings', folder })}`);
  expect(entries.map(({ name }) => name)).toEqual(['a.WAV']);
  expect((await send('picker', { purpose: 'tables', paths: [join(folder, 'id_rsa')] })).status).toBe(400);
  expect((await send('picker', { purpose: 'save', paths: [folder], name: '../x.pipit' })).status).toBe(400);
  const drop = `pipit://app/api/dropped?drop=${crypto.randomUUID()}&path=../../x.wav`;
  expect((await handler(new Request(drop, { method: 'PUT', body: 'x' }))).status).toBe(400);
});

test('only the built page is served as files, under a content policy', async () => {
  const { handler, folder } = start();
  mkdirSync(join(folder, 'renderer'));
  for (const name of ['renderer/index.html', 'secret.txt']) writeFileSync(join(folder, name), name);
  const page = await handler(new Request('pipit://app/'));
  expect(await page.text()).toBe('renderer/index.html');
  expect(page.headers.get('Content-Security-Policy')).toMatch(/default-src 'none'; script-src 'self';/);
  for (const path of ['../secret.txt', '..%2fsecret.txt', '%2e%2e%5csecret.txt'])
    expect((await handler(new Request(`pipit://app/${path}`))).status).toBe(404);
});

test('a damaged file, or one from a newer version, leaves the open project and its edits alone', async () => {
  const { session, folder, relabel, json } = await withFixture();
  await relabel('kept');
  const good = readFileSync(FIXTURE);
  const files = { damaged: good.subarray(0, good.length / 2), newer: good.map((byte, at) => (at === 8 ? 9 : byte)) };
  for (const [name, bytes] of Object.entries(files)) {
    writeFileSync(join(folder, 'bad.pipit'), bytes);
    expect(await session.open(join(folder, 'bad.pipit')).ended).toMatchObject({
      state: 'failed',
      message: expect.stringContaining(name),
    });
    expect(await json('project/status')).toMatchObject({ title: 'birds', unsaved: true });
    expect((await json('project')).calls[0].label).toBe('kept');
  }
});

test('work stays unsaved after a failed save, or an edit during one', async () => {
  const { session, folder, path, relabel } = await withFixture();
  await relabel('first');
  expect((await session.save(join(folder, 'no/such/folder.pipit')).ended).state).toBe('failed');
  expect(session.status).toMatchObject({ path, unsaved: true });
  const saving = session.save(path);
  await vi.waitFor(() => expect(session.status.jobs.at(-1).stage).not.toBe(''), { interval: 1 });
  await relabel('second');
  await saving.ended;
  expect(session.status.unsaved).toBe(true);
  session.workspace.step('undo');
  expect(session.status.unsaved).toBe(false);
});

test('unsaved edits and results are offered to the next launch, until they are saved', async () => {
  const first = await withFixture();
  await first.relabel('unsaved');
  await first.session.autosave.flush();
  expect((await first.json('project/start')).recoverable).toEqual([]);

  const second = start({ folder: first.folder });
  const { recoverable, recent } = await second.json('project/start');
  expect(recent).toEqual([first.path]);
  expect(recoverable).toMatchObject([{ title: 'birds', calls: 13 }]);
  await second.perform('project/recover', { id: recoverable[0].id });
  expect(second.session.workspace.overview.calls[0].call.label).toBe('unsaved');
  expect(second.session.status).toMatchObject({ unsaved: true, path: first.path, stale: undefined });
  await second.perform('project/save');
  expect(readdirSync(join(first.folder, 'state/recovery'))).toEqual([]);
});

test('files that are added during a recovery join the recovered project, which is not offered again', async () => {
  const first = await withFixture();
  await first.relabel('unsaved');
  await first.session.close();
  const { session, json, perform, folder } = start({ folder: first.folder });
  const sound = session.access.grant(writeSound(join(folder, 'new.wav'), 8000, tone(1000, 8000, 800)).path, 'read');
  await json('project/recover', { id: (await json('project/start')).recoverable[0].id });
  const [offered, added] = await Promise.all([json('project/start'), perform('import', { paths: [sound] })]);
  expect([offered.recoverable, added.state]).toEqual([[], 'done']);
  const { calls, recordings } = session.workspace.project;
  expect([calls[0].label, recordings.at(-1).name]).toEqual(['unsaved', 'new.wav']);
});

test('Save straight after Save as goes to the new file', async () => {
  const { session, folder, path, relabel } = await withFixture();
  await relabel('changed');
  session.save(join(folder, 'copy.pipit'));
  await session.save().ended;
  expect(session.status.title).toBe('copy');
  expect(readFileSync(path).equals(readFileSync(FIXTURE))).toBe(true);
});

test('a recovery copy that cannot be written is reported', async () => {
  const { session, folder, relabel } = await withFixture();
  rmSync(join(folder, 'state'), { recursive: true });
  writeFileSync(join(folder, 'state'), '');
  await relabel('x');
  await session.autosave.flush();
  expect(session.status.recoveryFailure).toMatch(/ENOTDIR/);
});

test('a cancelled export leaves nothing behind', async () => {
  const cancel = () => session.board.cancel(job);
  const jobs = () => {
    const real = createJobRunner(1);
    // Cancels as soon as the export is writing files.
    const run = (job, input, control) =>
      real.run(job, input, {
        ...control,
        onProgress: () => job.name === 'export/dataset' && readdirSync(input.folder).length > 0 && cancel(),
      });
    return { ...real, run };
  };
  const { session, json, ended } = await withFixture({ jobs });
  const folder = session.access.grant(scratch(), 'write');
  const { job } = await json('export', { folder });
  expect((await ended(job)).state).toBe('cancelled');
  expect(readdirSync(folder)).toEqual([]);
});

test('a second job is refused while one runs, and one that fails says why', async () => {
  const { session } = start();
  const failing = defineJob('x', () => Promise.reject(new Error('A worker thread stopped unexpectedly.')));
  const first = session.board.start('Analysing', () => session.jobs.run(failing, undefined));
  expect(() => session.board.start('Exporting', async () => {})).toThrow(/still busy \(analysing\)/);
  expect(await first.ended).toMatchObject({ state: 'failed', message: 'A worker thread stopped unexpectedly.' });
});

test('undoing a new sorting brings back the sounds that a version-1 project held', async () => {
  const { send, session } = await withFixture();
  const { workspace, modeller } = session;
  const [stored] = workspace.results.models;
  for (const type of ['T1', 'T1']) {
    await send('types/edit', { kind: 'split', type });
    expect((await modeller.finish()).revisions.denoising).toBe(REVISIONS.denoising);
  }
  for (const direction of ['undo', 'undo']) await send('project/step', { direction });
  const { calls, revisions } = await modeller.finish();
  expect(calls.map(({ denoised }) => denoised)).toEqual(stored.calls.map(({ denoised }) => denoised));
  expect(revisions.denoising).toBe(1);
});
