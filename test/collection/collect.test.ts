import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assignIds } from '../../src/collection/call-ids.js';
import { importCollection } from '../../src/collection/collect.js';
import { inlineRunner } from '../../src/core/tasks.js';
import { scratch } from '../support/files.js';
import { chunk, noise, wav, writeFiles } from '../support/recordings.js';

const second = noise(16_000, 0.1);
const MONO = wav([second]);
const STEREO = wav([second, second]);

async function load(files, { inputs = ['.'], tables = undefined, covariates = undefined, ...options } = {}) {
  const folder = writeFiles(scratch(), files);
  const inFolder = (names) => names?.map((name) => join(folder, name));
  const paths = { inputs: inFolder(inputs), tables: inFolder(tables), covariates: inFolder(covariates) };
  const collection = await importCollection({ ...options, ...paths }, { runner: inlineRunner });
  return {
    ...collection,
    messages: collection.problems.map(({ message }) => message.replaceAll(join(folder, '/'), '')),
  };
}
const places = ({ calls }) => calls.map((call) => `${call.recording}@${call.startSeconds}`);

test('an untidy folder is ordinary, and tables are found beside their recordings', async () => {
  const collection = await load({
    'north/Aube é.WAV': MONO,
    'north/._Aube é.WAV': 'junk',
    'north/Aube é.Table.1.selections.txt': 'Selection\tBegin Time (s)\tEnd Time (s)\n1\t0.1\t0.2',
    'south/Aube é.WAV': MONO,
    'south/aube é_labels.txt': '0.3\t0.4\tchip',
    'south/CONFIG.TXT': 'Gain: medium',
    'south/flat.wav': MONO.subarray(0, 30),
  });
  expect(places(collection)).toEqual(['north/Aube é.WAV@0.1', 'south/Aube é.WAV@0.3']);
  expect(collection.calls.map(({ id }) => id)).toEqual(['north-Aube-e_100ms', 'south-Aube-e_300ms']);
  expect(collection.messages).toEqual([expect.stringMatching(/flat.wav: the file is damaged/)]);
});

test('a file is looked for beside the table and then by name, and never guessed', async () => {
  const rows = [
    '../in/north/a.wav',
    'C:\\Field\\south\\A.WAV',
    'b.wav',
    'a.wav',
    'gone.wav',
    'east/c.wav',
    'west/c.wav',
  ];
  const table = `file,start_s,end_s\n${rows.map((file) => `${file},0.1,0.2\n`).join('')}`;
  const files = {
    'in/north/a.wav': MONO,
    'in/south/a.wav': MONO,
    'in/b.flac': MONO,
    'in/east/c.wav': MONO,
    'tables/t.csv': table,
  };
  const collection = await load(files, { inputs: ['in'], tables: ['tables/t.csv'] });
  expect(collection.calls.map(({ recording }) => recording)).toEqual([
    'north/a.wav',
    'south/a.wav',
    'b.flac',
    'east/c.wav',
  ]);
  expect(collection.messages).toEqual(
    [/row 5: “a.wav” could be/, /row 6: .* was not found/, /row 8: .* several folders/].map((text) =>
      expect.stringMatching(text),
    ),
  );
});

test('every row that is left out is listed', async () => {
  const collection = await load({
    'a.wav': MONO,
    'a.csv': 'start,end\n0.1,0.2\n0.5,12.4\n0.3,0.3\n-1,0.2\n0.1,0.2\n0.9,1.01',
  });
  expect(collection.calls.map(({ endSeconds }) => endSeconds)).toEqual([0.2, 1]);
  expect(collection.messages).toEqual([
    'a.csv, row 3: the call ends at 12.4 s, but a.wav is 1.0 s long.',
    ...[/row 4: it marks a point/, /row 5: .* before a.wav does/, /row 6: it repeats a.csv, row 2/].map((text) =>
      expect.stringMatching(text),
    ),
  ]);
});

test("channels and offsets can be set for each recording, and overrule the table's", async () => {
  const files = {
    'a.wav': STEREO,
    'b.wav': STEREO,
    'c.wav': MONO,
    't.csv': 'file,start,end,channel\na.wav,0.1,0.2,2\nb.wav,0.1,0.2,2\nc.wav,0.1,0.2,2',
  };
  const collection = await load(files, {
    channels: { 'b.wav': 0 },
    offsetSeconds: 0.2,
    offsets: { 'c.wav': -0.05, 'typo.wav': 1 },
  });
  expect(places(collection)).toEqual(['a.wav@0.3', 'b.wav@0.3', 'c.wav@0.05']);
  expect(collection.calls.map(({ channel }) => channel)).toEqual([1, undefined, undefined]);
  expect(collection.messages).toEqual([expect.stringMatching(/^typo.wav: an offset/)]);
});

test("a time-expanded recording's labels are brought to real time", async () => {
  const slowed = wav([second], { after: [chunk('guan', Buffer.from('GUANO|Version: 1.0\nTE: 10'))] });
  const { calls } = await load({ 'bat.wav': slowed, 'bat.txt': '0.5\t0.6\tx\n\\\t4000\t5000' });
  expect(calls).toMatchObject([
    { startSeconds: 0.05, endSeconds: 0.06, lowHz: 40_000, covariates: { time_expansion: '10' } },
  ]);
});

test('neither an export nor a stray synthetic call comes back as a recording', async () => {
  const { recordings, messages } = await load({
    'a.wav': MONO,
    'out/.pipit-export.json': JSON.stringify({ sha256: { 'audio/x.wav': '' } }),
    'out/audio/x.wav': MONO,
    'renamed.wav': wav([second], { after: [chunk('guan', Buffer.from('Pipit|Synthetic: true'))] }),
  });
  expect(recordings.map(({ name }) => name)).toEqual(['a.wav']);
  expect(messages).toHaveLength(2);
});

test("an exported table keeps its ids, and a missing label's message lists the labels", async () => {
  const files = {
    'a.wav': MONO,
    'calls.csv': 'id,file,start_s,end_s,clip_start_s,clip_end_s,label,site\nk7,a.wav,0.2,0.3,0.1,0.4,b,wood',
  };
  expect((await load(files)).calls).toEqual([
    { id: 'k7', recording: 'a.wav', startSeconds: 0.2, endSeconds: 0.3, label: 'b', covariates: { site: 'wood' } },
  ]);
  await expect(load(files, { label: 'z' })).rejects.toThrow('No call has the label “z”. The labels are “b”.');
});

describe('a sheet of covariates', () => {
  const files = {
    'a.wav': MONO,
    '20210502_040000.wav': MONO,
    't.csv': 'file,start,end,bird\na.wav,0.1,0.2,B1\na.wav,0.5,0.6,B2\n20210502_040000.wav,0.1,0.2,B1',
  };
  const join = (sheet) => load({ ...files, 's.csv': sheet }, { covariates: ['s.csv'] });

  test.each([
    ['file', 'File;__proto__\na;1,5\n20210502_040000.WAV;2', ['1.5', '1.5', '2']],
    ['id', 'id,__proto__\na_500ms,x', [undefined, 'x', undefined]],
    ['file and start', 'file,start_s,__proto__\na.wav,0.5,x', [undefined, 'x', undefined]],
    ['a shared covariate', 'Bird,__proto__\nB1,x\nB2,y', ['x', 'y', 'x']],
  ])('joins by %s', async (_, sheet, values) => {
    const { calls } = await join(sheet);
    expect(calls.map(({ covariates }) => Object.getOwnPropertyDescriptor(covariates, '__proto__')?.value)).toEqual(
      values,
    );
    expect(calls[2].covariates).toMatchObject({ bird: 'B1', timestamp: '2021-05-02T04:00:00' });
  });

  test('says what did not join, and believes neither of two rows that disagree', async () => {
    const { calls, messages } = await join('file,site\na.wav,wood\na.wav,heath\nz.wav,moor');
    expect(calls[0].covariates.site).toBe('');
    expect(messages).toEqual(
      [/row 3: .* differs in “site”/, /row 4: .* not found/, /no row for 1 of the calls/].map((text) =>
        expect.stringMatching(text),
      ),
    );
    await expect(join('file,site\nz.wav,moor')).rejects.toThrow('none of its rows');
  });
});

test('ids are distinct without case, safe as file names, and never look synthetic', () => {
  const name = fc.oneof(
    fc.constantFrom('synthetic', '_Synthetic-1', 'CON', 'nul.x', 'a', 'A', 'a-2', '..', '鳥'),
    fc.string({ unit: 'binary' }),
  );
  const property = fc.property(fc.array(fc.tuple(name, fc.option(name, { nil: undefined }))), (pairs) => {
    const calls = pairs.map(([recording, id]) => ({ recording, id, startSeconds: 1 }));
    const ids = assignIds(
      calls,
      pairs.map(([recording]) => ({ name: recording })),
    ).map(({ id }) => id.toLowerCase());
    expect(new Set(ids).size).toBe(pairs.length);
    for (const id of ids) expect(id).toMatch(/^(?!synthetic|(con|nul)(\.|$))[a-z\d]([\w.-]{0,75}\w)?$/);
  });
  fc.assert(property);
});
