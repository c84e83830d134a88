// Chooses whatever the user left open.
import { InputError } from '../../core/errors.js';
import { defineTask, mapTask, type Context } from '../../core/tasks.js';
import { median, quantile } from '../../numerics/summary.js';
import type { Recording } from '../collection.js';
import { IMPORT_LIMITS } from '../import/limits.js';
import { secondsOf } from '../import/recordings.js';
import { readLevels, type Levels } from './energy.js';
import { spread, timeScale } from './pieces.js';
import { toDecibels } from './segments.js';
import { smooth } from './spectra.js';
import type { Band, DetectionOptions, DetectionSettings, Stretch, Unit } from './types.js';

const AUDIBLE: Band = { lowHz: 500, highHz: 12_000 };
/** Nobody records birds at this rate. */
const ULTRASONIC_RATE_HZ = 200_000;
const ULTRASONIC_LOW_HZ = 15_000;

const DEFAULTS = {
  note: { thresholdDb: 10, rangeDb: 40, gapSeconds: 0.004, shortestSeconds: 0.02 },
  whole: { thresholdDb: 8, rangeDb: 12, gapSeconds: 0.12, shortestSeconds: 0.04 },
} as const;
const LONGEST_SECONDS = 10;

const SURVEY = { stretches: 16, seconds: 15, leastFades: 3 };
/** A fade is timed between these heights above the floor. Outdoors the echo makes it last longer than `echoSeconds`. */
const FADE = { fromDb: 16, toDb: 6, echoSeconds: 0.02, leastFrames: 6 };
const CLOSE_CUT = { longestSeconds: 1, share: 0.2, dipDb: 6, openingSeconds: 0.03 };

export function chooseBand(recordings: readonly Recording[], { lowHz, highHz }: Partial<Band>): Band {
  const rate = median(recordings.map(({ info }) => info.sampleRate));
  const isUltrasonic =
    highHz === undefined ? rate >= ULTRASONIC_RATE_HZ || (lowHz ?? 0) > 0.75 * AUDIBLE.highHz : false;
  const high = highHz ?? (isUltrasonic ? Math.round(0.48 * rate) : AUDIBLE.highHz);
  const low = lowHz ?? (isUltrasonic ? ULTRASONIC_LOW_HZ : Math.min(AUDIBLE.lowHz, high / 4));
  if (!(low >= 0 && low < high))
    throw new InputError(`The band from ${low} Hz to ${high} Hz is empty. Its low edge must be below its high one.`);
  return {
    lowHz: low,
    highHz: Math.min(
      high,
      recordings.reduce((most, { info }) => Math.max(most, info.sampleRate / 2), low + 1),
    ),
  };
}

/** How long each loud sound takes to die away. */
function fadesIn({ level, spectra }: Levels): number[] {
  const fades: number[] = [];
  let [lastLoud, loudFrames] = [0, 0];
  toDecibels(smooth(level, 1)).forEach((value, frame) => {
    if (value > FADE.fromDb) [lastLoud, loudFrames] = [frame, loudFrames + 1];
    if (value > FADE.toDb) return;
    // Raindrops and clicks end sharply anywhere.
    if (loudFrames > FADE.leastFrames) fades.push((frame - lastLoud) * spectra.hopSeconds);
    loudFrames = 0;
  });
  return fades;
}

/** A recording with background in it rests on a floor. One cut close around a call only dips at its ends. */
function isCloseCut({ level, spectra }: Levels, { recording }: Stretch): boolean {
  const seconds = secondsOf(recording);
  const decibels = toDecibels(smooth(level, 1));
  if (seconds > CLOSE_CUT.longestSeconds || !level.some((value) => value > 0)) return false;
  if (quantile(decibels, CLOSE_CUT.share) - quantile(decibels, 0.01) > CLOSE_CUT.dipDb) return true;
  // A steady call makes a floor of its own, but then nothing rises from a quiet start.
  const opening = decibels.subarray(0, Math.ceil(CLOSE_CUT.openingSeconds / spectra.hopSeconds));
  const rises =
    opening.every((value) => value < CLOSE_CUT.dipDb) && decibels.some((value) => value > DEFAULTS.whole.thresholdDb);
  return seconds <= CLOSE_CUT.longestSeconds / 2 && !rises;
}

export const surveyTask = defineTask('import/survey', async ({ stretch, band }: { stretch: Stretch; band: Band }) => {
  // A recording that cannot be read is reported by the search that follows.
  const levels = await readLevels(stretch, band).catch(() => undefined);
  return { fades: levels ? fadesIn(levels) : [], isCloseCut: levels !== undefined && isCloseCut(levels, stretch) };
});

/** Stretches from all over the recordings. */
function surveyStretches(recordings: readonly Recording[], band: Band): Stretch[] {
  const seconds = SURVEY.seconds * timeScale(band);
  const chosen = spread(recordings, SURVEY.stretches);
  return chosen.flatMap((recording) => {
    const count = Math.max(
      1,
      Math.floor(Math.min(secondsOf(recording) / seconds, SURVEY.stretches / chosen.length / 2)),
    );
    return Array.from({ length: count }, (_, index) => {
      const startSeconds = Math.max(0, ((index + 0.5) * secondsOf(recording)) / count - seconds / 2);
      return { recording, startSeconds, endSeconds: startSeconds + seconds };
    });
  });
}

/** An echo fills the pauses between notes, so where there is one, only whole calls can be told apart. */
async function chooseUnit(stretches: readonly Stretch[], band: Band, context: Context): Promise<Unit> {
  if (timeScale(band) < 0.5) return 'whole';
  const surveys = await mapTask(
    surveyTask,
    stretches.map((stretch) => ({ stretch, band })),
    context,
  );
  if (2 * surveys.filter((survey) => survey.isCloseCut).length > surveys.length) return 'file';
  const fades = surveys.flatMap((survey) => survey.fades);
  return fades.length >= SURVEY.leastFades && median(fades) < FADE.echoSeconds ? 'note' : 'whole';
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

export async function chooseSettings(
  recordings: readonly Recording[],
  options: DetectionOptions,
  context: Context,
): Promise<DetectionSettings> {
  if (recordings.length === 0) throw new InputError('There is no recording to search.');
  const band = chooseBand(recordings, options);
  const unit = options.unit ?? (await chooseUnit(surveyStretches(recordings, band), band, context));
  const defaults = DEFAULTS[unit === 'note' ? 'note' : 'whole'];
  const scaled = (seconds: number): number => Number((seconds * timeScale(band)).toPrecision(2));
  return check({
    unit,
    ...band,
    thresholdDb: options.thresholdDb ?? defaults.thresholdDb,
    rangeDb: options.rangeDb ?? defaults.rangeDb,
    gapSeconds: options.gapSeconds ?? scaled(defaults.gapSeconds),
    shortestSeconds: options.shortestSeconds ?? scaled(defaults.shortestSeconds),
    longestSeconds:
      options.longestSeconds ??
      Math.min(IMPORT_LIMITS.callSeconds, Math.max(scaled(LONGEST_SECONDS), 2 * (options.shortestSeconds ?? 0))),
  });
}
