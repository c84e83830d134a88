// Keeps notes and whole songs out of one analysis.
import type { Call } from '../collection/collection.js';
import { levelOf } from '../collection/finding.js';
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

/** Calls from a user's table have no level, so a mixture with those can only be suspected. */
export function warningsAboutLevel(calls: readonly Call[]): string[] {
  const length = ({ startSeconds, endSeconds }: Call): number => endSeconds - startSeconds;
  const longest = calls.reduce((most, call) => (levelOf(call) === 'note' ? Math.max(most, length(call)) : most), 0);
  const songs = calls.filter((call) => longest > 0 && !levelOf(call) && length(call) > SONG_LENGTHS * longest);
  return songs.length > 0
    ? [
        `Some calls are single notes, but others (${songs.length}, such as ${songs[0].id}) are far longer and may be whole songs. ${ADVICE}`,
      ]
    : [];
}
