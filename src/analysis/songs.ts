// Keeps notes and whole songs out of one analysis.
import type { Call } from '../collection/collection.js';
import { levelOf } from '../collection/finding.js';
import { twinsAmong } from '../collection/marked-twice.js';
import { nestingOf } from '../collection/nesting.js';
import { InputError } from '../core/errors.js';

/** A call of unknown level that is this many times as long as the longest note is probably a song. */
const SONG_LENGTHS = 2;
const ADVICE =
  'Split the songs into notes, or join the notes into songs: in the Detect panel, or with --split or --join.';

/** A song and a note of it differ in everything, so a map or a test of both would only show which is which. */
export function checkOneLevel(calls: readonly Call[]): void {
  const [notes, songs] = (['note', 'song'] as const).map((level) => calls.filter((call) => levelOf(call) === level));
  if (notes.length > 0 && songs.length > 0)
    throw new InputError(
      `The calls are a mixture of notes (${notes.length}, such as ${notes[0].id}) and whole songs (${songs.length}, such as ${songs[0].id}). ${ADVICE}`,
    );
}

function aboutTwins(calls: readonly Call[]): string[] {
  const twins = twinsAmong(calls).filter(([a, b]) => calls[a].label === calls[b].label);
  if (twins.length === 0) return [];
  const [first, second] = twins[0].map((index) => calls[index].id);
  return [
    `Some sounds are marked twice (${twins.length}, such as ${first} and ${second}). Songs count each once, but the map and the tests count both. Delete one of each pair.`,
  ];
}

export const warningsAboutLevel = (calls: readonly Call[]): string[] => [...aboutMixture(calls), ...aboutTwins(calls)];

/** Calls from a user's table have no level, so a mixture with those can only be suspected. */
function aboutMixture(calls: readonly Call[]): string[] {
  const wholes = [...(nestingOf(calls)?.wholes ?? [])];
  if (wholes.length > 0)
    return [
      `Some marks (${wholes.length}, such as ${calls[wholes[0]].id}) are whole songs, and others are the notes in them. The map and the tests mix the two. Analyse the labels of one level, or leave the other out.`,
    ];
  const length = ({ startSeconds, endSeconds }: Call): number => endSeconds - startSeconds;
  const longest = calls.reduce((most, call) => (levelOf(call) === 'note' ? Math.max(most, length(call)) : most), 0);
  const songs = calls.filter((call) => longest > 0 && !levelOf(call) && length(call) > SONG_LENGTHS * longest);
  return songs.length > 0
    ? [
        `Some calls are single notes, but others (${songs.length}, such as ${songs[0].id}) are far longer and may be whole songs. ${ADVICE}`,
      ]
    : [];
}
