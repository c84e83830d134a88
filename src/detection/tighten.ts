import { problem } from '../annotations/problems.js';
import type { Call, Recording } from '../collection/collection.js';
import { IMPORT_LIMITS } from '../collection/limits.js';
import { InputError, type Problem } from '../core/errors.js';
import { defineTask, mapTask, type Context } from '../core/tasks.js';
import { median, sum } from '../numerics/summary.js';
import { peakOf, smooth } from './curves.js';
import { levelIn, readLevels, runOf, spanOf, toBox, type Levels } from './levels.js';
import { findNotes, type Note } from './notes/notes.js';
import { coincide, isUltrasound, lengthOf, overlapSeconds, timeScale, widen } from './pieces.js';
import { callsOf, noteSettings, withoutStubs } from './search.js';
import { completeSettings, suggestSettings, type Suggestion } from './settings.js';
import type { Box, DetectionSettings, FoundCalls, Span, Stretch, TightenOptions } from './types.js';
import { windowOf, withinBand } from './windows.js';

/** Sound on either side of a window shows the noise floor. */
const MARGIN_SECONDS = 3;
/** A window this long is meant for a whole call or song, however dry the recording. */
const WHOLE_CALL_SECONDS = 1;

/** A song's notes may be this far under its loudest, whatever the range. */
const SOFTEST_DB = 26;
/** A dry note is followed down to this share of the threshold, for at most `mostFrames` past detection's box. */
const EDGE = { shareOfThreshold: 0.6, mostFrames: 6, smoothingFrames: 3 };

const DEFAULTS = {
  note: { thresholdDb: 10, rangeDb: 40, gapSeconds: 0.004, shortestSeconds: 0.02 },
  whole: { thresholdDb: 8, rangeDb: 12, gapSeconds: 0.12, shortestSeconds: 0.01 },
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
      longestSeconds: options.longestSeconds ?? IMPORT_LIMITS.callSeconds,
    },
    suggestion,
  );
}

interface Request {
  readonly window: Stretch;
  readonly settings: DetectionSettings;
  readonly beyondWindow: boolean;
}

const within = ({ startSeconds, endSeconds }: Span, window: Span): Span => ({
  startSeconds: Math.max(startSeconds, window.startSeconds),
  endSeconds: Math.min(endSeconds, window.endSeconds),
});

/** Each note, or each run of notes that has one within the range. What is louder outside the window hides none. */
function callsIn(notes: readonly Note[], levels: Levels, { window, settings, beyondWindow }: Request): Span[] {
  const peakDb = (span: Span): number =>
    10 * Math.log10(Math.max(1, peakOf(smooth(levelIn(levels, span), EDGE.smoothingFrames), 0, Infinity)));
  const inside = notes.filter((note) => overlapSeconds(note, window) > 0);
  const loudestDb = Math.max(...inside.map((note) => peakDb(within(note, window))));
  const parts = (beyondWindow ? notes : inside).filter(
    (note) => peakDb(note) > loudestDb - Math.max(settings.rangeDb, SOFTEST_DB),
  );
  if (settings.unit === 'note') return parts.map((note) => toLastTrace(note, levels, settings));
  return callsOf(
    parts.map((note) => ({ note: { ...note, score: 1 }, audible: note.audible })),
    settings,
  );
}

/** Detection stops short of a note's faint ends, lest they be echo. A window's one note is dry, and keeps them. */
function toLastTrace(note: Span, levels: Levels, { thresholdDb, rangeDb }: DetectionSettings): Span {
  const { level, spectra } = levels;
  const run = runOf(spectra, note);
  const least = Math.max(
    10 ** ((EDGE.shareOfThreshold * thresholdDb) / 10),
    peakOf(level, run.start, run.end) / 10 ** (rangeDb / 10),
  );
  let { start, end } = run;
  while (start < end - 1 && level[start] <= least) start++;
  while (start < end - 1 && level[end - 1] <= least) end--;
  while (run.start - start < EDGE.mostFrames && level[start - 1] > least) start--;
  while (end - run.end < EDGE.mostFrames && level[end] > least) end++;
  return spanOf(spectra, { start, end });
}

async function strongestIn(request: Request): Promise<Box | undefined> {
  const { window, settings, beyondWindow } = request;
  const margin = MARGIN_SECONDS * timeScale(settings);
  const stretch = widen(window, margin, margin);
  const levels = await readLevels(stretch, settings);
  const notes = findNotes(levels, stretch, { ...noteSettings(settings), rangeDb: Infinity });
  let best: { span: Span; weight: number } | undefined;
  for (const call of callsIn(withoutStubs(notes, window.recording, settings), levels, request)) {
    const part = within(call, window);
    // Amplitude counts, not power, so that a song outweighs a crack; and a neighbour that only reaches in counts little.
    const weight = (lengthOf(part) / lengthOf(call)) ** 3 * sum(levelIn(levels, part).map(Math.sqrt));
    if (lengthOf(part) > 0 && weight > (best?.weight ?? 0)) best = { span: beyondWindow ? call : part, weight };
  }
  if (!best) return undefined;
  const { startSeconds, endSeconds } = best.span;
  return { ...toBox(levels, runOf(levels.spectra, best.span), window), startSeconds, endSeconds };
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
