import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { frequencyAt } from '../../src/collection/demo/voice.js';
import { readRerun } from '../../src/export/rerun.js';
import { inline } from '../support/calls.js';
import { scratch } from '../support/files.js';
import { writeSongs } from '../support/songs.js';
import { start } from './start.js';

async function analysed(settings) {
  const app = start();
  const succeed = async (route, body) => expect(await app.perform(route, body)).toMatchObject({ state: 'done' });
  await succeed('import', { paths: [app.session.access.grant(writeSongs(scratch()), 'read')] });
  await app.send('project/edit', { kind: 'settings', settings: { synthetic: 0, types: 'labels', ...settings } });
  await succeed('results/run');
  const out = app.session.access.grant(join(app.folder, 'out'), 'write');
  const text = (name) => readFileSync(join(out, name), 'utf8');
  const rowsOf = (name) => Papa.parse(text(name), { header: true, skipEmptyLines: true, dynamicTyping: true }).data;
  const { id } = app.session.workspace.overview.calls[0].call;
  const lowerFirst = async () => {
    const { line } = await app.json('contours?index=0');
    await app.send('project/edit', { kind: 'contour', id, contour: { ...line, hz: line.hz.map((hz) => hz / 2) } });
  };
  const stale = async () => (await app.json('project/status')).stale;
  return { ...app, succeed, out, text, rowsOf, id, lowerFirst, stale };
}

test('a correction needs no run, and reaches the tests, the saved project, the export and a rerun', async () => {
  const { json, send, succeed, session, folder, out, text, rowsOf, id, lowerFirst, stale } = await analysed();
  const testedMean = async () => (await json('variation')).measurements[0].contour_mean_hz;
  const traced = await testedMean();
  await lowerFirst();
  expect(await stale()).toBeUndefined();
  expect(await testedMean()).toBeCloseTo(traced / 2, 0);
  const path = session.access.grant(join(folder, 'songs.pipit'), 'write');
  await succeed('project/save', { path });
  await send('project/step', { direction: 'undo' });
  expect((await json('contours?index=0')).corrected).toBe(false);
  await session.open(path).ended;
  await succeed('export', { folder: out, compare: ['site', 'label'], matrices: ['spectrogram'] });

  const calls = rowsOf('calls.csv');
  expect(calls.map((row) => row.contour_corrected)).toEqual(calls.map((row) => row.id === id));
  expect(calls[0].contour_mean_hz).toBeCloseTo(traced / 2, 0);
  const points = rowsOf('contours.csv').filter((row) => row.id === calls[1].id);
  expect(Object.keys(points[0])).toEqual(['id', 'time_s', 'frequency_hz']);
  expect(points.length).toBeGreaterThan(30);
  for (const { time_s, frequency_hz } of points) {
    const truth = frequencyAt({ pitchHz: 4522, buzz: 0.02 }, (time_s - calls[1].start_s) / 0.06);
    expect(Math.abs(frequency_hz / truth - 1)).toBeLessThan(0.03);
  }
  const again = await readRerun(join(out, 'fit.json'), [], inline);
  expect(again.collection.calls[0].contour).toEqual(session.workspace.project.calls[0].contour);
  expect(again.options.matrices).toEqual(['spectrogram']);
  expect(Object.keys(rowsOf('distances/spectrogram.csv')[0])).toEqual(['id', ...calls.map((row) => row.id)]);

  const songs = rowsOf('songs.csv');
  expect(songs.map(({ site, sequence }) => `${site}: ${sequence}`)).toEqual([
    ...Array(4).fill('town: a b a b'),
    ...Array(4).fill('wood: a c c'),
  ]);
  expect(rowsOf('transitions.csv')).toContainEqual({
    column: 'individual',
    group: 'bird0',
    from: 'a',
    to: 'b',
    count: 4,
    probability: 1,
  });
  expect(rowsOf('sharing.csv').find(({ column }) => column === 'site')).toMatchObject({
    sharing: 0.5,
    shared_types: 'a',
  });
  // Eight songs count as eight, and the labels, which change within a song, say nothing of one.
  const { effects } = JSON.parse(text('statistics.json'));
  expect(effects.site.find(({ name }) => name === 'song_mean_gap_s')).toMatchObject({
    calls: 8,
    difference: expect.closeTo(0.04, 2),
    backgroundsMatched: { calls: 8 },
  });
  expect(effects.label.map(({ name }) => name)).toContain('contour_mean_hz');
  expect(effects.label.filter(({ name }) => name.startsWith('song_'))).toEqual([]);
  expect(text('report.html')).toContain('Which type follows which');
});

test('by contour, the test is that of the exported matrix, and a correction asks for a run', async () => {
  const { succeed, session, folder, out, text, rowsOf, lowerFirst, stale } = await analysed({ distance: 'contour' });
  await lowerFirst();
  expect(await stale()).toBe('calls');
  await succeed('results/run');
  expect(await stale()).toBeUndefined();
  const path = session.access.grant(join(folder, 'songs.pipit'), 'write');
  await succeed('project/save', { path });
  await session.open(path).ended;
  await succeed('export', { folder: out, compare: ['site'] });

  const [calls, matrix] = [rowsOf('calls.csv'), rowsOf('distances/contour.csv')];
  expect(matrix[0][calls[2].id]).toBeGreaterThan(11);
  // Anderson's sums of squares, whose distances are the square roots of the matrix's.
  const squares = (some) =>
    some.reduce((total, a) => total + some.reduce((row, b) => row + matrix[calls.indexOf(a)][b.id], 0), 0) /
    (2 * some.length);
  const within = ['town', 'wood'].reduce((total, site) => total + squares(calls.filter((row) => row.site === site)), 0);
  const { permanova, distance } = JSON.parse(text('statistics.json'));
  expect(distance).toBe('contour');
  expect(permanova.site.r2).toBeCloseTo(1 - within / squares(calls), 2);
  expect(permanova.site.backgroundsMatched.r2).toBeCloseTo(permanova.site.r2, 1);
  expect(text('report.html')).toContain('dynamic time warping');
});
