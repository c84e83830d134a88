// Takes a collection from songs to their notes, and back.
import type { Context } from '../../core/tasks.js';
import type { Call, Recording } from '../collection.js';
import { assignIds } from '../import/call-ids.js';
import { checkCallCount } from '../import/collect.js';
import { groupBy } from '../import/match-files.js';
import { commonCovariates, freeSongColumn, LEVEL_COLUMN, levelOf, songColumnOf } from '../songs.js';
import { findInside } from './inside.js';
import { hullOf, intoSongs, songGapOf } from './notes/songs.js';
import { byStart, coincide } from './pieces.js';
import type { DetectionOptions, FoundCalls } from './types.js';

const voiceOf = ({ recording, channel, label }: Call): string => [recording, channel, label].join('\0');

/**
 * Replaces each song by its notes, which keep its label and covariates and name it as their song. Calls that are notes
 * already stay as they are, and so does a song in which nothing is found, with a warning.
 */
export async function splitIntoNotes(
  recordings: readonly Recording[],
  calls: readonly Call[],
  options: DetectionOptions,
  context: Context,
): Promise<FoundCalls> {
  const [notes, songs] = [true, false].map((isNote) => calls.filter((call) => (levelOf(call) === 'note') === isNote));
  if (songs.length === 0) return { calls, problems: [] };
  const { finds, problems } = await findInside(
    recordings,
    songs,
    { ...options, unit: 'note' },
    context,
    'was taken as one note',
  );
  const column = freeSongColumn(calls);
  const taken = groupBy(notes, voiceOf);
  const made = songs.flatMap((song, index) => {
    const covariates = { ...song.covariates, [LEVEL_COLUMN]: 'note', [column]: `song-${song.id}` };
    const boxes = finds[index].length > 0 ? finds[index] : [song];
    const key = voiceOf(song);
    const earlier = taken.get(key) ?? [];
    // Two marks may overlap, and a note under both is still one note.
    const own = boxes
      .filter((box) => !earlier.some((other) => coincide(other, box)))
      .map((box) => ({ ...song, ...hullOf([box]), covariates }));
    taken.set(key, earlier.concat(own));
    return own.map((note) => ({ ...note, id: undefined }));
  });
  checkCallCount(notes.length + made.length);
  return { calls: [...notes, ...assignIds(made, recordings, notes)], problems };
}

/** One call over them all, with the label and the covariates that they share. It has the first one's id. */
export function merged<Part extends Call>(parts: readonly Part[]): Part {
  const labels = new Set(parts.map(({ label }) => label));
  return {
    ...parts[0],
    ...hullOf(parts),
    label: labels.size === 1 ? parts[0].label : '',
    covariates: commonCovariates(parts),
  };
}

/** Replaces the notes of each song by one call. Notes that name no song are joined across pauses shorter than `gapSeconds`. */
export function joinIntoSongs(recordings: readonly Recording[], calls: readonly Call[], gapSeconds?: number): Call[] {
  const [songs, notes] = [true, false].map((isSong) => calls.filter((call) => (levelOf(call) === 'song') === isSong));
  const [column, gap] = [songColumnOf(notes), gapSeconds ?? songGapOf(notes)];
  const nameOf = ({ covariates }: Call): string => (column && covariates[column]) ?? '';
  const groups = [
    ...groupBy(notes.toSorted(byStart), (note) => [note.recording, note.channel, nameOf(note)].join('\0')).values(),
  ];
  const order = new Map(recordings.map(({ name }, index) => [name, index]));
  const made = groups
    // A user's column of that name may hold song types, so its sets are parted at pauses as well.
    .flatMap((group) => (nameOf(group[0]) && levelOf(group[0]) ? [group] : intoSongs(group, gap)))
    .map((parts) => {
      const song = merged(parts);
      const kept = Object.entries(song.covariates).filter(([name]) => name !== column || !levelOf(song));
      return { ...song, id: undefined, covariates: { ...Object.fromEntries(kept), [LEVEL_COLUMN]: 'song' } };
    })
    .sort((a, b) => (order.get(a.recording) ?? 0) - (order.get(b.recording) ?? 0) || byStart(a, b));
  const marked = groupBy(songs, ({ recording }) => recording);
  const fresh = made.filter(
    (song) => !marked.get(song.recording)?.some((other) => other.label === song.label && coincide(other, song)),
  );
  return [...songs, ...assignIds(fresh, recordings, songs)];
}
