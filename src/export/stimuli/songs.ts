// Whole songs as stimuli. Each note goes through the decoder by itself, and is put back at its own time and level.
import type { Analysis, Recipe } from '../../analysis/analysis.js';
import type { CentredSound } from '../../analysis/common/clip.js';
import { typeNames } from '../../analysis/types/names.js';
import { quoted } from '../../annotations/problems.js';
import type { Sound } from '../../audio/types.js';
import { InputError } from '../../core/errors.js';
import { sum } from '../../numerics/summary.js';
import { sungIn } from '../../statistics/pitch-and-songs.js';
import { indexOfCall } from '../path.js';
import type { StimulusOptions } from './options.js';

export interface ChosenSong {
  readonly id: string;
  /** Indices of calls, in order of time. */
  readonly notes: readonly number[];
  /** Those of them that are to be changed. */
  readonly changed: readonly number[];
  /** Whether it lacks a note that is marked, or may hold another bird's. */
  readonly isDoubtful: boolean;
}

/** A longer pause is no part of a song, and would fill the memory with silence. */
const LONGEST_SONG_SECONDS = 300;

/** The songs that the options ask for, and the ids that name none. */
export function chooseSongs(analysis: Analysis, options: StimulusOptions): { songs: ChosenSong[]; others: string[] } {
  const { ids = [], songs: listed = [], notes: wanted } = options;
  const callAt = (index: number): Analysis['calls'][number]['call'] => analysis.calls[index].call;
  const isSong = (id: string): boolean => id.startsWith('song-') && !analysis.calls.some(({ call }) => call.id === id);
  const known = listed.length > 0 || ids.some(isSong) ? sungIn(analysis).songs : [];
  const named = ids.filter(isSong).map((id) => {
    const song = known.find((other) => other.id === id);
    if (!song) throw new InputError(`No song has the id ${quoted(id)}. Songs are listed in songs.csv.`);
    return song.notes;
  });
  const given = listed.map((notes) =>
    [...new Set(notes)]
      .map((id) => indexOfCall(analysis, id))
      .sort((a, b) => callAt(a).startSeconds - callAt(b).startSeconds),
  );
  const types = typeNames(analysis);
  const songs = [...named, ...given]
    .filter(({ length }) => length > 0)
    .map((notes): ChosenSong => {
      const [first, last] = [notes[0], notes[notes.length - 1]].map(callAt);
      const id = `song-${first.id}`;
      if (
        notes.some((note) => callAt(note).recording !== first.recording) ||
        last.endSeconds - first.startSeconds > LONGEST_SONG_SECONDS
      )
        throw new InputError(`The notes of ${id} must lie in one recording, within ${LONGEST_SONG_SECONDS} s.`);
      const changed = notes.filter(
        (note) => !wanted || wanted.includes(callAt(note).id) || wanted.includes(types[note]),
      );
      return { id, notes, changed, isDoubtful: known.some((song) => song.id === id && !song.complete) };
    });
  const unknown = wanted?.find(
    (name) => !songs.some(({ notes }) => notes.some((note) => [callAt(note).id, types[note]].includes(name))),
  );
  if (unknown !== undefined)
    throw new InputError(`None of these songs has a note with the id or type ${quoted(unknown)}.`);
  return { songs, others: ids.filter((id) => !isSong(id)) };
}

/** A note that has been made longer or shorter moves the rest of the song, so that every pause stays as it was sung. */
export function songFrom(notes: readonly Recipe[], sounds: readonly CentredSound[]): Sound {
  const { sampleRate } = sounds[0];
  let delaySeconds = 0;
  const starts = notes.map(({ model, blend }, i) => {
    const { call, centreSeconds } = model.calls[blend.calls[0]];
    const stretch = Math.exp(sum((blend.changes ?? []).map(({ logDuration }) => logDuration)));
    const centre = call.startSeconds + delaySeconds + stretch * (centreSeconds - call.startSeconds);
    delaySeconds += (stretch - 1) * (call.endSeconds - call.startSeconds);
    return Math.round((centre - sounds[i].centreSeconds) * sampleRate);
  });
  const first = Math.min(...starts);
  const samples = new Float32Array(Math.max(...starts.map((start, i) => start - first + sounds[i].samples.length)));
  sounds.forEach((sound, i) => sound.samples.forEach((value, at) => (samples[starts[i] - first + at] += value)));
  return { sampleRate, samples };
}
