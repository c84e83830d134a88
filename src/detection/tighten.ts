import { problem } from '../annotations/problems.js';
import type { Call, Recording } from '../collection/collection.js';
import { InputError, type Problem } from '../core/errors.js';
import { defineTask, mapTask, type Context } from '../core/tasks.js';
import { median } from '../numerics/summary.js';
import { readLevels, toBox } from './levels.js';
import { coincide, isUltrasound, timeScale, widen } from './pieces.js';
import { findSegments } from './segments.js';
import { completeSettings, suggestSettings, type Suggestion } from './settings.js';
import type { Box, DetectionSettings, FoundCalls, Stretch, TightenOptions } from './types.js';
import { windowOf, withinBand } from './windows.js';

/** Sound on either side of a window shows the noise floor. */
const MARGIN_SECONDS = 3;
/** A window this long is meant for a whole call or song, however dry the recording. */
const WHOLE_CALL_SECONDS = 1;

const DEFAULTS = {
  note: { thresholdDb: 10, rangeDb: 40, gapSeconds: 0.004, shortestSeconds: 0.02 },
  whole: { thresholdDb: 8, rangeDb: 12, gapSeconds: 0.12, shortestSeconds: 0.04 },
} as const;

/**
 * A window holds one call, so its pauses are kept inside it, unless it is short and the sound is dry enough to show
 * them.
 */
function tighteningSettings(options: TightenOptions, suggestion: Suggestion, isLong: boolean): DetectionSettings {
  const unit = options.unit ?? (suggestion.isDry && !isLong && !isUltrasound(suggestion.band) ? 'note' : 'whole');
  const { thresholdDb, rangeDb, gapSeconds, shortestSeconds } = DEFAULTS[unit === 'note' ? 'note' : 'whole'];
  const scale = timeScale(suggestion.band);
  return completeSettings(
    {
      ...options,
      unit,
      thresholdDb: options.thresholdDb ?? thresholdDb,
      rangeDb: options.rangeDb ?? rangeDb,
      gapSeconds: options.gapSeconds ?? (isLong ? suggestion.songGapSeconds : scale * gapSeconds),
      shortestSeconds: options.shortestSeconds ?? scale * shortestSeconds,
    },
    suggestion,
  );
}

interface Request {
  readonly window: Stretch;
  readonly settings: DetectionSettings;
  readonly beyondWindow: boolean;
}

async function strongestIn({ window, settings, beyondWindow }: Request): Promise<Box | undefined> {
  const margin = MARGIN_SECONDS * timeScale(settings);
  const levels = await readLevels(widen(window, margin, margin), settings);
  const { spectra, level } = levels;
  const [from, to] = [window.startSeconds, window.endSeconds].map((seconds) =>
    Math.round((seconds - spectra.firstSeconds) / spectra.hopSeconds),
  );
  // What is louder outside the window must not hide the call inside it.
  const heard =
    beyondWindow || settings.unit === 'note'
      ? level
      : level.map((value, frame) => (frame >= from && frame <= to ? value : 0));
  let best: { box: Box; weight: number } | undefined;
  for (const segment of findSegments(heard, spectra.hopSeconds, {
    ...settings,
    rangeDb: beyondWindow ? 20 : settings.rangeDb,
  })) {
    const inside = { ...segment, start: Math.max(from, segment.start), end: Math.min(to + 1, segment.end) };
    if (inside.end <= inside.start) continue;
    // Amplitude counts, not power, so that a song outweighs a crack; and a neighbour that only reaches in counts little.
    const share = (inside.end - inside.start) / (segment.end - segment.start);
    const weight =
      share ** 3 * level.subarray(inside.start, inside.end).reduce((total, value) => total + Math.sqrt(value), 0);
    if (weight > (best?.weight ?? 0)) best = { box: toBox(levels, beyondWindow ? segment : inside, window), weight };
  }
  if (!best || beyondWindow) return best?.box;
  const { box } = best;
  return {
    ...box,
    startSeconds: Math.max(box.startSeconds, window.startSeconds),
    endSeconds: Math.min(box.endSeconds, window.endSeconds),
  };
}

/** The box, or else why there is none. */
export const tightenTask = defineTask('detection/tighten-one', async (request: Request): Promise<Box | string> => {
  try {
    return (await strongestIn(request)) ?? 'nothing in it rises above the noise';
  } catch (error) {
    if (error instanceof InputError) return error.message.replace(/\.$/, '');
    throw error;
  }
});

/**
 * Shrinks each call to the strongest sound in it, keeping its id, label and covariates. A window that holds nothing
 * stays as it is, with a warning. Windows of one label that lead to the same sound become one call.
 */
export async function tightenCalls(
  recordings: readonly Recording[],
  calls: readonly Call[],
  options: TightenOptions,
  context: Context,
): Promise<FoundCalls> {
  if (calls.length === 0) return { calls, problems: [] };
  const byName = new Map(recordings.map((recording) => [recording.name, recording]));
  const windows = calls.map((call) => windowOf(call, byName));
  const isLong = median(calls.map((call) => call.endSeconds - call.startSeconds)) >= WHOLE_CALL_SECONDS;
  const used = new Set(calls.map((call) => call.recording));
  const suggestion = await suggestSettings(
    recordings.filter(({ name }) => used.has(name)),
    options,
    context,
  );
  const settings = tighteningSettings(options, suggestion, isLong);
  const requests = calls.map((call, index) => ({
    window: windows[index],
    settings: withinBand(settings, call),
    beyondWindow: options.beyondWindow ?? false,
  }));
  const boxes = await mapTask(tightenTask, requests, context, 'Tightening calls');

  const problems: Problem[] = [];
  const kept = new Map<string, Call[]>();
  const tightened = calls.flatMap((call, index) => {
    const box = boxes[index];
    const report = (severity: Problem['severity'], cause: string): number =>
      problems.push(
        problem(
          severity,
          windows[index].recording.path,
          undefined,
          `the window from ${call.startSeconds} s to ${call.endSeconds} s ${cause}.`,
        ),
      );
    if (typeof box === 'string') return (report('warning', `was left as it is: ${box}`), call);
    const key = [call.recording, call.channel, call.label].join('\0');
    const twin = kept.get(key)?.findLast((other) => coincide(other, box));
    if (twin) return (report('skipped', `holds the same sound as ${twin.id}`), []);
    if (!kept.get(key)?.push({ ...call, ...box })) kept.set(key, [{ ...call, ...box }]);
    return { ...call, ...box };
  });
  return { calls: tightened, problems };
}
