// Tells the bird that was being recorded from those behind it.
import { clamp, median, quantile, sum } from '../../numerics/summary.js';
import { isUltrasound, lengthOf, overlapSeconds, paceOf } from '../pieces.js';
import type { Aside, DetectionSettings, Find } from '../types.js';
import type { Note } from './notes.js';
import { intoSongs } from './songs.js';

/**
 * The near bird's loudness is a high quantile of the notes within `spreadDb` of the loudest, so one bang cannot set
 * it.
 */
const NEAR = { spreadDb: 20, quantile: 0.9, powerQuantile: 0.75 };
/**
 * A note may be `aloneDb` fainter than that. Right beside such a note it may be `besideDb` fainter, as songs fade in
 * and out.
 */
const FAINT = { aloneDb: 18, besideDb: 27, dbPerSecond: 10 };
/**
 * A bird whose notes are all about as loud is allowed less: `slope` dB less for each that their spread is under
 * `spreadDb`.
 */
const EVEN = { withinDb: 14, quantile: 0.25, spreadDb: 7, slope: 2, mostDb: 8, fewestNotes: 20 };
/** A song fades out, or in, by steps of at most these from one note to the next, down to `mostDb` below what is faint. */
const FADING = { stepDb: 12, pitch: 1.3, length: 1.8, mostDb: 12 };
/**
 * A passing bat grows louder and fainter within a second, so there a call is only measured against the one that it may
 * echo.
 */
const BAT = { echoSeconds: 0.018, echoDb: 4 };
/** A song is unlike the bird's if its pitch lies this factor beyond that of the middle 80% of the loudest notes. */
const UNLIKE = { factor: 1.3, withinDb: 10, fewestNotes: 10 };
/**
 * A song that has the bird's power, to within `ownDb` and for longer than a click, is its own, whatever its pitch and
 * however pure: a second bird is seldom so near. Notes count with it down to `withDb`. Whatever is still set aside
 * within `loudDb` is pointed out.
 */
const POWER = { ownDb: 6, leastSeconds: 0.1, withDb: 12, loudDb: 10 };
/** A margin of this many decibels gives a score of 0.73. */
const SCORE_DB = 4;

function nearLoudness(notes: readonly Note[]): number {
  const levels = notes.map(({ loudnessDb }) => loudnessDb);
  const loudest = levels.reduce((a, b) => Math.max(a, b));
  return quantile(
    levels.filter((level) => level > loudest - NEAR.spreadDb),
    NEAR.quantile,
  );
}

function evennessDb(notes: readonly Note[], near: number): number {
  if (notes.length < EVEN.fewestNotes) return 0;
  const loud = notes.map(({ loudnessDb }) => loudnessDb).filter((level) => level > near - EVEN.withinDb);
  return clamp(EVEN.slope * (EVEN.spreadDb - near + quantile(loud, EVEN.quantile)), 0, EVEN.mostDb);
}

/** How far each note is above the loudness at which it would be set aside. */
function birdMargins(notes: readonly Note[], pace: number): number[] {
  const loudness = nearLoudness(notes);
  const near = loudness + evennessDb(notes, loudness);
  const isLoud = (note: Note): boolean => note.loudnessDb > near - FAINT.aloneDb;
  let [end, start] = [-Infinity, Infinity];
  const since = notes.map((note) => note.startSeconds - (isLoud(note) ? (end = note.endSeconds) : end));
  const until = notes
    .toReversed()
    .map((note) => (isLoud(note) ? (start = note.startSeconds) : start) - note.endSeconds)
    .reverse();
  return notes.map(({ loudnessDb }, index) => {
    const apart = Math.max(0, Math.min(since[index], until[index])) / pace;
    return loudnessDb - near + Math.max(FAINT.aloneDb, FAINT.besideDb - FAINT.dbPerSecond * apart);
  });
}

/** Lifts each faint note that carries on from a kept neighbour to just above the line. */
function withFadingEnds(notes: readonly Note[], margins: readonly number[], songGapSeconds: number): number[] {
  const lifted = [...margins];
  const within = (a: number, b: number, factor: number): boolean => a < factor * b && b < factor * a;
  const follows = (note: Note, last: Note): boolean =>
    -overlapSeconds(note, last) < songGapSeconds &&
    last.loudnessDb - note.loudnessDb < FADING.stepDb &&
    within(note.pitchHz, last.pitchHz, FADING.pitch) &&
    within(lengthOf(note), lengthOf(last), FADING.length);
  for (const [step, indices] of [
    [1, [...notes.keys()]],
    [-1, [...notes.keys()].reverse()],
  ] as const)
    for (const index of indices)
      if (
        lifted[index] <= 0 &&
        margins[index] > -FADING.mostDb &&
        lifted[index - step] > 0 &&
        follows(notes[index], notes[index - step])
      )
        lifted[index] = 1 + margins[index] / FADING.mostDb;
  return lifted;
}

/**
 * Where the background changes, either the recorder's gain changed or the world did. So a note is kept if it is loud
 * enough as it is, or against its background.
 */
function nearMargins(
  notes: readonly Note[],
  settings: Pick<DetectionSettings, 'lowHz' | 'highHz' | 'songGapSeconds'>,
): number[] {
  if (notes.length === 0) return [];
  if (isUltrasound(settings)) return batMargins(notes);
  const [plain, relative] = [notes, notes.map((note) => ({ ...note, loudnessDb: note.loudnessDb - note.floorDb }))].map(
    (own) => withFadingEnds(own, birdMargins(own, Math.max(1, paceOf(settings))), settings.songGapSeconds),
  );
  return plain.map((margin, index) => Math.max(margin, relative[index]));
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
  const near = nearLoudness(notes);
  const loud = notes.filter(({ loudnessDb }) => loudnessDb > near - UNLIKE.withinDb);
  if (loud.length < UNLIKE.fewestNotes) return new Set();
  const pitches = (some: readonly Note[]): number[] => some.map(({ pitchHz }) => pitchHz);
  const [low, high] = [quantile(pitches(loud), 0.1) / UNLIKE.factor, quantile(pitches(loud), 0.9) * UNLIKE.factor];
  const isUnlike = (song: readonly Note[]): boolean => median(pitches(song)) < low || median(pitches(song)) > high;
  return new Set(intoSongs(notes, songGapSeconds).filter(isUnlike).flat());
}

/** The notes of songs that are as strong as the bird's, and how far each is above that limit. */
function strongSongs(notes: readonly Note[], birdDb: number, songGapSeconds: number): Map<Note, number> {
  const within = (db: number, some: readonly Note[]): Note[] => some.filter(({ powerDb }) => powerDb > birdDb - db);
  const songs = intoSongs(within(POWER.withDb, notes), songGapSeconds);
  const strong = songs.filter((song) => sum(within(POWER.ownDb, song).map(lengthOf)) >= POWER.leastSeconds);
  return new Map(strong.flat().map((note) => [note, note.powerDb - birdDb + POWER.withDb]));
}

/** Scores the notes of one stretch, and marks those to set aside. */
export function sortOut(
  heard: readonly Note[],
  settings: Pick<DetectionSettings, 'lowHz' | 'highHz' | 'songGapSeconds'>,
): Find[] {
  const notes = heard.filter(({ isWind }) => !isWind);
  const margins = nearMargins(notes, settings);
  const kept = isUltrasound(settings) ? [] : notes.filter((_, index) => margins[index] > 0);
  const unlike = unlikeNotes(kept, settings.songGapSeconds);
  const birdDb = quantile(
    kept.filter((note) => !unlike.has(note)).map(({ powerDb }) => powerDb),
    NEAR.powerQuantile,
  );
  const marginOf = new Map(notes.map((note, index) => [note, margins[index]]));
  const left = notes.filter((note, index) => margins[index] <= 0 || unlike.has(note));
  const own = strongSongs(left, birdDb, settings.songGapSeconds);
  return heard.map((note) => {
    const { startSeconds, endSeconds, lowHz, highHz, isWind, powerDb } = note;
    const margin = own.get(note) ?? marginOf.get(note) ?? -Infinity;
    const aside: Aside | undefined =
      isWind || (unlike.has(note) && !own.has(note)) ? 'unlike' : margin > 0 ? undefined : 'faint';
    const score = (aside === 'unlike' ? 0.5 : 1) / (1 + Math.exp(-margin / SCORE_DB));
    const isLoud = aside !== undefined && lengthOf(note) >= POWER.leastSeconds && powerDb > birdDb - POWER.loudDb;
    return { startSeconds, endSeconds, lowHz, highHz, score, ...(aside && { aside }), ...(isLoud && { isLoud }) };
  });
}
