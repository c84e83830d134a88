import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { pipit, scratch } from '../support/files.js';
import { crossedScenes, isCrossed, writeScenes } from '../support/passing.js';

const read = (out, name) => readFileSync(join(out, name), 'utf8');
const rowsOf = (out) => Papa.parse(read(out, 'calls.csv'), { header: true, skipEmptyLines: true }).data;

test('--leave-out exports the calls that no other sound overlaps, and a rerun does the same', () => {
  const { folder, table } = writeScenes(crossedScenes(12), scratch());
  const [out, again] = [join(scratch(), 'out'), join(scratch(), 'again')];
  const flags = ['--leave-out', 'overlapped,clipped', '--thoroughness', '0.8', '--synthetic', '0'];
  const { status, stderr } = pipit('run', folder, '--calls', table, '--out', out, ...flags);
  expect(status, stderr).toBe(0);
  expect(stderr).toContain('Left out 4 calls flagged as overlapped or clipped, and kept 8.');
  expect(stderr).toMatch(/and kept 8\.\s+Analysed 8 calls/);
  for (const text of [stderr, read(out, 'report.html')]) {
    expect(text).toMatch(/Another sound lies over 4 calls[^.]*\. Each was left out/);
    expect(text).not.toContain('you may leave those out');
  }
  const rows = rowsOf(out);
  expect(rows.map(({ file, overlapped }) => [isCrossed(parseInt(file)), overlapped])).toEqual(
    Array(8).fill([false, 'FALSE']),
  );
  expect(rows.every((row) => row.borrowed_fraction !== '' && row.borrowed_fraction < 0.05)).toBe(true);
  expect(JSON.parse(read(out, 'fit.json')).thoroughness).toBe(0.8);
  expect(pipit('rerun', join(out, 'fit.json'), '--out', again).status).toBe(0);
  expect(rowsOf(again)).toEqual(rows);
});

test.each([
  ['--leave-out', 'overlaped', 'Give any of overlapped'],
  ['--thoroughness', '2', 'from 0 to 1'],
])('%s %s is bad usage', (flag, value, advice) => {
  const { status, stderr } = pipit('run', '.', '--out', join(scratch(), 'out'), flag, value);
  expect([status, stderr]).toEqual([2, expect.stringContaining(advice)]);
});
