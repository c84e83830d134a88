// Listens to a sample of the recordings, for whatever the settings are chosen from.
import type { Recording } from '../collection/collection.js';
import { secondsOf } from '../collection/recordings.js';
import { defineTask, mapTask, type Context } from '../core/tasks.js';
import { quantile } from '../numerics/summary.js';
import { listenForVoice, type Voice } from './band.js';
import { smooth, toDecibels } from './curves.js';
import { readLevels, type Levels } from './levels.js';
import { sortOut } from './notes/focal.js';
import { findNotes, type NoteSettings } from './notes/notes.js';
import { lengthOf, spread, timeScale } from './pieces.js';
import type { Band, Span, Stretch } from './types.js';

/** A recording of up to `wholeShare` times a stretch is heard whole, since it may be a clip of one long call. */
const SURVEY = { stretches: 16, seconds: 15, wholeShare: 3 };
/** A fade is timed between these heights above the floor. */
const FADE = { fromDb: 16, toDb: 6, leastFrames: 6 };
const CLOSE_CUT = { longestSeconds: 1, share: 0.2, dipDb: 6, openingSeconds: 0.03, riseDb: 8 };

export interface Survey {
  readonly recordingSeconds: number;
  /** How long each loud sound takes to die away. */
  readonly fades: readonly number[];
  /** Whether all of the recording was heard. */
  readonly isWhole: boolean;
  readonly isCloseCut: boolean;
  /** How far the loudest moments rise above the noise. */
  readonly peakDb: number;
  /** The near bird's. */
  readonly notes: readonly Span[];
}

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
  const rises = opening.every((value) => value < CLOSE_CUT.dipDb) && decibels.some((value) => value > CLOSE_CUT.riseDb);
  return seconds <= CLOSE_CUT.longestSeconds / 2 && !rises;
}

// A recording that cannot be read is reported by the search that follows.
export const voiceTask = defineTask('detection/voice', (stretch: Stretch) =>
  listenForVoice(stretch).catch(() => undefined),
);

export const surveyTask = defineTask(
  'detection/survey',
  async ({ stretch, settings }: { stretch: Stretch; settings: Band & NoteSettings }): Promise<Survey | undefined> => {
    const levels = await readLevels(stretch, settings).catch(() => undefined);
    if (!levels?.level.length) return undefined;
    const notes = sortOut(findNotes(levels, stretch, settings), { ...settings, songGapSeconds: Infinity });
    return {
      recordingSeconds: secondsOf(stretch.recording),
      isWhole: lengthOf(stretch) >= secondsOf(stretch.recording),
      fades: fadesIn(levels),
      isCloseCut: isCloseCut(levels, stretch),
      peakDb: quantile(toDecibels(smooth(levels.level, 1)), 0.995),
      notes: notes.filter(({ aside }) => !aside),
    };
  },
);

/** The recordings that a survey listens to. */
export const surveyed = (recordings: readonly Recording[]): Recording[] => spread(recordings, SURVEY.stretches);

/** Stretches from all over the recordings. */
function surveyStretches(recordings: readonly Recording[], seconds: number): Stretch[] {
  const chosen = surveyed(recordings);
  return chosen.flatMap((recording) => {
    if (secondsOf(recording) <= SURVEY.wholeShare * seconds)
      return { recording, startSeconds: 0, endSeconds: secondsOf(recording) };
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

export async function surveyVoices(
  recordings: readonly Recording[],
  context: Context,
): Promise<{ recording: Recording; voice: Voice }[]> {
  const stretches = surveyStretches(recordings, SURVEY.seconds);
  const voices = await mapTask(voiceTask, stretches, context);
  return voices.flatMap((voice, index) => (voice ? { recording: stretches[index].recording, voice } : []));
}

export async function survey(
  recordings: readonly Recording[],
  settings: Band & NoteSettings,
  context: Context,
): Promise<Survey[]> {
  const stretches = surveyStretches(recordings, SURVEY.seconds * timeScale(settings));
  const surveys = await mapTask(
    surveyTask,
    stretches.map((stretch) => ({ stretch, settings })),
    context,
  );
  return surveys.filter((one) => one !== undefined);
}
