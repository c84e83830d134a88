import fc from 'fast-check';
import { expect, test } from 'vitest';
import { measureSong, songsOf } from '../../src/analysis/sequences/songs.js';
import { repertoiresOf, sharingAmong } from '../../src/analysis/sequences/transitions.js';

const note = (startSeconds, covariates = {}, recording = 'a.wav') => ({
  id: `n${startSeconds}`,
  recording,
  startSeconds,
  endSeconds: startSeconds + 0.1,
  label: '',
  covariates,
});
const notesOf = (calls, marks) =>
  songsOf(
    calls,
    calls.map(() => 'A'),
    marks,
  ).map(({ notes }) => notes);

test('a song is measured from the marks of its notes, in order of time', () => {
  const calls = [0.15, 0, 0.3, 0.5, 5].map((start) => note(start));
  const [song, lone] = songsOf(calls, ['A', 'A', 'B', '', 'B']);
  expect(song).toMatchObject({ id: 'song-n0', notes: [1, 0, 2, 3], sequence: ['A', 'A', 'B', ''] });
  expect(measureSong(song, calls)).toEqual({
    song_length_s: 0.6,
    song_notes: 4,
    song_note_rate_hz: 6,
    song_mean_gap_s: expect.closeTo(0.2 / 3, 9),
    song_longest_gap_s: expect.closeTo(0.1, 9),
    song_types: 2,
    song_switch_share: 0.5,
  });
  expect(Object.keys(measureSong(lone, calls))).toEqual(['song_length_s', 'song_notes', 'song_types']);
});

test("songs come from detection, from the user's column, or else from the pauses", () => {
  const starts = [0, 0.15, 0.3, 1.3, 1.45, 9];
  const named = (names, more) => starts.map((start, i) => note(start, { ...more, song: names[i] }));
  expect(notesOf(starts.map((start) => note(start)))).toEqual([[0, 1, 2], [3, 4], [5]]);
  expect(notesOf(named('112222'))).toEqual([[0, 1], [2, 3, 4], [5]]);
  expect(
    notesOf(
      named(
        [...'aabbbb'].map((name) => `song-${name}`),
        { call_level: 'note' },
      ),
    ),
  ).toEqual([
    [0, 1],
    [2, 3, 4, 5],
  ]);
  expect(notesOf(starts.map((start) => note(start, { call_level: 'song' })))).toEqual([]);
  expect(notesOf(starts.map((start) => note(0, {}, `${start}.wav`)))).toEqual([]);
});

test('a note that was left out spoils its song, and no transition passes over it', () => {
  const calls = [0, 0.15, 0.45, 5, 5.15].map((start) => note(start, { song: String(Math.floor(start)) }));
  const types = [...'ABCAB'];
  const songs = songsOf(calls, types, [note(0.3)]);
  expect(songs.map((song) => measureSong(song, calls).song_notes)).toEqual([undefined, 2]);
  expect(repertoiresOf(songs, types, [...'xxxxx'])[0].transitions).toEqual([
    { from: 'A', to: 'B', count: 2, probability: 1 },
  ]);
});

test('transitions are counted within songs and groups, and sharing is by types', () => {
  const calls = [0, 5, 10].flatMap((song) => [0, 0.15, 0.3, 0.45].map((start) => note(song + start)));
  const types = [...'AABC', 'A', 'B', '', 'B', ...'CDCD'];
  const [first, second] = repertoiresOf(songsOf(calls, types), types, [...'xxxxxxxxyyyy']);
  expect(first.transitions.map(Object.values)).toEqual([
    ['A', 'A', 1, 1 / 3],
    ['A', 'B', 2, 2 / 3],
    ['B', 'C', 1, 1],
  ]);
  // The first group's one C is a stray.
  expect(sharingAmong([first, second])).toMatchObject([
    { first: { calls: 7, types: ['A', 'B'] }, shared: [], index: 0 },
  ]);
});

test('every note is in one song, and every step within one is counted once', () => {
  const notes = fc.uniqueArray(fc.nat(60), { minLength: 20, maxLength: 50 });
  fc.assert(
    fc.property(notes, (places) => {
      const [calls, types] = [
        places.map((place) => note(0.15 * place, { call_level: 'note' })),
        places.map((place) => 'ABC'[place % 3]),
      ];
      const songs = songsOf(calls, types);
      fc.pre(songs.length > 0);
      const [{ transitions }] = repertoiresOf(
        songs,
        types,
        types.map(() => 'all'),
      );
      expect(songs.flatMap((song) => song.notes).sort((a, b) => a - b)).toEqual([...calls.keys()]);
      expect(transitions.reduce((total, { count }) => total + count, 0)).toBe(calls.length - songs.length);
    }),
  );
});
