// Chooses whatever the user left open.
import { problem } from '../annotations/problems.js';
import type { Recording } from '../collection/collection.js';
import { IMPORT_LIMITS } from '../collection/limits.js';
import { InputError, type Problem } from '../core/errors.js';
import { groupBy } from '../core/group.js';
import type { Context } from '../core/tasks.js';
import { clamp, median } from '../numerics/summary.js';
import { chooseBand, commonVoice, ULTRASONIC_RATE_HZ, type Voice } from './band.js';
import { areClips, areLongCalls, LONG_CALL_PAUSE_SECONDS, type LongCalls } from './clips.js';
import type { NoteSettings } from './notes/notes.js';
import { pausesBetween, songGapFor } from './notes/songs.js';
import { isUltrasound, paceOf, timeScale } from './pieces.js';
import { survey, surveyVoices, type Survey } from './survey.js';
import type { Band, DetectionOptions, DetectionSettings, Unit } from './types.js';

const NOTE = { rangeDb: 40, gapSeconds: 0.004, shortestSeconds: 0.025, longestSeconds: 10, shareForBats: 0.6 };
/**
 * A break this short, as a share of what the bird's usual pause is over `overSeconds`, lies inside a note. Notes
 * can follow one another 40 ms apart, and their boxes then lie a little closer, so it is at most `mostSeconds`.
 */
const CATCH = { share: 0.14, overSeconds: 0.03, mostSeconds: 0.018 };
const SHORTEST_WHOLE_SECONDS = 0.04;
/** The threshold falls from `most` to `least` as the loudest calls fall below `clearDb`, by half as much. */
const THRESHOLD_DB = { most: 8, least: 5, clearDb: 35 };
/** Outdoors, the echo makes a sound take longer than this to die away. */
const DRY = { fadeSeconds: 0.02, fewestFades: 3 };

const rounded = (value: number): number => Number(value.toPrecision(2));

/** For the notes that are found, whether as calls or as the parts of them. */
export function noteDefaults(band: Band): Band & NoteSettings {
  return {
    ...band,
    thresholdDb: THRESHOLD_DB.most,
    rangeDb: NOTE.rangeDb,
    gapSeconds: rounded(NOTE.gapSeconds * timeScale(band)),
    shortestSeconds: rounded(NOTE.shortestSeconds * (isUltrasound(band) ? NOTE.shareForBats : 1) * paceOf(band)),
    longestSeconds: rounded(NOTE.longestSeconds * timeScale(band)),
  };
}

/** A warning names each recording in which a voice outside the band was louder. */
async function bandFor(
  recordings: readonly Recording[],
  given: Partial<Band>,
  context: Context,
): Promise<{ band: Band; problems: Problem[] }> {
  const isSettled =
    given.lowHz !== undefined ||
    given.highHz !== undefined ||
    median(recordings.map(({ info }) => info.sampleRate)) >= ULTRASONIC_RATE_HZ;
  const heard = isSettled ? [] : await surveyVoices(recordings, context);
  const common = commonVoice(heard.map(({ voice }) => voice));
  const band = chooseBand(recordings, given, common);
  const isInBand = (voice: Voice): boolean =>
    voice.kind === common.kind ||
    (voice.kind !== 'ultrasonic' && voice.pitchHz > band.lowHz && voice.pitchHz < band.highHz);
  const problems = [...groupBy(heard, ({ recording }) => recording.path)].flatMap(([path, own]) => {
    if (own.some(({ voice }) => isInBand(voice))) return [];
    const { lowHz, highHz } = chooseBand([own[0].recording], {}, own[0].voice);
    return problem(
      'warning',
      path,
      undefined,
      `its loudest voice lies in another band than the other recordings' do. To find it, search this one by itself, from ${lowHz} to ${highHz} Hz.`,
    );
  });
  return { band, problems };
}

function isDry(surveys: readonly Survey[]): boolean {
  const fades = surveys.flatMap(({ fades }) => fades);
  return fades.length >= DRY.fewestFades && median(fades) < DRY.fadeSeconds;
}

function chooseUnit(surveys: readonly Survey[], band: Band, songGapSeconds: number, longCalls: LongCalls): Unit {
  if (isUltrasound(band) || surveys.length === 0) return 'note';
  if (2 * surveys.filter(({ isCloseCut }) => isCloseCut).length > surveys.length) return 'file';
  if (!isDry(surveys) && areClips(surveys, songGapSeconds)) return 'whole';
  return longCalls === 'surely' ? 'file' : 'note';
}

function chooseThreshold(surveys: readonly Survey[]): number {
  const { most, least, clearDb } = THRESHOLD_DB;
  const peaks = surveys.map(({ peakDb }) => peakDb).filter((peak) => peak > most);
  return peaks.length > 0 ? Math.round(2 * clamp(most + (median(peaks) - clearDb) / 2, least, most)) / 2 : most;
}

function check(settings: DetectionSettings): DetectionSettings {
  const { thresholdDb, rangeDb, gapSeconds, shortestSeconds, longestSeconds } = settings;
  if (!(thresholdDb > 0 && rangeDb > 0 && gapSeconds >= 0 && shortestSeconds >= 0))
    throw new InputError(
      'The threshold and the range must be above 0 dB, and the gap and the shortest call at least 0 s.',
    );
  if (!(shortestSeconds < longestSeconds && longestSeconds <= IMPORT_LIMITS.callSeconds))
    throw new InputError(
      `The longest call (${longestSeconds} s) must be above the shortest (${shortestSeconds} s), and at most ${IMPORT_LIMITS.callSeconds} s.`,
    );
  return settings;
}

/** What the recordings suggest. It depends on no option but the band. */
export interface Suggestion extends Pick<DetectionSettings, 'unit' | 'thresholdDb' | 'songGapSeconds'> {
  readonly band: Band;
  /** The top of the usual band, whatever the voice. */
  readonly topHz: number;
  readonly noteGapSeconds: number;
  readonly isDry: boolean;
  readonly longCalls: LongCalls;
  readonly problems: readonly Problem[];
}

export async function suggestSettings(
  recordings: readonly Recording[],
  given: Partial<Band>,
  context: Context,
): Promise<Suggestion> {
  if (recordings.length === 0) throw new InputError('There is no recording to search.');
  const { band, problems } = await bandFor(recordings, given, context);
  const surveys = await survey(recordings, noteDefaults(band), context);
  const pauses = surveys.flatMap(({ notes }) => pausesBetween(notes));
  const songGapSeconds = rounded(songGapFor(pauses, paceOf(band)));
  const usualPause = isUltrasound(band) ? 0 : median([0, ...pauses.filter((pause) => pause < songGapSeconds)]);
  const noteGapSeconds = Math.max(
    noteDefaults(band).gapSeconds,
    rounded(Math.min(CATCH.mostSeconds, CATCH.share * (usualPause - CATCH.overSeconds))),
  );
  const longCalls = isUltrasound(band) ? undefined : areLongCalls(surveys, isDry(surveys));
  const unit = chooseUnit(surveys, band, songGapSeconds, longCalls);
  return {
    band,
    problems,
    topHz: chooseBand(recordings, {}).highHz,
    unit,
    longCalls,
    songGapSeconds,
    noteGapSeconds,
    thresholdDb: chooseThreshold(surveys),
    isDry: isDry(surveys),
  };
}

export function completeSettings(options: DetectionOptions, suggestion: Suggestion): DetectionSettings {
  const unit = options.unit ?? suggestion.unit;
  // Nothing is listened for in a whole file, so a low voice keeps its overtones.
  const band =
    unit === 'file' && options.highHz === undefined
      ? { ...suggestion.band, highHz: Math.max(suggestion.band.highHz, suggestion.topHz) }
      : suggestion.band;
  const note = noteDefaults(band);
  const isLong = unit === 'file' || (unit === 'whole' && suggestion.longCalls === 'surely');
  const songGapSeconds =
    options.songGapSeconds ?? (isLong && unit === 'whole' ? LONG_CALL_PAUSE_SECONDS : suggestion.songGapSeconds);
  return check({
    unit,
    ...band,
    thresholdDb: options.thresholdDb ?? suggestion.thresholdDb,
    rangeDb: options.rangeDb ?? note.rangeDb,
    gapSeconds: options.gapSeconds ?? (unit === 'note' ? suggestion.noteGapSeconds : songGapSeconds),
    songGapSeconds,
    shortestSeconds:
      options.shortestSeconds ??
      (unit === 'note' ? note.shortestSeconds : rounded(SHORTEST_WHOLE_SECONDS * timeScale(band))),
    longestSeconds:
      options.longestSeconds ??
      (isLong
        ? IMPORT_LIMITS.callSeconds
        : Math.min(IMPORT_LIMITS.callSeconds, Math.max(note.longestSeconds, 2 * (options.shortestSeconds ?? 0)))),
    keep: options.keep ?? (options.rangeDb === undefined ? 'near' : 'all'),
  });
}
