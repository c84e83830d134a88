// Notes and the songs that they belong to. Both facts are covariates, so they survive any table that Pipit writes.
import { InputError } from '../core/errors.js';
import type { Call, Covariates } from './collection.js';

/** Whether a call is one note, or a whole song or call. */
export type CallLevel = 'note' | 'song';

export const LEVEL_COLUMN = 'call_level';
/** The second is used where the user has a `song` column of their own. */
export const SONG_COLUMNS = ['song', 'song_id'] as const;

type Marked = Pick<Call, 'covariates'>;

export function levelOf({ covariates }: Marked): CallLevel | undefined {
  const level = covariates[LEVEL_COLUMN];
  return level === 'note' || level === 'song' ? level : undefined;
}

/** The column that names each note's song. A name need only be unique within its recording. */
export function songColumnOf(calls: readonly Marked[]): string | undefined {
  return SONG_COLUMNS.findLast((column) => calls.some(({ covariates }) => covariates[column]));
}

/** The column to name new songs in, which is never one of the user's own. */
export function freeSongColumn(calls: readonly Marked[]): string {
  const isUsers = (call: Marked): boolean => Boolean(call.covariates[SONG_COLUMNS[0]]) && levelOf(call) !== 'note';
  return calls.some((call) => isUsers(call) || call.covariates[SONG_COLUMNS[1]]) ? SONG_COLUMNS[1] : SONG_COLUMNS[0];
}

/** The covariates that all these calls agree on. */
export function commonCovariates(calls: readonly Marked[]): Covariates {
  const entries = Object.entries(calls[0].covariates);
  return Object.fromEntries(entries.filter(([name, value]) => calls.every((call) => call.covariates[name] === value)));
}

/** A song and a note of it differ in everything, so a map or a test of both would only show which is which. */
export function checkOneLevel(calls: readonly Call[]): void {
  const [notes, songs] = (['note', 'song'] as const).map((level) => calls.filter((call) => levelOf(call) === level));
  if (notes.length > 0 && songs.length > 0)
    throw new InputError(
      `The calls are a mixture of notes (${notes.length}, such as ${notes[0].id}) and whole songs (${songs.length}, such as ${songs[0].id}). ` +
        'Split the songs into notes, or join the notes into songs: in the Detect panel, or with --split or --join.',
    );
}
