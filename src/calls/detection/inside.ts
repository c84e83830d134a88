// Detects inside boxes only. Each is judged by itself, so a box around a far bird gives that bird's notes.
import { problem } from '../../annotations/problems.js';
import { InputError, type Problem } from '../../core/errors.js';
import { mapConcurrently, type Context } from '../../core/tasks.js';
import type { Call, Recording } from '../collection.js';
import { isTaken, sortFinds } from './detect.js';
import { coincide, piecesOf } from './pieces.js';
import { energyTask } from './search.js';
import { completeSettings, suggestSettings } from './settings.js';
import type { DetectionOptions, DetectionSettings, Find, FoundCalls } from './types.js';
import { windowOf, withinBand } from './windows.js';

export interface Contents {
  /** For each box, in order of time. */
  readonly finds: readonly (readonly Find[])[];
  readonly settings: DetectionSettings;
  /** One for each box in which nothing was found. */
  readonly problems: readonly Problem[];
}

/** `fate` completes "the box from 1 s to 2 s …" for an empty one. */
export async function findInside(
  recordings: readonly Recording[],
  boxes: readonly Call[],
  options: DetectionOptions,
  context: Context,
  fate: string,
): Promise<Contents> {
  const used = new Set(boxes.map(({ recording }) => recording));
  const byName = new Map(recordings.map((recording) => [recording.name, recording]));
  const suggestion = await suggestSettings(
    recordings.filter(({ name }) => used.has(name)),
    options,
    context,
  );
  const unit = options.unit ?? suggestion.unit;
  const settings = completeSettings({ ...options, unit: unit === 'file' ? 'whole' : unit }, suggestion);
  const search = async (box: Call): Promise<{ found: Find[]; problem?: Problem }> => {
    const within = windowOf(box, byName);
    const found: Find[] = [];
    let cause = 'nothing in it rises above the noise';
    try {
      for (const piece of piecesOf(within.recording, settings, within)) {
        const own = await context.runner.run(energyTask, { piece, settings: withinBand(settings, box), within });
        const earlier = found.slice();
        found.push(...own.filter((find) => isTaken(find, settings) && !earlier.some((other) => coincide(other, find))));
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      [found.length, cause] = [0, error.message.replace(/\.$/, '')];
    }
    if (found.length > 0) return { found };
    const message = `the box from ${box.startSeconds} s to ${box.endSeconds} s ${fate}: ${cause}.`;
    return { found, problem: problem('warning', within.recording.path, undefined, message) };
  };
  const results = await mapConcurrently(boxes, search, context, 'Finding calls');
  return {
    finds: results.map(({ found }) => found),
    settings,
    problems: results.flatMap(({ problem }) => problem ?? []),
  };
}

/** The calls inside the boxes, with the boxes' labels. `emptied` has the ids of the boxes that they replace. */
export async function detectInside(
  recordings: readonly Recording[],
  boxes: readonly Call[],
  options: DetectionOptions,
  context: Context,
  existing: readonly Call[],
): Promise<FoundCalls & { emptied: string[] }> {
  const { finds, settings, problems } = await findInside(recordings, boxes, options, context, 'was left as it is');
  const calls: Call[] = [];
  for (const [index, { recording: name, label, channel }] of boxes.entries()) {
    const recording = recordings.find((one) => one.name === name) as Recording;
    const made = sortFinds(
      finds[index].map((find) => ({ ...find, recording })),
      settings,
      recordings,
      [...existing, ...calls],
    );
    calls.push(...made.calls.map((call) => ({ ...call, label, channel })));
  }
  return { calls, problems, emptied: boxes.filter((_, index) => finds[index].length > 0).map(({ id }) => id) };
}
