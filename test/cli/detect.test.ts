import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { series, spansOf, sung } from '../detection/support.js';
import { pipit, scratch } from '../support/files.js';
import { wav, writeFiles } from '../support/recordings.js';

const near = [...series(1, 6, 0.16), ...series(5, 6, 0.16)];
const far = series(3.2, 3, 0.2, { from: 5000, to: 3000, amplitude: 0.012 });
const tableOf = (notes) => ['file,start_s,end_s', ...spansOf(notes).map((span) => `in/a.wav,${span}`)].join('\n');

function setUp(files = {}) {
  const folder = writeFiles(scratch(), { 'in/a.wav': wav([sung(8, [...near, ...far], -14)]), ...files });
  const at = (name) => join(folder, name);
  const detect = (out, ...flags) => {
    const { status, stderr } = pipit('detect', at('in'), '--out', at(out), ...flags);
    expect([status, stderr]).toEqual([0, expect.any(String)]);
    const text = readFileSync(at(out), 'utf8');
    return { stderr, text, rows: Papa.parse(text.trim(), { header: true }).data };
  };
  return { at, detect };
}

test('detect says what it set aside, and the flags that it prints repeat it on any number of threads', () => {
  const { detect } = setUp();
  const { rows, stderr, text } = detect('near.csv', '--threads', 1);
  expect(rows).toHaveLength(12);
  expect(stderr).toContain('3 faint. Add --keep all');
  expect(detect('again.csv', '--threads', 3, .../Detected with (.*)/.exec(stderr)[1].split(' ')).text).toBe(text);
  expect(detect('all.csv', '--keep', 'all').rows.filter((row) => row.set_aside === 'faint')).toHaveLength(3);
});

test('tables change level, and a run refuses a mixture until it is told which', () => {
  const { at, detect } = setUp();
  detect('notes.csv');
  expect(detect('songs.csv', '--calls', at('notes.csv'), '--join').rows).toHaveLength(2);
  expect(detect('split.csv', '--calls', at('songs.csv'), '--split').rows).toHaveLength(12);
  const run = (...flags) =>
    pipit(
      'run',
      at('in'),
      '--calls',
      at('notes.csv'),
      '--calls',
      at('songs.csv'),
      '--synthetic',
      0,
      '--out',
      at('out'),
      ...flags,
    );
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining('mixture of notes') });
  expect(run('--split').status).toBe(0);
  expect(readFileSync(at('out/report.html'), 'utf8')).toContain('the notes come from 2 songs');
  expect(readFileSync(at('out/calls.csv'), 'utf8').trim().split('\n')).toHaveLength(13);
});

test("BirdNET's windows are split into the notes inside them", () => {
  const { at, detect } = setUp({
    'birdnet.csv':
      'Start (s),End (s),Scientific name,Common name,Confidence,File\n0,3,Anthus trivialis,Tree Pipit,0.9,in/a.wav\n',
  });
  const { rows } = detect('notes.csv', '--calls', at('birdnet.csv'), '--split');
  expect(rows.map(({ label }) => label)).toEqual(Array(6).fill('Tree Pipit'));
});

test('a rejected sound is not found, and each find has a score', () => {
  const { at, detect } = setUp({ 'yes.csv': tableOf(near.slice(0, 4)), 'no.csv': tableOf(near.slice(-1)) });
  const starts = (rows) => rows.map((row) => Number(row.start_s));
  const all = detect('all.csv', '--like', at('yes.csv')).rows;
  expect(all.map(({ score }) => score > 0.5)).toEqual(Array(12).fill(true));
  const fewer = detect('fewer.csv', '--like', at('yes.csv'), '--unlike', at('no.csv')).rows;
  expect(starts(fewer)).toEqual(expect.arrayContaining(starts(all).slice(0, 4)));
  expect(starts(fewer)).not.toContain(starts(all).at(-1));
  for (const flags of [['--unlike', at('no.csv')], ['--split'], ['--calls', at('yes.csv'), '--split', '--join']])
    expect(pipit('detect', at('in'), '--out', at('x.csv'), ...flags).status).toBe(2);
});

test("a sheet's song column is kept beside the songs that were found", () => {
  const { at, detect } = setUp({ 'sheet.csv': 'file,song\na.wav,type A\n' });
  const { rows, stderr } = detect('notes.csv', '--covariates', at('sheet.csv'));
  expect(rows[0]).toMatchObject({ song: 'type A', pipit_song: expect.stringMatching(/^song-a_/) });
  expect(stderr).not.toContain('replaces');
  expect(detect('songs.csv', '--calls', at('notes.csv'), '--join').rows.map(({ song }) => song)).toEqual([
    'type A',
    'type A',
  ]);
});

test("the examples' channel is searched, and a long box rejects what is in it", () => {
  const { at, detect } = setUp({
    'in/a.wav': wav([sung(8, []), sung(8, near)]),
    'yes.csv': tableOf(near.slice(0, 4)).replace('end_s', 'end_s,channel').replace(/(\d)$/gm, '$1,2'),
    'no.csv': 'file,start_s,end_s\nin/a.wav,4.8,6.2',
  });
  expect(detect('all.csv', '--like', at('yes.csv')).rows.map(({ channel }) => channel)).toEqual(Array(12).fill('2'));
  const { rows } = detect('fewer.csv', '--like', at('yes.csv'), '--unlike', at('no.csv'));
  expect(rows.length).toBeGreaterThanOrEqual(4);
  expect(rows.filter((row) => row.start_s > 4)).toEqual([]);
});
