// Takes a collection from songs to their notes, and back.
import { problem } from '../annotations/problems.js';
import { assignIds } from '../collection/call-ids.js';
import { checkCallCount } from '../collection/collect.js';
import { commonCovariates, type Call, type Recording } from '../collection/collection.js';
import { findingWriter, found, levelOf, scoreText, withoutFinding } from '../collection/finding.js';
import { IMPORT_LIMITS } from '../collection/limits.js';
import { voicesOf } from '../collection/voices.js';
import type { Problem } from '../core/errors.js';
import { groupBy } from '../core/group.js';
import type { Context } from '../core/tasks.js';
import { findInside } from './inside.js';
import { hullOf, intoSongs, shorterSongs, songGapOf } from './notes/songs.js';
import { coincidingWith } from './overlaps.js';
import { byStart, lengthOf } from './pieces.js';
import type { DetectionOptions, FoundCalls } from './types.js';

const atLevel = (calls: readonly Call[], level: string): Call[][] =>
  [true, false].map((isAt) => calls.filter((call) => (levelOf(call) === level) === isAt));

const sameVoice = (a: Call, b: Call): boolean => a.channel === b.channel && a.label === b.label;

/**
 * Replaces each song by its notes, which keep its label and covariates and name it as their song. A song in which nothing
 * is found becomes one note, and one that cannot be read stays a song, both with a warning.
 */
export async function splitIntoNotes(
  recordings: readonly Recording[],
  calls: readonly Call[],
  options: DetectionOptions,
  context: Context,
): Promise<FoundCalls> {
  const [notes, songs] = atLevel(calls, 'note');
  if (songs.length === 0) return { calls, problems: [] };
  const { finds, problems } = await findInside(
    recordings,
    songs,
    { ...options, unit: 'note' },
    context,
    'was taken as one note',
  );
  const write = findingWriter(calls);
  const made = songs.flatMap((song, index) => {
    const own = finds[index];
    if (!own) return { ...song, covariates: write(song, { call_level: 'song' }), markedSeconds: Infinity };
    const finding = { call_level: 'note', song: `song-${song.id}`, similarity: undefined };
    return (own.length > 0 ? own : [{ ...song, score: undefined }]).map(({ score, ...box }) => ({
      ...song,
      ...hullOf([box]),
      sortedAs: undefined,
      covariates: write(song, { ...finding, score: score === undefined ? undefined : scoreText(score) }),
      markedSeconds: lengthOf(song) + index * 1e-12,
    }));
  });
  // Two marks may overlap, and a note under both is still one note. It goes to the shorter mark, which says more about it.
  const rivals = coincidingWith([...notes.map((note) => ({ ...note, markedSeconds: 0 })), ...made]);
  const kept = made.flatMap(({ markedSeconds, ...note }) =>
    rivals(note).some((other) => other.markedSeconds < markedSeconds && sameVoice(other, note))
      ? []
      : { ...note, id: levelOf(note) === 'note' ? undefined : note.id },
  );
  checkCallCount(notes.length + kept.length);
  return { calls: [...notes, ...assignIds(kept, recordings, notes)], problems };
}

/** One call over them all, with the label and the covariates that they share. It has the first one's id. */
export function merged<Part extends Call>(parts: readonly Part[]): Part {
  const labels = new Set(parts.map(({ label }) => label));
  return {
    ...parts[0],
    ...hullOf(parts),
    label: labels.size === 1 ? parts[0].label : '',
    covariates: commonCovariates(parts),
    // The whole is not of its parts' type.
    sortedAs: undefined,
  };
}

/** One warning for each recording in which a song's notes disagree. */
function lossesIn(songs: readonly (readonly Call[])[], recordings: readonly Recording[]): Problem[] {
  const byRecording = groupBy(songs, ([{ recording }]) => recording);
  return recordings.flatMap(({ name, path }) => {
    const lost = (byRecording.get(name) ?? []).flatMap((notes) => {
      const { label, covariates } = merged(notes);
      const columns = Object.keys(withoutFinding(notes[0])).filter((column) => !Object.hasOwn(covariates, column));
      return notes.some((note) => note.label !== label) ? ['label', ...columns] : columns;
    });
    const cause = `the notes of a song differ in ${[...new Set(lost)].join(', ')}, so that song has no value there.`;
    return lost.length > 0 ? problem('warning', path, undefined, cause) : [];
  });
}

/**
 * Replaces the notes of each song by one call. Given a gap, or where notes name no song, it joins across short pauses.
 */
export function joinIntoSongs(
  recordings: readonly Recording[],
  calls: readonly Call[],
  gapSeconds?: number,
): FoundCalls {
  const [songs, notes] = atLevel(calls, 'song');
  const gap = gapSeconds ?? songGapOf(notes);
  const nameOf = (note: Call): string | undefined => (gapSeconds === undefined ? found(note, 'song') : undefined);
  const singers = new Map(voicesOf(notes).map((voice, index) => [notes[index], voice]));
  const voices = groupBy(notes.toSorted(byStart), (note) =>
    JSON.stringify([note.recording, note.channel, nameOf(note), singers.get(note)]),
  );
  const order = new Map(recordings.map(({ name }, index) => [name, index]));
  const groups = [...voices.values()]
    .flatMap((voice) => (nameOf(voice[0]) ? [voice] : intoSongs(voice, gap)))
    .flatMap((song) => shorterSongs(song, IMPORT_LIMITS.callSeconds))
    .sort(([a], [b]) => (order.get(a.recording) ?? 0) - (order.get(b.recording) ?? 0) || byStart(a, b));
  const [write, marked] = [findingWriter(calls), coincidingWith(songs)];
  const made = groups
    .map((parts) => {
      // A song scores as its best note. The scores have one length, so they sort as text.
      const score = parts
        .flatMap((note) => found(note, 'score') ?? [])
        .sort()
        .at(-1);
      const song = merged(parts);
      return { ...song, covariates: write(song, { call_level: 'song', song: undefined, score }) };
    })
    .filter((song) => !marked(song).some((other) => sameVoice(other, song)))
    .map((song) => ({ ...song, id: undefined }));
  return { calls: [...songs, ...assignIds(made, recordings, songs)], problems: lossesIn(groups, recordings) };
}
