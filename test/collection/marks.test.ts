// Tables as people really keep them: their own ids, two markers, two levels, and slowed sound.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { songsOf } from '../../src/analysis/sequences/songs.js';
import { warningsAboutLevel } from '../../src/analysis/songs.js';
import { importCollection } from '../../src/collection/collect.js';
import { gatherCalls } from '../../src/detection/gather.js';
import { inline } from '../support/calls.js';
import { scratch } from '../support/files.js';
import { addSweep, chunk, ffmpeg, hasFfmpeg, noise, wav, writeFiles } from '../support/recordings.js';

const SOUND = wav([noise(80_000, 0.01)]);
const csv = (header, rows) => [header, ...rows.map((row) => row.join())].join('\n');

async function load(files, { covariates = [], ...options } = {}, read = gatherCalls) {
  const folder = writeFiles(scratch(), { 'a.wav': SOUND, ...files });
  const sheets = covariates.map((name) => join(folder, name));
  const collection = await read({ inputs: [folder], covariates: sheets, ...options }, inline);
  return { ...collection, said: collection.problems.map(({ message }) => message).join('\n') };
}

const sung = ({ calls, otherMarks }, bird?) =>
  songsOf(
    calls,
    calls.map(({ label }) => label),
    otherMarks,
    bird,
  ).map(({ sequence, complete }) => sequence.join('') + (complete ? '' : '?'));

/** Notes of 0.1 s, 0.15 s apart. */
const notes = (start, labels, ...more) =>
  [...labels].map((label, i) => ['a.wav', start + 0.15 * i, start + 0.15 * i + 0.1, label, ...more]);
const HEADER = 'file,start_s,end_s,label';

describe('ids', () => {
  const ids = ['B07 1', 'Río-1', 'Rio-1', '鶯1', '雀1', 'a1', 'A1', 'x/y', 'CON', '1'];
  const table = csv(
    'id,file,start_s,end_s',
    ids.map((id, i) => [id, 'a.wav', i / 4, i / 4 + 0.1]),
  );
  const ranks = ids.map((_, i) => String(i));

  test('the user’s own are kept, and a sheet joins by them, however its accents are composed', async () => {
    const sheet = csv(
      'id,rank',
      ids.map((id, i) => [id.normalize('NFD'), i]),
    );
    const { calls, said } = await load({ 'calls.csv': table, 's.csv': sheet }, { covariates: ['s.csv'] });
    expect(calls.map(({ covariates }) => covariates.original_id)).toEqual(ids);
    expect(calls.map(({ covariates }) => covariates.rank)).toEqual(ranks);
    expect([calls[2].id, calls[9].id]).toEqual(['Rio-1', '1']);
    expect(said).toContain('original_id');
  });

  test('a sheet that was made from an export joins by Pipit’s', async () => {
    const sheet = csv(
      'id,rank',
      (await load({ 'calls.csv': table })).calls.map(({ id }, i) => [id, i]),
    );
    const { calls } = await load({ 'calls.csv': table, 's.csv': sheet }, { covariates: ['s.csv'] });
    expect(calls.map(({ covariates }) => covariates.rank)).toEqual(ranks);
  });

  test('those that start afresh in each table need their file', async () => {
    const own = (file) => `id,file,start_s,end_s\n1,${file},1,1.1`;
    const files = { 'b.wav': SOUND, 'a.csv': own('a.wav'), 'b.csv': own('b.wav') };
    const join = (sheet) => load({ ...files, 's.csv': sheet }, { covariates: ['s.csv'] });
    const { calls } = await join('file,id,mass\nb.wav,1,20\na.wav,1,10');
    expect(calls.map(({ covariates }) => covariates.mass)).toEqual(['10', '20']);
    await expect(join('id,mass\n1,10')).rejects.toThrow('several recordings');
  });
});

describe('a sound that is marked twice', () => {
  const first = [...notes(0.3, 'abc'), ...notes(2, 'abc')];
  const later = (rows) => rows.map(([file, start, end, ...rest]) => [file, start + 0.012, end - 0.005, ...rest]);

  test.each([
    ['in two tables', { '1.csv': csv(HEADER, first), '2.csv': csv(HEADER, later(first)) }],
    ['in one table', { '1.csv': csv(HEADER, [...first, ...later(first)]) }],
    [
      'under other names',
      { '1.csv': csv(HEADER, first), '2.csv': csv(HEADER, later([...notes(0.3, 'xyz'), ...notes(2, 'xy')])) },
    ],
    [
      'by three observers',
      {
        '1.csv': csv(
          `${HEADER},observer`,
          [first, later(first), later(later(first))].flatMap((rows, i) => rows.map((row) => [...row, i])),
        ),
      },
    ],
  ])('%s counts once', async (_, files) => {
    const collection = await load(files);
    expect(collection.calls.map(({ startSeconds }) => startSeconds)).toEqual(first.map((row) => row[1]));
    expect(sung(collection)).toEqual(['abc', 'abc']);
    expect(collection.said).toContain('marked twice');
  });

  test('counts once in a song that a project holds, with a warning', async () => {
    const tables = await Promise.all([first, later(first)].map((rows) => load({ '1.csv': csv(HEADER, rows) })));
    const calls = tables.flatMap((table) => table.calls);
    expect(sung({ calls })).toEqual(['abc', 'abc']);
    expect(sung({ calls: tables[0].calls, otherMarks: tables[1].calls })).toEqual(['abc', 'abc']);
    expect(warningsAboutLevel(calls).join()).toContain('marked twice');
  });

  test('is not two birds at once, whether they are named or lie in two bands', async () => {
    const named = await load({
      '1.csv': csv(`${HEADER},bird`, [...notes(1, 'aaa', 'M'), ...later(notes(1, 'aaa', 'F'))]),
    });
    expect(sung(named)).toEqual(['aaa', 'aaa']);
    const rows = [...notes(1, 'aaa', 1000, 2000), ...later(notes(1, 'bbb', 4000, 5000))];
    expect(sung(await load({ '1.csv': csv(`${HEADER},low_hz,high_hz`, rows) }))).toEqual(['ababab?']);
  });
});

describe('two birds', () => {
  const duet = (column, second = 0.8) =>
    load({ '1.csv': csv(`${HEADER},${column}`, [...notes(0.3, 'aaa', 'M'), ...notes(second, 'bbb', 'F')]) });

  test.each(['individual', 'Bird ID', 'ring', 'sex', 'species_code'])(
    'named by %s each have their song',
    async (column) => {
      for (const second of [0.8, 0.375]) expect(sung(await duet(column, second))).toEqual(['aaa', 'bbb']);
    },
  );

  test('are told apart by the column that the user names', async () => {
    const collection = await duet('who');
    expect([sung(collection), sung(collection, 'who')]).toEqual([['aaabbb'], ['aaa', 'bbb']]);
  });

  test('a bird that is named once is one bird, but a note between two is nobody’s', async () => {
    const named = (birds) =>
      load({
        '1.csv': csv(
          `${HEADER},bird`,
          notes(1, 'aabbc').map((row, i) => [...row, birds[i] ?? '']),
        ),
      });
    expect(sung(await named('M'))).toEqual(['aabbc']);
    expect(sung(await named('MMFF'))).toEqual(['aa?', 'bb?', 'c?']);
  });
});

describe('songs that are marked with their notes', () => {
  // The first two songs follow as closely as notes do, and the last has no notes marked.
  const parts = [...notes(0.3, 'abc'), ...notes(0.8, 'ab'), ...notes(2, 'abc')];
  const songs = [
    [0.29, 0.71],
    [0.79, 1.06],
    [2, 2.4],
    [3.5, 3.9],
  ].map((times) => ['a.wav', ...times, 'song']);
  const files = { '1.csv': csv(HEADER, [...songs, ...parts]) };

  test('give the notes, each in its song, or else the songs', async () => {
    const collection = await load(files);
    expect([collection.calls.length, sung(collection)]).toEqual([8, ['abc', 'ab', 'abc']]);
    expect(collection.said).toContain('both songs and the notes');
    expect((await load(files, { level: 'song' })).calls.map(({ label }) => label)).toEqual(Array(4).fill('song'));
    expect((await load(files, { label: 'song' })).calls).toHaveLength(4);
  });

  test('are no notes where a project keeps both, nor gaps where they are left out', async () => {
    const both = await load(files, {}, importCollection);
    expect(sung(both)).toEqual(['abc', 'ab', 'abc']);
    expect(warningsAboutLevel(both.calls).join()).toContain('whole songs');
    expect(sung(await load(files, { label: ['a', 'b', 'c'] }))).toEqual(['abc', 'ab', 'abc']);
  });

  test('may lie in bouts', async () => {
    const collection = await load({ ...files, '2.csv': csv(HEADER, [['a.wav', 0.2, 2.5, 'bout']]) });
    expect(sung(collection)).toEqual(['abc', 'ab', 'abc']);
  });

  test('are not another bird’s long call in another band', async () => {
    const rows = [...notes(0.3, 'abc', 4000, 6000), ['a.wav', 0.25, 0.75, 'hoot', 500, 900]];
    expect((await load({ '1.csv': csv(`${HEADER},low_hz,high_hz`, rows) })).calls).toHaveLength(4);
  });
});

describe('a table of time-expanded sound', () => {
  // Ten seconds as slowed, with calls in the first, so that either reading of the table fits.
  const starts = [0.2, 0.5, 0.8];
  const slowed = (heard) =>
    wav([heard.reduce((all, start) => addSweep(all, 16_000, start, { seconds: 0.06 }), noise(160_000, 0.003))], {
      after: [chunk('guan', Buffer.from('GUANO|Version: 1.0\nTE: 10'))],
    });
  const startsIn = async (header, scale, heard = starts, options = {}) => {
    const rows = starts.map((start) => ['a.wav', start / scale, (start + 0.06) / scale]);
    const { calls } = await load({ 'a.wav': slowed(heard), 't.csv': csv(header, rows) }, options);
    return calls.map(({ startSeconds }) => Number(startSeconds.toFixed(6)));
  };

  test.each(['file,start_s,end_s', 'sound.files,start,end', 'Begin File,Begin Time (s),End Time (s)'])(
    'with the columns %s is read by the clock that puts its marks on the calls',
    async (header) => {
      for (const scale of [1, 10]) expect(await startsIn(header, scale)).toEqual([0.02, 0.05, 0.08]);
    },
  );

  test('with nothing to hear goes by the program that made it, or by the user’s word', async () => {
    expect(await startsIn('sound.files,start,end', 1, [])).toEqual([0.02, 0.05, 0.08]);
    expect(await startsIn('file,start_s,end_s', 1, [])).toEqual(starts);
    expect(await startsIn('sound.files,start,end', 1, starts, { tableTime: 'real' })).toEqual(starts);
  });
});

describe('a folder', () => {
  test('gives a recording under any name, and names what it passes over', async () => {
    const files = { REC001: SOUND, 'b.dat': SOUND, 'a.wav.bak': SOUND, 'bat.zc': 'zero crossings', 'map.png': 'x' };
    const { recordings, said } = await load(
      { ...files, 'marks.txt': 'art,von,bis\na,1,2\nb,3,4' },
      {},
      importCollection,
    );
    expect(recordings.map(({ name }) => name)).toEqual(['REC001', 'a.wav', 'b.dat']);
    expect(said).toMatch(/passed over “a.wav.bak” and “bat.zc”, [^]*marks.txt: it has no columns/);
  });

  test.skipIf(!hasFfmpeg)('gives the sound of films', async () => {
    const folder = writeFiles(scratch(), { 'a.wav': SOUND });
    const formats = {
      'b.AVI': 'avi',
      'c.MTS': 'mpegts',
      'd.qta': 'mov',
      'e.mkv': 'matroska',
      'f.ts': 'mpegts',
      'g.lrv': 'mp4',
    };
    for (const [name, format] of Object.entries(formats))
      ffmpeg('-t', 1, '-i', join(folder, 'a.wav'), '-c:a', 'aac', '-f', format, join(folder, name));
    const { recordings } = await importCollection({ inputs: [folder] }, inline);
    expect(recordings.map(({ name }) => name)).toEqual(['a.wav', ...Object.keys(formats)]);
  });
});
