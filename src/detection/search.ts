// Finds the calls in one piece of a recording, by their energy.
import type { Recording } from '../collection/collection.js';
import { secondsOf } from '../collection/recordings.js';
import { InputError } from '../core/errors.js';
import { groupBy } from '../core/group.js';
import { defineTask } from '../core/tasks.js';
import { readLevels } from './levels.js';
import { sortOut } from './notes/focal.js';
import { findNotes, type Note, type NoteSettings } from './notes/notes.js';
import { hullOf, intoSongs, shorterSongs } from './notes/songs.js';
import { byStart, lengthOf, middleOf, overlapSeconds, timeScale, widen } from './pieces.js';
import { noteDefaults } from './settings.js';
import type { DetectionSettings, Find, Span, Stretch } from './types.js';

const LEAD_IN_SECONDS = 5;
/** Neighbouring pieces may put the start of one call on different sides of their boundary. */
const SLACK_SECONDS = 0.5;

/** The range is met by a whole call's loudest note. Its other notes may be this far down. */
const SOFTEST_PART_DB = 20;
/**
 * A sound that lies wholly this near an end of its recording, and reaches that end, is the stub of one that was cut
 * off.
 */
const STUB = { seconds: 0.06, reachSeconds: 0.012, clipSeconds: 1 };

function wholeFile(recording: Recording, { lowHz, highHz, longestSeconds }: DetectionSettings): Find {
  const endSeconds = secondsOf(recording);
  if (endSeconds > longestSeconds)
    throw new InputError(
      `${recording.path}: at ${endSeconds.toFixed(1)} s it is too long to be one call. The longest is set to ${longestSeconds} s.`,
    );
  return { startSeconds: 0, endSeconds, lowHz, highHz: Math.min(highHz, recording.info.sampleRate / 2), score: 1 };
}

interface Part {
  readonly note: Find;
  readonly audible: Span;
}

/** Each scores as its best note. A pause lasts from when the sound has died away. */
export function callsOf(
  notes: readonly Part[],
  { gapSeconds, shortestSeconds, longestSeconds }: DetectionSettings,
): Find[] {
  return intoSongs(
    notes.map(({ note, audible }) => ({ ...audible, note })),
    gapSeconds,
  )
    .map((song) => song.map(({ note }) => note))
    .flatMap((song) => shorterSongs(song, longestSeconds))
    .map((song) => ({ ...song.reduce((best, note) => (note.score > best.score ? note : best)), ...hullOf(song) }))
    .filter((song) => lengthOf(song) >= shortestSeconds);
}

/** Faint notes make songs of their own, so that they neither lengthen the near bird's songs nor join two of them. */
function wholeCalls(heard: readonly Note[], settings: DetectionSettings): Find[] {
  const parts = sortOut(heard, settings).map((note, i) => ({ note, audible: heard[i].audible }));
  const near = callsOf(
    parts.filter(({ note }) => !note.aside),
    settings,
  );
  const others = parts.filter(({ note }) => note.aside && !near.some((song) => overlapSeconds(song, note) > 0));
  const between = groupBy(others, ({ note }) => near.findIndex((song) => song.startSeconds > note.startSeconds));
  const far = [...between.values()].flatMap((some) => callsOf(some, settings));
  const inRange = heard.filter(({ belowDb }) => belowDb <= settings.rangeDb);
  return [...near, ...far].filter((call) => inRange.some((note) => overlapSeconds(note, call) > 0)).sort(byStart);
}

/** For whole calls, the settings speak of the calls, and their notes are found more freely. */
export function noteSettings(settings: DetectionSettings): NoteSettings {
  if (settings.unit === 'note') return settings;
  return {
    ...settings,
    gapSeconds: 0,
    rangeDb: Math.max(settings.rangeDb, SOFTEST_PART_DB),
    shortestSeconds: Math.min(settings.shortestSeconds, noteDefaults(settings).shortestSeconds),
  };
}

export function withoutStubs(notes: Note[], recording: Recording, settings: DetectionSettings): Note[] {
  const [seconds, scale] = [secondsOf(recording), timeScale(settings)];
  // Among notes, a short one at the end of a long recording may well be complete.
  if (settings.unit === 'note' && seconds > STUB.clipSeconds * scale) return notes;
  const isStub = (near: number, far: number): boolean => near < STUB.reachSeconds * scale && far < STUB.seconds * scale;
  return notes.filter(
    ({ startSeconds, endSeconds }) =>
      !isStub(startSeconds, endSeconds) && !isStub(seconds - endSeconds, seconds - startSeconds),
  );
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
  const all = findNotes(await read(stretch, settings), stretch, noteSettings(settings));
  const complete = withoutStubs(all, piece.recording, settings);
  const heard = within ? inside(complete, within) : complete;
  const finds = settings.unit === 'note' ? sortOut(heard, settings) : wholeCalls(heard, settings);
  return finds.filter(
    ({ startSeconds }) => startSeconds >= piece.startSeconds - slack && startSeconds < piece.endSeconds,
  );
}

export const energyTask = defineTask('detection/energy', (search: PieceSearch) => searchPiece(search));
