import { InputError } from '../../core/errors.js';
import { defineTask, inlineRunner, type Context } from '../../core/tasks.js';
import type { Call, Recording } from '../collection.js';
import { assignIds } from '../import/call-ids.js';
import { secondsOf } from '../import/recordings.js';
import { findBoxes, readLevels, type Levels } from './energy.js';
import { notYetMarked, overlapSeconds, piecesOf, searchPieces, timeScale, widen, withFewThreads } from './pieces.js';
import { chooseSettings } from './settings.js';
import type { Box, Detection, DetectionOptions, DetectionSettings, Preview, Stretch } from './types.js';

const LEAD_IN_SECONDS = 5;
/** Neighbouring pieces may put the start of one call on different sides of their boundary. */
const SLACK_SECONDS = 0.5;

function wholeFile(recording: Recording, { lowHz, highHz, longestSeconds }: DetectionSettings): Box {
  const endSeconds = secondsOf(recording);
  if (endSeconds > longestSeconds)
    throw new InputError(
      `${recording.path}: at ${endSeconds.toFixed(1)} s it is too long to be one call. The longest is set to ${longestSeconds} s.`,
    );
  return { startSeconds: 0, endSeconds, lowHz, highHz: Math.min(highHz, recording.info.sampleRate / 2) };
}

/** The calls that start in a piece. */
async function searchPiece(piece: Stretch, settings: DetectionSettings, read: typeof readLevels): Promise<Box[]> {
  if (settings.unit === 'file') return [wholeFile(piece.recording, settings)];
  const [leadIn, slack] = [LEAD_IN_SECONDS, SLACK_SECONDS].map((seconds) => seconds * timeScale(settings));
  const boxes = await findBoxes(widen(piece, leadIn, settings.longestSeconds + 2 * slack), settings, read);
  return boxes.filter(
    ({ startSeconds }) => startSeconds >= piece.startSeconds - slack && startSeconds < piece.endSeconds,
  );
}

export const energyTask = defineTask(
  'import/energy',
  ({ piece, settings }: { piece: Stretch; settings: DetectionSettings }) => searchPiece(piece, settings, readLevels),
);

/** Finds calls by their energy above the noise. New calls keep clear of the `existing` ones, and of their ids. */
export async function detectCalls(
  recordings: readonly Recording[],
  options: DetectionOptions,
  given: Context,
  existing: readonly Call[] = [],
): Promise<Detection> {
  const context = withFewThreads(given, recordings);
  const settings = await chooseSettings(recordings, options, context);
  const search = (piece: Stretch): Promise<Box[]> => context.runner.run(energyTask, { piece, settings });
  const { found, problems } = await searchPieces(recordings, settings, search, {
    context,
    stage: 'Finding calls',
  });
  const calls = notYetMarked(found, existing).map(({ recording, ...box }) => ({
    recording: recording.name,
    ...box,
    label: '',
    covariates: recording.info.metadata,
  }));
  return { calls: assignIds(calls, recordings, existing), problems, settings };
}

/** Keeps the last two results, so that moving a threshold does not decode the sound again. */
function recentResults<Result>(): (key: unknown, make: () => Promise<Result>) => Promise<Result> {
  let kept: { key: string; result: Result }[] = [];
  return async (parts, make) => {
    const key = JSON.stringify(parts);
    const entry = kept.find((other) => other.key === key) ?? { key, result: await make() };
    kept = [entry, ...kept.filter((other) => other.key !== key)].slice(0, 2);
    return entry.result;
  };
}

const recentLevels = recentResults<Levels>();
const recentSurveys = recentResults<DetectionSettings>();

/** Just what `detectCalls` finds in a stretch, when given the settings that come back from here. */
export async function previewDetection(stretch: Stretch, options: DetectionOptions): Promise<Preview> {
  const choose = (given: DetectionOptions): Promise<DetectionSettings> =>
    chooseSettings([stretch.recording], given, { runner: inlineRunner });
  const band = { lowHz: options.lowHz, highHz: options.highHz };
  const { unit } = options.unit ? options : await recentSurveys([stretch.recording, band], () => choose(band));
  const settings = await choose({ ...options, unit });
  const reach = widen(stretch, settings.longestSeconds, 0);
  const pieces = piecesOf(stretch.recording, settings).filter((piece) => overlapSeconds(piece, reach) > 0);
  const boxes: Box[] = [];
  for (const piece of pieces) {
    const earlier = boxes.at(-1)?.endSeconds ?? 0;
    const found = await searchPiece(piece, settings, (part, { lowHz, highHz }) =>
      recentLevels([part, lowHz, highHz], () => readLevels(part, settings)),
    );
    boxes.push(
      ...found.filter((box) => overlapSeconds(box, stretch) > 0 && box.startSeconds + box.endSeconds > 2 * earlier),
    );
  }
  return { boxes, settings };
}
