// Songs as runs of analysed notes, and what can be measured of each.
import type { Call, Mark } from '../../collection/collection.js';
import { found, levelOf } from '../../collection/finding.js';
import { groupBy } from '../../core/group.js';
import { intoSongs, pausesBetween, songGapOf } from '../../detection/notes/songs.js';
import { byStart } from '../../detection/pieces.js';
import { mean, median } from '../../numerics/summary.js';
import type { SongMeasurements } from '../measurements/names.js';

export interface Song extends Mark {
  readonly id: string;
  /** Indices of calls, in order of time. */
  readonly notes: readonly number[];
  /** Each note's type, or '' where it is unsorted. */
  readonly sequence: readonly string[];
  /** For each note but the last, whether the next one follows it with no other marked sound between them. */
  readonly adjacent: readonly boolean[];
  /** False where a note in it or next to it is marked but not analysed. Such a song has no measurements. */
  readonly complete: boolean;
}

type Note = Call & { readonly index: number };

/** A user's column that says which song a note is in. */
const SONG_COLUMN = /^song[ _.]?(id|no|nr|num|number)?$/i;
/** It may hold the song's type instead, so a longer pause than this still ends a song. */
const LONGEST_PAUSE_SECONDS = 2;
/** Calls of no stated level that mostly last longer are taken for whole songs. */
const LONGEST_NOTE_SECONDS = 0.7;

function statedSong(call: Call): string {
  const own = Object.keys(call.covariates).find((name) => SONG_COLUMN.test(name));
  return found(call, 'song') ?? (own === undefined ? '' : call.covariates[own]);
}

function runsOf(notes: readonly Note[], gapSeconds: number): Note[][] {
  const sets = groupBy(notes.toSorted(byStart), (note) =>
    JSON.stringify([note.recording, note.channel, statedSong(note)]),
  );
  return [...sets.values()].flatMap((own) =>
    intoSongs(own, found(own[0], 'song') ? Infinity : statedSong(own[0]) ? LONGEST_PAUSE_SECONDS : gapSeconds),
  );
}

/** Whether the calls are notes at all: by their level, or else because they are short and most have others close by. */
function areNotes(calls: readonly Call[], runs: readonly Note[][]): boolean {
  if (calls.some(levelOf)) return calls.some((call) => levelOf(call) === 'note') && runs.length < calls.length;
  const lone = runs.filter(({ length }) => length === 1).length;
  return (
    lone < calls.length / 2 && median(calls.map((call) => call.endSeconds - call.startSeconds)) < LONGEST_NOTE_SECONDS
  );
}

/** In the order of their first notes. There are none where the calls are whole songs, or stand alone. */
export function songsOf(calls: readonly Call[], types: readonly string[], otherMarks: readonly Mark[] = []): Song[] {
  const gapSeconds = songGapOf([...calls, ...otherMarks]);
  const runs = runsOf(
    calls.map((call, index) => ({ ...call, index })),
    gapSeconds,
  );
  if (!areNotes(calls, runs)) return [];
  const others = groupBy(otherMarks, ({ recording }) => recording);
  return runs
    .sort((a, b) => a[0].index - b[0].index)
    .map((notes): Song => {
      const [{ id, recording, startSeconds }] = notes;
      const endSeconds = notes.reduce((last, note) => Math.max(last, note.endSeconds), 0);
      const near = (others.get(recording) ?? []).filter(
        (mark) => mark.endSeconds > startSeconds - gapSeconds && mark.startSeconds < endSeconds + gapSeconds,
      );
      const isBetween = (first: Mark, second: Mark): boolean =>
        near.some((mark) => mark.startSeconds >= first.startSeconds && mark.startSeconds <= second.startSeconds);
      return {
        id: `song-${id}`,
        recording,
        startSeconds,
        endSeconds,
        notes: notes.map(({ index }) => index),
        sequence: notes.map(({ index }) => types[index]),
        adjacent: notes.slice(1).map((next, i) => !isBetween(notes[i], next)),
        complete: near.length === 0,
      };
    });
}

/** Times are those of the marks. */
export function measureSong(song: Song, calls: readonly Call[]): SongMeasurements {
  if (!song.complete) return {};
  const notes = song.notes.map((index) => calls[index]);
  const gaps = pausesBetween(notes).map((gap) => Math.max(gap, 0));
  const onsets = notes[notes.length - 1].startSeconds - song.startSeconds;
  const { sequence } = song;
  const switches = sequence.slice(1).flatMap((type, i) => (type && sequence[i] ? Number(type !== sequence[i]) : []));
  return {
    song_length_s: song.endSeconds - song.startSeconds,
    song_notes: notes.length,
    ...(onsets > 0 && {
      song_note_rate_hz: gaps.length / onsets,
      song_mean_gap_s: mean(gaps),
      song_longest_gap_s: gaps.reduce((a, b) => Math.max(a, b)),
    }),
    ...(sequence.some(Boolean) && { song_types: new Set(sequence.filter(Boolean)).size }),
    ...(switches.length > 0 && { song_switch_share: mean(switches) }),
  };
}
