import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { inlineRunner } from '../../src/core/tasks.js';
import { writeOutputFolder } from '../../src/export/output-folder.js';
import { scratch } from '../support/files.js';

function put(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}
const context = { runner: inlineRunner };
const exportTo = (folder, files) => writeOutputFolder(folder, async (staging) => put(staging, files), context);
const contents = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && entry.name !== '.pipit-export.json')
      .map(({ parentPath, name }) => [
        join(parentPath, name)
          .slice(folder.length + 1)
          .replaceAll('\\', '/'),
        readFileSync(join(parentPath, name), 'utf8'),
      ]),
  );

test("an export replaces the last one whole, and leaves the user's files", async () => {
  const folder = scratch();
  await exportTo(folder, { 'calls.csv': 'old', 'audio/a.wav': 'old' });
  put(folder, { 'audio/mine.wav': 'mine' });
  await exportTo(folder, { 'calls.csv': 'new', 'audio/b.wav': 'new' });
  expect(contents(folder)).toEqual({ 'calls.csv': 'new', 'audio/b.wav': 'new', 'audio/mine.wav': 'mine' });
});

test.each([
  ['a file that it did not write', async (folder) => put(folder, { 'calls.csv': 'mine' })],
  [
    'its own file once edited',
    (folder) => exportTo(folder, { 'calls.csv': 'old' }).then(() => put(folder, { 'calls.csv': 'mine' })),
  ],
])('it never overwrites %s', async (_, prepare) => {
  const folder = scratch();
  await prepare(folder);
  await expect(exportTo(folder, { 'a.txt': 'new', 'calls.csv': 'new' })).rejects.toThrow(
    /calls\.csv is already there.* kept in .*pipit-unplaced-1/,
  );
  expect(contents(folder)).toEqual({
    'calls.csv': 'mine',
    'pipit-unplaced-1/a.txt': 'new',
    'pipit-unplaced-1/calls.csv': 'new',
  });
});

test('a failure leaves the last export, or no folder at all', async () => {
  const fail = async (staging) => {
    put(staging, { 'calls.csv': 'half' });
    throw Object.assign(new Error('write failed'), { code: 'ENOSPC' });
  };
  const folder = scratch();
  await expect(writeOutputFolder(join(folder, 'new/deep'), fail, context)).rejects.toThrow(/the disk is full/);
  expect(existsSync(join(folder, 'new'))).toBe(false);
  await exportTo(folder, { 'calls.csv': 'old' });
  await expect(writeOutputFolder(folder, fail, context)).rejects.toThrow(/the disk is full/);
  expect(contents(folder)).toEqual({ 'calls.csv': 'old' });
});

test("a user's file where a folder must go stops the export, and nothing is lost", async () => {
  const folder = scratch();
  put(folder, { audio: 'mine' });
  await expect(exportTo(folder, { 'a.txt': 'new', 'audio/a.wav': 'new' })).rejects.toMatchObject({
    name: 'InputError',
  });
  expect(contents(folder)).toEqual({
    audio: 'mine',
    'pipit-unplaced-1/a.txt': 'new',
    'pipit-unplaced-1/audio/a.wav': 'new',
  });
});

test('a doctored list of files cannot reach outside the folder', async () => {
  const parent = scratch();
  await exportTo(join(parent, 'out'), { 'a.txt': 'same' });
  const list = join(parent, 'out/.pipit-export.json');
  writeFileSync(list, readFileSync(list, 'utf8').replace('a.txt', '../b.txt'));
  put(parent, { 'b.txt': 'same' });
  await exportTo(join(parent, 'out'), { 'c.txt': 'new' });
  expect(contents(parent)['b.txt']).toBe('same');
});
