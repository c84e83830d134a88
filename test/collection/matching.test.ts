import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { importCollection } from '../../src/collection/collect.js';
import { inlineRunner } from '../../src/core/tasks.js';
import { scratch } from '../support/files.js';
import { addSweep, noise, wav, writeFiles } from '../support/recordings.js';

const MONO = wav([noise(16_000, 0.1)]);
const isTable = (name) => /\.(txt|csv)$/.test(name);

/** Each table is given, and marks calls labelled with its own name. `names` are those in its `file` column. */
async function load(recordings, tables, options = {}) {
  const text = (table, names) =>
    names
      ? `file,start,end,label\n${names.map((name, row) => `${name},0.${row + 1},0.9,${table}`).join('\n')}`
      : `0.1\t0.2\t${table}`;
  const files = [
    ...recordings.map((name) => [name, MONO]),
    ...Object.entries(tables).map(([table, names]) => [table, text(table, names)]),
  ];
  const folder = writeFiles(scratch(), Object.fromEntries(files));
  const given = Object.keys(tables)
    .filter(isTable)
    .map((name) => join(folder, name));
  const { calls, problems } = await importCollection(
    { inputs: [folder], tables: given, ...options },
    { runner: inlineRunner },
  ).catch(({ message }) => ({ calls: [], problems: [{ severity: 'skipped', message }] }));
  return {
    placed: calls.map(({ label, recording }) => `${label} > ${recording}`),
    said: problems.map(({ severity }) => severity),
    problems,
  };
}

test.each([
  ['beside the table of the only recording', ['a.wav'], { 'a.txt': null, 'b.txt': null }, ['a.txt > a.wav']],
  ['by Raven', ['a.wav'], { 'b.Table.1.selections.txt': null }, []],
  ['by BirdNET', ['dawn.wav'], { 'dawn_north.BirdNET.results.txt': null }, []],
  ['as the next in a series', ['20240501_0500.wav'], { '20240501_0600_labels.txt': null }, []],
  ['with a number', ['dawn.wav'], { 'dawn_2.txt': null }, []],
  ['with a word', ['dawn.wav', 'dawn_b.wav'], { 'dawn_c.txt': null }, []],
  [
    'with a word, beside its own table',
    ['dawn.wav', 'x.wav'],
    { 'dawn.txt': null, 'dawn_b.txt': null },
    ['dawn.txt > dawn.wav'],
  ],
  ['in the folder of another site', ['north/a.wav', 'south/b.wav'], { 'south/a.txt': null }, []],
  [
    'in the folder of an emptied site',
    ['north/a.wav'],
    { 'north/a.txt': null, 'south/a.txt': null },
    ['north/a.txt > north/a.wav'],
  ],
  [
    'in a tree of labels',
    ['audio/north/a.wav'],
    { 'labels/north/a.txt': null, 'labels/south/a.txt': null },
    ['labels/north/a.txt > audio/north/a.wav'],
  ],
  [
    'in a second table',
    ['north/a.wav'],
    { 'n.csv': ['north/a.wav'], 's.csv': ['south/a.wav'] },
    ['n.csv > north/a.wav'],
  ],
  [
    'in a second table from another computer',
    ['north/a.wav'],
    { 'n.csv': ['D:\\f\\north\\a.wav'], 's.csv': ['D:\\f\\south\\a.wav'] },
    ['n.csv > north/a.wav'],
  ],
  [
    'above folders of one name',
    ['north/Data/a.wav'],
    { 't.csv': ['E:\\north\\Data\\a.wav', 'E:\\south\\Data\\a.wav'] },
    ['t.csv > north/Data/a.wav'],
  ],
  ['at a site that is here', ['north/a.wav', 'south/b.wav'], { 't.csv': ['D:\\south\\a.wav'] }, []],
  ['at the next site', ['site1/a.wav'], { 't.csv': ['D:\\site2\\a.wav'] }, []],
  [
    'beside rows for this site',
    ['north/a.wav', 'north/b.wav'],
    { 't.csv': ['D:\\north\\b.wav', 'D:\\south\\a.wav'] },
    ['t.csv > north/b.wav'],
  ],
  [
    'bare, in the table of another site',
    ['north/a.wav', 'south/b.wav'],
    { 'south/t.csv': ['a.wav', 'b.wav'] },
    ['south/t.csv > south/b.wav'],
  ],
  [
    'by the same path as at another site',
    ['north/audio/a.wav'],
    { 'north/t.csv': ['audio/a.wav'], 'south/t.csv': ['audio/a.wav'] },
    ['north/t.csv > north/audio/a.wav'],
  ],
  [
    'by a path that another site has',
    ['north/audio/a.wav', 'south/audio/b.wav'],
    { 'south/t.csv': ['audio/a.wav'] },
    [],
  ],
  ['in another format', ['a.wav'], { 't.csv': ['a.wav', 'a.mp3'] }, ['t.csv > a.wav']],
  ['with a dot in it', ['bird.wav'], { 't.csv': ['bird.b2'] }, []],
])('an absent recording named %s gets no calls, and that is said', async (_, recordings, tables, placed) => {
  expect(await load(recordings, tables)).toMatchObject({ placed, said: ['skipped'] });
});

test.each([
  [['a.wav'], { 'Label Track 2.txt': null }],
  [
    ['a.wav', 'b.wav'],
    { 'a_labels.txt': null, 'a.Table.2.selections.txt': null, 'a.wav.txt': null, 'a songs v2.txt': null },
  ],
  [['audio/a.wav', 'audio/b.wav'], { 'audio/a.txt': null, 'raven/a.txt': null, 'ann/a.csv': null }],
  [['audio/a.flac'], { 'pc.csv': ['C:\\Field\\a.wav'], 'mac.csv': ['/Users/ann/a.wav'], 'own.csv': ['audio/a.flac'] }],
  [['north/a.wav', 'south/a.wav'], { 'labels/north/a.txt': null, 't.csv': ['D:\\2024\\north\\a.wav'] }],
  [['north/a.wav', 'south/a.wav'], { 'north/labels/a.txt': null }],
  [['north/a.wav', 'b.wav'], { 'results/calls.csv': ['a.wav'] }],
])('tables that plainly belong to a recording reach it, with no warning: %#', async (recordings, tables) => {
  expect(await load(recordings, tables)).toMatchObject({
    placed: Object.keys(tables).map((table) => `${table} > ${recordings[0]}`),
    said: [],
  });
});

test.each([
  [['a.wav'], { 'b.txt': null }],
  [['dawn.wav', 'dusk.wav'], { 'dawn_JS.txt': null }],
  [['north/a.wav'], { 't.csv': ['moved/a.wav'] }],
])('a match that is only likely is made with a warning: %#', async (recordings, tables) => {
  expect(await load(recordings, tables)).toMatchObject({
    placed: [`${Object.keys(tables)} > ${recordings[0]}`],
    said: ['warning'],
  });
});

test('the user can say which recording a table is about', async () => {
  expect(await load(['a.wav', 'c.wav'], { 'b.Table.1.selections.txt': null }, { file: 'c.wav' })).toMatchObject({
    placed: ['b.Table.1.selections.txt > c.wav'],
    said: [],
  });
});

test('whichever recordings are missing from two sites, each table keeps to its own', async () => {
  const all = ['north/x.wav', 'north/y.wav', 'south/x.wav', 'south/y.wav'];
  const layouts = [
    (name) => [name.replace('.wav', '.txt'), null],
    (name) => [name.replace('/', '/labels/').replace('.wav', '.txt'), null],
    (name) => [name.replace('.wav', '.csv'), [name.slice(6)]],
    (name) => [`labels/${name.replace('.wav', '_labels.txt')}`, null],
    (name) => [name.replace('/', '-').replace('.wav', '.csv'), [`D:\\Field\\${name.replace('/', '\\')}`]],
  ];
  const property = fc.asyncProperty(
    fc.subarray(all, { minLength: 1 }),
    fc.constantFrom(...layouts),
    async (present, tableOf) => {
      const { placed } = await load(present, Object.fromEntries(all.map(tableOf)));
      expect(placed).toEqual(present.map((name) => `${tableOf(name)[0]} > ${name}`));
    },
  );
  await fc.assert(property, { numRuns: 150 });
});

const importFiles = (files, options = {}) =>
  importCollection({ inputs: [writeFiles(scratch(), files)], ...options }, { runner: inlineRunner });

test('a table and its copy in another format count once, and names that differ between tables are pointed out', async () => {
  const { calls, problems } = await importFiles({
    'a.wav': MONO,
    'a.csv': 'start,end,low_hz,high_hz,label,site\n0.1,0.2,900,2000,x,Wood',
    'a.pipit-old-1.csv': 'start,end\n0.3,0.4',
    'a.txt': '0.1\t0.2\tx',
    'more.csv': 'file,start,end,site\na.wav,0.5,0.6,wood',
  });
  expect(calls.map(({ startSeconds }) => startSeconds)).toEqual([0.1, 0.5]);
  expect(problems.map(({ message }) => message)).toEqual(
    [/a.txt, row 1: it repeats/, /more.csv, row 2: .*“wood” and “Wood”/].map((text) => expect.stringMatching(text)),
  );
});

test("a sheet joins by the bird's id, and is read as a table is", async () => {
  const folder = writeFiles(scratch(), {
    'a.wav': MONO,
    't.csv': 'file,start,end,id\na.wav,0.1,0.2,B1\na.wav,0.3,0.4,B1\na.wav,0.5,0.6,B2',
    's.csv': 'id;mass;ringed;site;lat\nB1;18,5 g;13/05/2024;Wood;52.1\nB2;na;01/06/2024;wood ;52.2',
  });
  const { calls, problems } = await importCollection(
    { inputs: [folder], covariates: [join(folder, 's.csv')] },
    { runner: inlineRunner },
  );
  expect(calls.map(({ covariates }) => Object.values(covariates).join())).toEqual([
    'B1,18.5,2024-05-13,Wood,52.1',
    'B1,18.5,2024-05-13,Wood,52.1',
    'B2,,2024-06-01,wood,52.2',
  ]);
  expect(problems.filter(({ severity }) => severity !== 'note')).toMatchObject([
    { row: 3, message: expect.stringContaining('nearly the same') },
  ]);
});

const bird = (amplitude, seed) => addSweep(noise(32_000, 0.002, seed), 16_000, 0.5, { amplitude });

test.each([
  ['dead', new Float32Array(32_000), /channel 1 is silent, but channel 2 is not.* --channel 2/],
  ['only hiss', noise(32_000, 0.002, 1), /dB more on channel 2/],
  ['only loud hum', noise(32_000, 0.2, 1), /dB more on channel 2/],
  ['a faint copy', bird(0.02, 1), /dB more on channel 2/],
  ['a second microphone', bird(0.15, 1), undefined],
])('where the first channel is %s, the user hears of the other or not', async (_, left, advice) => {
  const sound = { 'a.wav': wav([left, bird(0.3, 2)]) };
  for (const files of [sound, { ...sound, 'a.txt': '0.5\t0.6\tx' }]) {
    expect((await importFiles(files)).problems.map(({ message }) => message)).toEqual(
      advice ? [expect.stringMatching(advice)] : [],
    );
    expect((await importFiles(files, { channel: 1 })).problems).toEqual([]);
  }
});
