// Turns what was found into calls.
import type { Call, Recording } from '../collection.js';
import { assignIds } from '../import/call-ids.js';
import { groupBy } from '../import/match-files.js';
import { freeSongColumn, LEVEL_COLUMN, SONG_COLUMNS, songColumnOf, type CallLevel } from '../songs.js';
import { intoSongs } from './notes/songs.js';
import { byStart } from './pieces.js';
import type { Find } from './types.js';

export const SCORE_COLUMN = 'score';
export const ASIDE_COLUMN = 'set_aside';
/** They describe one find, and say nothing of its bird or its recording. */
export const FIND_COLUMNS: readonly string[] = [
  LEVEL_COLUMN,
  ...SONG_COLUMNS,
  SCORE_COLUMN,
  'similarity',
  ASIDE_COLUMN,
];

export const scoreText = (score: number): string => score.toFixed(3);

/** The new calls keep clear of the ids of the `existing` ones. */
export function callsFrom(
  finds: readonly (Find & { recording: Recording })[],
  level: CallLevel | undefined,
  recordings: readonly Recording[],
  existing: readonly Call[],
): Call[] {
  const calls = finds.map(({ recording, score, aside, ...box }) => ({
    recording: recording.name,
    ...box,
    label: '',
    covariates: {
      ...recording.info.metadata,
      ...(level && { [LEVEL_COLUMN]: level, [SCORE_COLUMN]: scoreText(score) }),
      ...(aside && { [ASIDE_COLUMN]: aside }),
    },
  }));
  return assignIds(calls, recordings, existing);
}

/**
 * Names each note's song after its first note. Notes that were set aside make
 * songs of their own. New notes that continue a song among the `existing` ones join it.
 */
export function withSongs<Sung extends Call>(
  notes: readonly Sung[],
  gapSeconds: number,
  existing: readonly Call[] = [],
): Sung[] {
  const column = freeSongColumn(existing);
  const known = songColumnOf(existing) === column ? existing.filter(({ covariates }) => covariates[column]) : [];
  const voices = groupBy<Call, string>(
    [...known, ...notes],
    ({ recording, covariates }) => `${Boolean(covariates[ASIDE_COLUMN])} ${recording}`,
  );
  const [isNew, names] = [new Set<Call>(notes), new Map<Call, string>()];
  for (const voice of voices.values()) {
    for (const song of intoSongs(voice.toSorted(byStart), gapSeconds)) {
      const name = song.find((note) => !isNew.has(note))?.covariates[column] ?? `song-${song[0].id}`;
      for (const note of song) names.set(note, name);
    }
  }
  return notes.map((note) => ({ ...note, covariates: { ...note.covariates, [column]: names.get(note) as string } }));
}
