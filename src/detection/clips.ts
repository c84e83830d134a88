// Whether the recordings are clips of one call each.
import { problem } from '../annotations/problems.js';
import type { Recording } from '../collection/collection.js';
import type { Problem } from '../core/errors.js';
import { median, quantile, sum } from '../numerics/summary.js';
import { intoSongs, pausesBetween } from './notes/songs.js';
import type { Survey } from './survey.js';
import type { DetectionOptions, Unit } from './types.js';

/**
 * Clips of one song each are short and alike in length, as are their songs: the quartiles differ by less than
 * `spread`. The main song is `mainShare` of what is sung.
 */
const CLIPS = { longestSeconds: 12, longestSongSeconds: 4, fewest: 5, spread: 1.4, mainShare: 0.8, oneCallSeconds: 1 };
/**
 * A long call reaches over `filled` of its clip, with no pause longer than `pause` of it. Most clips of a folder are so.
 * A caged finch's bout is too, but has more than `slowHz` notes a second, and people mark those one by one.
 */
const LONG = { filled: 0.6, pause: 0.2, mostClips: 0.7, slowHz: 4, sure: 8 };
/** A gibbon or a loon draws breath for less than this. */
export const LONG_CALL_PAUSE_SECONDS = 3;
/** Recorders cut at fixed times, so their files' quartiles differ by less than this. */
const SCHEDULED = 1.02;

/** Whoever cut the recordings into clips of one song each has chosen the unit already. */
export function areClips(surveys: readonly Survey[], songGapSeconds: number): boolean {
  const clips = surveys.map(({ recordingSeconds }) => recordingSeconds);
  if (median(clips) <= CLIPS.oneCallSeconds) return true;
  const lengths = surveys.map(({ notes }) =>
    intoSongs(notes, songGapSeconds).map((song) => song[song.length - 1].endSeconds - song[0].startSeconds),
  );
  const songs = lengths.map((own) => Math.max(0, ...own));
  if (!(median(songs.map((longest, i) => longest / sum(lengths[i]) || 0)) >= CLIPS.mainShare)) return false;
  const areAlike = (values: readonly number[], longest: number): boolean =>
    median(values) <= longest && quantile(values, 0.75) < CLIPS.spread * quantile(values, 0.25);
  return (
    clips.length >= CLIPS.fewest && areAlike(clips, CLIPS.longestSeconds) && areAlike(songs, CLIPS.longestSongSeconds)
  );
}

/** Whether each clip is filled by one long call: `surely`, or only `perhaps`. */
export type LongCalls = 'surely' | 'perhaps' | undefined;

export function areLongCalls(surveys: readonly Survey[], isDry: boolean): LongCalls {
  const filled = surveys.filter(({ notes, recordingSeconds, isWhole }) => {
    const span = notes.length > 0 ? notes[notes.length - 1].endSeconds - notes[0].startSeconds : 0;
    const longestPause = Math.min(LONG.pause * recordingSeconds, LONG_CALL_PAUSE_SECONDS);
    return (
      isWhole && span > LONG.filled * recordingSeconds && pausesBetween(notes).every((pause) => pause < longestPause)
    );
  });
  if (surveys.length < CLIPS.fewest || filled.length < LONG.mostClips * surveys.length) return undefined;
  const lengths = surveys.map(({ recordingSeconds }) => recordingSeconds);
  const isSlow = median(filled.map(({ notes, recordingSeconds }) => notes.length / recordingSeconds)) < LONG.slowHz;
  if (isDry && !isSlow) return undefined;
  const areCutToFit = quantile(lengths, 0.75) > SCHEDULED * quantile(lengths, 0.25);
  return surveys.length >= LONG.sure && isSlow && areCutToFit ? 'surely' : 'perhaps';
}

/** Says what was made of such clips, unless the user chose. */
export function aboutClips(
  [{ path }, ...others]: readonly Recording[],
  options: DetectionOptions,
  { longCalls, unit }: { readonly longCalls: LongCalls; readonly unit: Unit },
): Problem[] {
  if (!longCalls || options.unit || unit === 'whole') return [];
  const cause =
    `this recording and the ${others.length} others look like clips of one call each, ` +
    (unit === 'file'
      ? 'and were taken so. For the notes in them, choose Notes in the app, or give --unit note.'
      : 'but were cut into notes. To compare them whole, choose Files in the app, or give --unit file.');
  return [problem(unit === 'file' ? 'note' : 'warning', path, undefined, cause)];
}
