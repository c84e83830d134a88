import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { pipit, scratch } from '../support/files.js';
import { addSweep, noise, wav, writeFiles } from '../support/recordings.js';

const STARTS = [0.2, 0.6, 1, 1.4, 1.8, 2.2];
const singing = (from, loudAt?) =>
  STARTS.reduce(
    (samples, at) => addSweep(samples, 16_000, at, { from: from + 100 * at, amplitude: at === loudAt ? 2 : 0.2 }),
    noise(48_000, 0.003, from),
  ).map((value) => Math.max(-1, Math.min(0.99996, value)));
const rowsOf = (path) => Papa.parse(readFileSync(path, 'utf8'), { header: true, skipEmptyLines: true }).data;

test('an edited table is kept beside the one that replaces it, once', () => {
  const folder = writeFiles(scratch(), { 'a.wav': wav([singing(2000)]), 'found.csv': 'checked by ear' });
  const [found, copy] = ['found.csv', 'copy.csv'].map((name) => join(folder, name));
  expect(pipit('detect', folder, '--out', found)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/kept as .*found.pipit-old-1.csv/),
  });
  expect(pipit('detect', folder, '--out', found).stderr).not.toContain('kept as');
  for (const text of ['first edit', 'second edit']) {
    writeFileSync(copy, text);
    expect(pipit('convert', found, '--out', copy).status).toBe(0);
  }
  const kept = readdirSync(folder)
    .filter((name) => name.includes('pipit-old'))
    .sort();
  expect(kept.map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
    'first edit',
    'second edit',
    'checked by ear',
  ]);
});

test('a table is in the format that its name promises, or is refused', () => {
  const folder = writeFiles(scratch(), { 't.csv': 'file,start,end,label\na.wav,1,2,"x, y"' });
  expect(pipit('convert', join(folder, 't.csv'), '--out', join(folder, 'o.tsv')).status).toBe(0);
  const { data } = Papa.parse(readFileSync(join(folder, 'o.tsv'), 'utf8'), { delimiter: '\t' });
  expect(data[1]).toEqual(['a.wav', '1', '2', '', '', 'x, y']);
  for (const name of ['o.TextGrid', 'o.json', 'o.xlsx'])
    expect(pipit('convert', join(folder, 't.csv'), '--out', join(folder, name)).status).toBe(1);
  expect(readdirSync(folder).sort()).toEqual(['o.tsv', 't.csv']);
});

test("a dataset's table flags clipping, leaves the user's columns alone, and reads back to the same channel", () => {
  const table = `file,start,end,clipped,channel\n${STARTS.map((at) => `a.wav,${at},${at + 0.1},wing,river`).join('\n')}`;
  const folder = writeFiles(scratch(), { 'in/a.wav': wav([singing(1000), singing(3000, 1)]), 't.csv': table });
  const run = (calls, out, ...flags) =>
    pipit(
      'run',
      join(folder, 'in'),
      '--calls',
      join(folder, calls),
      '--out',
      join(folder, out),
      '--synthetic',
      0,
      '--threads',
      1,
      ...flags,
    );
  expect(run('t.csv', 'first', '--channel', 2).stderr).toContain('The sound is clipped in 1 call (a_1000ms)');
  const rows = rowsOf(join(folder, 'first/calls.csv'));
  expect(rows).toMatchObject(
    STARTS.map((at) => ({
      clipped: 'wing',
      channel: 'river',
      pipit_clipped: at === 1 ? 'TRUE' : 'FALSE',
      damaged: 'FALSE',
      pipit_channel: '2',
    })),
  );
  expect(run('first/calls.csv', 'second').status).toBe(0);
  expect(rowsOf(join(folder, 'second/calls.csv'))).toEqual(rows);
});
