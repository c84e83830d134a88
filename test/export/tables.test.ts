import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { save } from '../../src/export/save.js';
import { tableInPieces } from '../../src/export/tables.js';

test.each([0, 1, 1000, 2345])('a table of %i rows that is saved in pieces has each row once, in order', (count) => {
  const folder = mkdtempSync(join(tmpdir(), 'pipit-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const names = Array.from({ length: count }, (_, i) => `rørsanger-${i}`);
  const columns = [
    ['name', (name) => name],
    ['index', (_, index) => index],
  ];
  save(folder, 'long.csv', tableInPieces(columns, names));
  const lines = names.map((name, i) => `${name},${i}\n`);
  expect(readFileSync(join(folder, 'long.csv'), 'utf8')).toBe(`\uFEFFname,index\n${lines.join('')}`);
});
