// Songs as runs of analysed notes, and what can be measured of each.
import type { Call, Mark } from '../../collection/collection.js';
import { found, levelOf } from '../../collection/finding.js';
import { shareBand, shareTime } from '../../collection/marked-twice.js';
import { nestingOf } from '../../collection/nesting.js';
import { areDifferent, voicesOf, type Voice } from '../../collection/voices.js';
import { groupBy } from '../../core/group.js';
import { intoSongs, pausesBetween, songGapOf } from '../../detection/notes/songs.js';
import { coincidingWith } from '../../detection/overlaps.js';
import { byStart, lengthOf } from '../../detection/pieces.js';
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
  /** False where a note in it or next to it is marked but not analysed, or may be another bird's. Such a song has no measurements. */
  readonly complete: boolean;
}

interface Note extends Call {
  readonly index: number;
  readonly voice: Voice;
  /** What its table, or a longer mark around it, says that its song is. Empty where nothing does. */
  readonly song: string;
}

/** `isDoubtful` where other sound among the notes may or may not be this bird's. */
interface Run {
  readonly notes: readonly Note[];
  readonly isDoubtful: boolean;
}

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

/** A sound that was marked twice, or one box for each harmonic, is one note: the first that was marked. */
function countedOnce(notes: readonly Note[]): Note[] {
  const kept: Note[] = [];
  for (const note of notes) {
    const last = kept[kept.length - 1];
    if (!last || !shareTime(last, note) || (last.label !== note.label && !shareBand(last, note))) kept.push(note);
    else if (note.index < last.index) kept[kept.length - 1] = note;
  }
  return kept;
}

/** A bird may be named at only some of its notes, so notes are parted only where they are known to differ. */
function byVoice(notes: readonly Note[]): Run[] {
  const voices = [...groupBy(notes, ({ voice }) => JSON.stringify(voice)).values()];
  const differ = ([a]: Note[], [b]: Note[]): boolean => areDifferent(a.voice, b.voice);
  if (!voices.some((a) => voices.some((b) => differ(a, b)))) return [{ notes, isDoubtful: false }];
  return voices.map((own) => ({
    notes: own,
    isDoubtful: voices.some((other) => other !== own && !differ(own, other)),
  }));
}

/** `notes` are in order of time. */
function runsOf(notes: readonly Note[], gapSeconds: number): Run[] {
  const sets = groupBy(notes, ({ recording, channel, song }) => JSON.stringify([recording, channel, song]));
  return [...sets.values()].flatMap((own) => {
    const gap = found(own[0], 'song') ? Infinity : own[0].song ? LONGEST_PAUSE_SECONDS : gapSeconds;
    return intoSongs(own, gap)
      .flatMap(byVoice)
      .flatMap((run) => intoSongs(countedOnce(run.notes), gap).map((some) => ({ ...run, notes: some })));
  });
}

/** Whether the calls are notes at all: by their level, or else because they are short and most have others close by. */
function areNotes(runs: readonly Run[]): boolean {
  const notes = runs.flatMap((run) => run.notes);
  if (notes.some(levelOf)) return notes.some((note) => levelOf(note) === 'note') && runs.length < notes.length;
  const lone = runs.filter((run) => run.notes.length === 1).length;
  return lone < notes.length / 2 && median(notes.map(lengthOf)) < LONGEST_NOTE_SECONDS;
}

/** The usual pause is that between one bird's notes, each counted once. */
function gapAmong(notes: readonly Note[], others: readonly Mark[]): number {
  const voices = [...groupBy(notes, ({ recording, voice }) => JSON.stringify([recording, voice]))];
  if (others.length > 0) return songGapOf([...voices.flatMap(([, own]) => countedOnce(own)), ...others]);
  return songGapOf(voices.flatMap(([recording, own]) => countedOnce(own).map((note) => ({ ...note, recording }))));
}

/**
 * In the order of their first notes. There are none where the calls are whole songs, or stand alone. `bird` is the
 * column that the user says names the birds, or '' if none does.
 */
export function songsOf(
  calls: readonly Call[],
  types: readonly string[],
  otherMarks: readonly Mark[] = [],
  bird?: string,
): Song[] {
  const [nesting, voices] = [nestingOf([...calls, ...otherMarks], bird), voicesOf(calls, bird)];
  const all = calls
    .map((call, index) => ({
      ...call,
      index,
      voice: voices[index],
      song: statedSong(call) + (nesting?.songOf.get(index) ?? ''),
    }))
    .filter(({ index }) => !nesting?.wholes.has(index))
    .sort(byStart);
  const analysed = coincidingWith(all);
  const leftOut = otherMarks.filter(
    (mark, i) => !nesting?.wholes.has(calls.length + i) && !analysed(mark).some((note) => shareTime(note, mark)),
  );
  const gapSeconds = gapAmong(all, leftOut);
  const runs = runsOf(all, gapSeconds);
  if (!areNotes(runs)) return [];
  const others = groupBy(leftOut, ({ recording }) => recording);
  return runs
    .sort((a, b) => a.notes[0].index - b.notes[0].index)
    .map(({ notes, isDoubtful }): Song => {
      const [{ id, recording, startSeconds }] = notes;
      const endSeconds = notes.reduce((last, note) => Math.max(last, note.endSeconds), 0);
      const near = (others.get(recording) ?? []).filter(
        (mark) => mark.endSeconds > startSeconds - gapSeconds && mark.startSeconds < endSeconds + gapSeconds,
      );
      const isBetween = (first: Mark, second: Mark): boolean =>
        near.some((mark) => mark.startSeconds >= first.startSeconds && mark.startSeconds <= second.startSeconds);
      // Two sounds at once, in different bands and with different labels, are two birds that nobody named.
      const isDuet = notes.some((note, i) => i > 0 && shareTime(notes[i - 1], note));
      return {
        id: `song-${id}`,
        recording,
        startSeconds,
        endSeconds,
        notes: notes.map(({ index }) => index),
        sequence: notes.map(({ index }) => types[index]),
        adjacent: notes.slice(1).map((next, i) => !isDoubtful && !isDuet && !isBetween(notes[i], next)),
        complete: near.length === 0 && !isDoubtful && !isDuet,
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
