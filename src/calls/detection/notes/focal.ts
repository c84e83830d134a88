// Tells the bird that was being recorded from those behind it.
import { median, quantile } from '../../../numerics/summary.js';
import { isUltrasound, paceOf } from '../pieces.js';
import type { Aside, DetectionSettings, Find } from '../types.js';
import type { Note } from './notes.js';
import { intoSongs } from './songs.js';

/** The near bird's loudness is a high quantile of the notes within `spreadDb` of the loudest, so one bang cannot set it. */
const NEAR = { spreadDb: 20, quantile: 0.9 };
/** A note may be `aloneDb` fainter than that. Right beside such a note it may be `besideDb` fainter, as songs fade in and out. */
const FAINT = { aloneDb: 18, besideDb: 26, dbPerSecond: 10 };
/** A passing bat grows louder and fainter within a second, so there a call is only measured against the one that it may echo. */
const BAT = { echoSeconds: 0.025, echoDb: 6 };
/** A song is unlike the bird's if its pitch lies this factor beyond that of the middle 80% of the notes. */
const UNLIKE = { factor: 1.3, fewestNotes: 10 };
/** A margin of this many decibels gives a score of 0.73. */
const SCORE_DB = 4;

/** How far each note is above the loudness at which it would be set aside. */
function birdMargins(notes: readonly Note[], pace: number): number[] {
  const levels = notes.map(({ loudnessDb }) => loudnessDb);
  const loudest = levels.reduce((a, b) => Math.max(a, b));
  const near = quantile(
    levels.filter((level) => level > loudest - NEAR.spreadDb),
    NEAR.quantile,
  );
  const isLoud = (note: Note): boolean => note.loudnessDb > near - FAINT.aloneDb;
  let [end, start] = [-Infinity, Infinity];
  const since = notes.map((note) => note.startSeconds - (isLoud(note) ? (end = note.endSeconds) : end));
  const until = notes
    .toReversed()
    .map((note) => (isLoud(note) ? (start = note.startSeconds) : start) - note.endSeconds)
    .reverse();
  return levels.map((level, index) => {
    const apart = Math.max(0, Math.min(since[index], until[index])) / pace;
    return level - near + Math.max(FAINT.aloneDb, FAINT.besideDb - FAINT.dbPerSecond * apart);
  });
}

function batMargins(notes: readonly Note[]): number[] {
  return notes.map(({ loudnessDb, startSeconds }, index) => {
    let margin = FAINT.aloneDb;
    for (let earlier = index - 1; notes[earlier]?.endSeconds > startSeconds - BAT.echoSeconds; earlier--)
      margin = Math.min(margin, loudnessDb - notes[earlier].loudnessDb + BAT.echoDb);
    return margin;
  });
}

function unlikeNotes(notes: readonly Note[], songGapSeconds: number): Set<Note> {
  if (notes.length < UNLIKE.fewestNotes) return new Set();
  const pitches = (some: readonly Note[]): number[] => some.map(({ pitchHz }) => pitchHz);
  const [low, high] = [quantile(pitches(notes), 0.1) / UNLIKE.factor, quantile(pitches(notes), 0.9) * UNLIKE.factor];
  const isUnlike = (song: readonly Note[]): boolean => median(pitches(song)) < low || median(pitches(song)) > high;
  return new Set(intoSongs(notes, songGapSeconds).filter(isUnlike).flat());
}

/** Scores the notes of one stretch, and marks those to set aside. */
export function sortOut(
  notes: readonly Note[],
  settings: Pick<DetectionSettings, 'lowHz' | 'highHz' | 'songGapSeconds'>,
): Find[] {
  if (notes.length === 0) return [];
  const margins = isUltrasound(settings) ? batMargins(notes) : birdMargins(notes, Math.max(1, paceOf(settings)));
  const unlike = unlikeNotes(
    notes.filter((_, index) => margins[index] > 0),
    settings.songGapSeconds,
  );
  return notes.map((note, index) => {
    const { startSeconds, endSeconds, lowHz, highHz } = note;
    const aside: Aside | undefined = unlike.has(note) ? 'unlike' : margins[index] > 0 ? undefined : 'faint';
    const score = (aside === 'unlike' ? 0.5 : 1) / (1 + Math.exp(-margins[index] / SCORE_DB));
    return { startSeconds, endSeconds, lowHz, highHz, score, ...(aside && { aside }) };
  });
}
