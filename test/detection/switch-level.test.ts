import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkOneLevel, warningsAboutLevel } from '../../src/analysis/songs.js';
import { detectInside } from '../../src/detection/inside.js';
import { joinIntoSongs, splitIntoNotes } from '../../src/detection/switch-level.js';
import { context, expectSpans, mark, record, series, spansOf, sung } from './support.js';

const NOTE = { seconds: 0.08, from: 5000, to: 3000 };
const [loud, soft] = [series(1, 5, 0.13, NOTE), series(4, 3, 0.13, { ...NOTE, amplitude: 0.012 })];
const recorded = () => record(sung(8, [...loud, ...soft], -14));
const song = (start, end, covariates = {}) => ({
  ...mark(start, end, 'wren'),
  covariates: { site: 'oak', ...covariates },
});

test('songs split into notes that keep their details, and join up again', async () => {
  const recordings = await recorded();
  const { calls: notes } = await splitIntoNotes(recordings, [song(0.8, 2), song(3.8, 4.6)], {}, context);
  expectSpans(notes, spansOf([...loud, ...soft]), 0.02);
  expect(notes[0]).toMatchObject({ label: 'wren', covariates: { site: 'oak', call_level: 'note', song: 'song-m0.8' } });
  expect(notes[7].covariates.song).toBe('song-m3.8');
  expect((await splitIntoNotes(recordings, notes, {}, context)).calls).toEqual(notes);
  const songs = joinIntoSongs(recordings, notes).calls;
  expectSpans(
    songs,
    [
      [1, 1.6],
      [4, 4.34],
    ],
    0.02,
  );
  expect(songs.map(({ label, covariates }) => [label, covariates])).toEqual(
    Array(2).fill(['wren', { site: 'oak', call_level: 'song', score: '0.999' }]),
  );
  expect(() => checkOneLevel([notes[0], songs[1]])).toThrow(/mixture of notes \(1, such as 0_\d+ms\) and whole songs/);
  expect(() => [notes, songs].map(checkOneLevel)).not.toThrow();
});

test("a user's own song column is kept, through both", async () => {
  const recordings = await recorded();
  const { calls } = await splitIntoNotes(
    recordings,
    [song(0.8, 2, { song: 'A' }), song(3.8, 4.6, { song: 'A' })],
    {},
    context,
  );
  expect(calls[0].covariates).toMatchObject({ song: 'A', pipit_song: 'song-m0.8' });
  expect(joinIntoSongs(recordings, calls).calls.map(({ covariates }) => covariates)).toEqual(
    Array(2).fill({ site: 'oak', song: 'A', call_level: 'song', score: '0.999' }),
  );
});

test('overlapping songs share no note, and an empty one is kept with a warning', async () => {
  const { calls, problems } = await splitIntoNotes(
    await recorded(),
    [song(0.8, 1.38), song(1.1, 2), song(6, 7)],
    {},
    context,
  );
  expectSpans(calls, [...spansOf(loud), [6, 7]], 0.02);
  expect(problems.map(({ message }) => message)).toEqual([
    expect.stringContaining('from 6 s to 7 s was taken as one note'),
  ]);
});

test('notes that name no song are joined across short pauses', async () => {
  const notes = spansOf([...loud, ...soft]).map(([start, end], i) => mark(start, end, 'abc'[i % 3]));
  const { calls: songs, problems } = joinIntoSongs(await recorded(), notes);
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining('differ in label')]);
  expectSpans(songs, [
    [1, 1.6],
    [4, 4.34],
  ]);
  expect(songs.map(({ label }) => label)).toEqual(['', '']);
});

test('detection inside a box keeps to its time and band, and takes a far bird there', async () => {
  const low = series(4.03, 2, 0.3, { seconds: 0.2, from: 1300, to: 1200 });
  const recordings = await record(sung(8, [...loud, ...soft, ...low]));
  const box = { ...mark(3.5, 5), lowHz: 2500, highHz: 6000, covariates: { individual: 'b1' } };
  const { calls, emptied } = await detectInside(recordings, [box, mark(6, 7)], { unit: 'note' }, context, []);
  expectSpans(calls, spansOf(soft), 0.015);
  expect(calls.map(({ covariates }) => covariates.individual)).toEqual(Array(3).fill('b1'));
  expect(warningsAboutLevel([...calls, mark(6, 7)])).toEqual([expect.stringContaining('such as m6')]);
  expect(emptied).toEqual([box.id]);
});

test('a note that was marked by itself inside a song keeps its own details', async () => {
  const { calls } = await splitIntoNotes(
    await recorded(),
    [song(0.8, 2), song(1.25, 1.35, { site: 'ash' })],
    {},
    context,
  );
  expect(calls.map(({ covariates }) => covariates.site).sort()).toEqual(['ash', 'oak', 'oak', 'oak', 'oak']);
});

test('a song that cannot be read stays a song', async () => {
  const recordings = await recorded();
  rmSync(recordings[0].path);
  const { calls, problems } = await splitIntoNotes(recordings, [song(0.8, 2)], {}, context);
  expect(calls).toMatchObject([{ id: 'm0.8', covariates: { call_level: 'song' } }]);
  expect(problems[0].message).toContain('was left as it is');
});

test('two birds are not joined, and no song outlasts the limit for a call', async () => {
  const recordings = await recorded();
  const duet = spansOf(loud).map(([start, end], i) => song(start, end, { individual: `b${i % 2}` }));
  expect(joinIntoSongs(recordings, duet, 0.3).calls.map(({ covariates }) => covariates.individual)).toEqual([
    'b0',
    'b1',
  ]);
  const { calls } = joinIntoSongs(
    recordings,
    Array.from({ length: 1000 }, (_, i) => mark(i / 4, i / 4 + 0.2)),
  );
  expect(Math.max(...calls.map((call) => call.endSeconds - call.startSeconds))).toBeLessThanOrEqual(120);
  expect(calls.length).toBeLessThan(10);
});
