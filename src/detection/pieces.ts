// Recordings are searched a piece at a time, which bounds the memory and lets every thread share one long file.
import { checkCallCount } from '../collection/collect.js';
import type { Recording } from '../collection/collection.js';
import { skippedFile } from '../collection/find-files.js';
import { secondsOf } from '../collection/recordings.js';
import { InputError, type Problem } from '../core/errors.js';
import { mapConcurrently, type Context } from '../core/tasks.js';
import { USUAL_WINDOW_SECONDS, windowFor } from './spectra.js';
import type { Band, Box, Span, Stretch } from './types.js';

const PIECE_SECONDS = 120;

/** How long things take in a band: 1 for most birds, more for low voices, and far less in ultrasound. */
export function paceOf(band: Band): number {
  return windowFor(band) / USUAL_WINDOW_SECONDS;
}

/** The pace, for lengths that need not grow for low voices. */
export function timeScale(band: Band): number {
  return Math.min(1, paceOf(band));
}

export const isUltrasound = (band: Band): boolean => paceOf(band) < 0.5;

export function widen({ recording, startSeconds, endSeconds }: Stretch, before: number, after: number): Stretch {
  return {
    recording,
    startSeconds: Math.max(0, startSeconds - before),
    endSeconds: Math.min(secondsOf(recording), endSeconds + after),
  };
}

/** Equal pieces of a recording, or of a span of it. */
export function piecesOf(
  recording: Recording,
  band: Band,
  span: Span = { startSeconds: 0, endSeconds: secondsOf(recording) },
): Stretch[] {
  const count = Math.ceil(lengthOf(span) / (PIECE_SECONDS * timeScale(band)));
  const edge = (index: number): number =>
    index === count ? span.endSeconds : span.startSeconds + (index * lengthOf(span)) / count;
  return Array.from({ length: count }, (_, index) => ({
    recording,
    startSeconds: edge(index),
    endSeconds: edge(index + 1),
  }));
}

/** Each busy thread holds about 80 MB, so however many cores there are, one long recording occupies only three. */
export function withFewThreads(context: Context, recordings: readonly Recording[]): Context {
  const { runner } = context;
  // Two tasks are handed out for each thread that the runner is said to have.
  const threads = Math.min(runner.threads, 1.5 * recordings.length);
  return { ...context, runner: { threads, run: (task, input) => runner.run(task, input) } };
}

/** Up to `count` of the items, evenly spread. */
export function spread<Item>(items: readonly Item[], count: number): Item[] {
  const kept = Math.min(count, items.length);
  return Array.from({ length: kept }, (_, index) => items[Math.floor(((index + 0.5) * items.length) / kept)]);
}

export const byStart = (a: Span, b: Span): number => a.startSeconds - b.startSeconds;

export const lengthOf = ({ startSeconds, endSeconds }: Span): number => endSeconds - startSeconds;

export const middleOf = ({ startSeconds, endSeconds }: Span): number => (startSeconds + endSeconds) / 2;

export function overlapSeconds(a: Span, b: Span): number {
  return Math.min(a.endSeconds, b.endSeconds) - Math.max(a.startSeconds, b.startSeconds);
}

/** The share of their joint span that two spans have in common. It is negative if they lie apart. */
export function sharedShare(a: Span, b: Span): number {
  return overlapSeconds(a, b) / (lengthOf(a) + lengthOf(b) - overlapSeconds(a, b));
}

/** Whether two spans share more than half of the shorter. */
export function coincide(a: Span, b: Span): boolean {
  return 2 * overlapSeconds(a, b) > Math.min(lengthOf(a), lengthOf(b));
}

/** Runs `search` on every piece. A recording that fails, or lies below the band, becomes a problem. */
export async function searchPieces<Found extends Box>(
  recordings: readonly Recording[],
  band: Band,
  search: (piece: Stretch) => Promise<readonly Found[]>,
  { context, stage }: { context: Context; stage: string },
): Promise<{ found: (Found & { recording: Recording })[]; problems: Problem[] }> {
  const problems = new Map<Recording, Problem>();
  const pieces = recordings.flatMap((recording) => piecesOf(recording, band));
  let total = 0;
  const searchOne = async (piece: Stretch): Promise<readonly Found[]> => {
    const { path, info } = piece.recording;
    let found: readonly Found[] = [];
    try {
      if (info.sampleRate / 2 <= band.lowHz)
        throw new InputError(`${path}: it reaches ${info.sampleRate / 2} Hz, but the band starts at ${band.lowHz} Hz.`);
      found = await search(piece);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.set(piece.recording, skippedFile(path, error));
    }
    checkCallCount((total += found.length));
    return found;
  };
  const results = await mapConcurrently(pieces, searchOne, context, stage);
  const found = pieces.flatMap(({ recording }, index) => {
    // Pieces overlap a little, so that a call on a boundary is seen whole, and so sometimes twice.
    const before = pieces[index - 1]?.recording === recording ? results[index - 1] : [];
    const overhanging = before.filter(({ endSeconds }) => endSeconds > results[index][0]?.startSeconds);
    return results[index]
      .filter((box) => !overhanging.some((other) => coincide(other, box)))
      .map((box) => ({ ...box, recording }));
  });
  return { found, problems: recordings.flatMap((recording) => problems.get(recording) ?? []) };
}
