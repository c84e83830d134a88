// Finds the calls in one piece of a recording, by their energy.
import { InputError } from '../../core/errors.js';
import { defineTask } from '../../core/tasks.js';
import type { Recording } from '../collection.js';
import { groupBy } from '../import/match-files.js';
import { secondsOf } from '../import/recordings.js';
import { readLevels } from './levels.js';
import { sortOut } from './notes/focal.js';
import { findNotes, type Note } from './notes/notes.js';
import { hullOf, intoSongs, shorterSongs } from './notes/songs.js';
import { byStart, lengthOf, middleOf, overlapSeconds, timeScale, widen } from './pieces.js';
import { noteDefaults } from './settings.js';
import type { DetectionSettings, Find, Span, Stretch } from './types.js';

const LEAD_IN_SECONDS = 5;
/** Neighbouring pieces may put the start of one call on different sides of their boundary. */
const SLACK_SECONDS = 0.5;

function wholeFile(recording: Recording, { lowHz, highHz, longestSeconds }: DetectionSettings): Find {
  const endSeconds = secondsOf(recording);
  if (endSeconds > longestSeconds)
    throw new InputError(
      `${recording.path}: at ${endSeconds.toFixed(1)} s it is too long to be one call. The longest is set to ${longestSeconds} s.`,
    );
  return { startSeconds: 0, endSeconds, lowHz, highHz: Math.min(highHz, recording.info.sampleRate / 2), score: 1 };
}

/** Each scores as its best note. */
function songsOf(notes: readonly Find[], { gapSeconds, shortestSeconds, longestSeconds }: DetectionSettings): Find[] {
  return intoSongs(notes, gapSeconds)
    .flatMap((song) => shorterSongs(song, longestSeconds))
    .map((song) => ({ ...song.reduce((best, note) => (note.score > best.score ? note : best)), ...hullOf(song) }))
    .filter((song) => lengthOf(song) >= shortestSeconds);
}

/** Faint notes make songs of their own, so that they neither lengthen the near bird's songs nor join two of them. */
function wholeCalls(notes: readonly Find[], settings: DetectionSettings, { recording }: Stretch): Find[] {
  // The stub of a neighbour, cut by the end of a clip, must not be joined to the call.
  const stub = Math.min(settings.gapSeconds / 2, 0.06);
  const whole = notes.filter((note) => note.endSeconds > stub && note.startSeconds < secondsOf(recording) - stub);
  const near = songsOf(
    whole.filter(({ aside }) => !aside),
    settings,
  );
  const others = whole.filter((note) => note.aside && !near.some((song) => overlapSeconds(song, note) > 0));
  const between = groupBy(others, (note) => near.findIndex((song) => song.startSeconds > note.startSeconds));
  const far = [...between.values()].flatMap((some) => songsOf(some, settings));
  return [...near, ...far].sort(byStart);
}

/** The notes whose middle lies in a span, cut off at its edges. */
function inside(notes: readonly Note[], { startSeconds, endSeconds }: Span): Note[] {
  return notes
    .filter((note) => middleOf(note) > startSeconds && middleOf(note) < endSeconds)
    .map((note) => ({
      ...note,
      startSeconds: Math.max(note.startSeconds, startSeconds),
      endSeconds: Math.min(note.endSeconds, endSeconds),
    }));
}

export interface PieceSearch {
  readonly piece: Stretch;
  readonly settings: DetectionSettings;
  /** What lies outside this is only heard as background. Default: no limit. */
  readonly within?: Span;
}

/** The calls that start in a piece, with those that are set aside. */
export async function searchPiece(
  { piece, settings, within }: PieceSearch,
  read: typeof readLevels = readLevels,
): Promise<Find[]> {
  if (settings.unit === 'file') return [wholeFile(piece.recording, settings)];
  const [leadIn, slack] = [LEAD_IN_SECONDS, SLACK_SECONDS].map((seconds) => seconds * timeScale(settings));
  const isLast = within !== undefined && within.endSeconds <= piece.endSeconds;
  const stretch = widen(piece, leadIn, isLast ? leadIn : settings.longestSeconds + 2 * slack);
  const parts = noteDefaults(settings);
  const wanted =
    settings.unit === 'note'
      ? settings
      : { ...settings, gapSeconds: 0, shortestSeconds: Math.min(settings.shortestSeconds, parts.shortestSeconds) };
  const heard = findNotes(await read(stretch, settings), stretch, wanted);
  const notes = sortOut(within ? inside(heard, within) : heard, settings);
  return (settings.unit === 'note' ? notes : wholeCalls(notes, settings, piece)).filter(
    ({ startSeconds }) => startSeconds >= piece.startSeconds - slack && startSeconds < piece.endSeconds,
  );
}

export const energyTask = defineTask('import/energy', (search: PieceSearch) => searchPiece(search));
