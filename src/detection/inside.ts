// Detects inside boxes only. Each is judged by itself, so a box around a far bird gives that bird's notes.
import { problem } from '../annotations/problems.js';
import type { Call, Recording } from '../collection/collection.js';
import { withoutFinding } from '../collection/finding.js';
import { InputError, type Problem } from '../core/errors.js';
import { mapConcurrently, type Context } from '../core/tasks.js';
import { callsFrom, isTaken } from './finds.js';
import { coincidingWith } from './overlaps.js';
import { coincide, piecesOf } from './pieces.js';
import { energyTask } from './search.js';
import { completeSettings, suggestSettings } from './settings.js';
import type { DetectionOptions, DetectionSettings, Find, FoundCalls } from './types.js';
import { windowOf, withinBand } from './windows.js';

export interface Contents {
  /** For each box, in order of time; or nothing where its recording cannot be read. */
  readonly finds: readonly (readonly Find[] | undefined)[];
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
  const search = async (box: Call): Promise<{ found?: Find[]; problem?: Problem }> => {
    const within = windowOf(box, byName);
    const found: Find[] = [];
    const warning = (cause: string): Problem =>
      problem(
        'warning',
        within.recording.path,
        undefined,
        `the box from ${box.startSeconds} s to ${box.endSeconds} s ${cause}`,
      );
    try {
      for (const piece of piecesOf(within.recording, settings, within)) {
        const own = await context.runner.run(energyTask, { piece, settings: withinBand(settings, box), within });
        const earlier = found.slice();
        found.push(...own.filter((find) => isTaken(find, settings) && !earlier.some((other) => coincide(other, find))));
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { problem: warning(`was left as it is: ${error.message}`) };
    }
    return found.length > 0 ? { found } : { found, problem: warning(`${fate}: nothing in it rises above the noise.`) };
  };
  const results = await mapConcurrently(boxes, search, context, 'Finding calls');
  return {
    finds: results.map(({ found }) => found),
    settings,
    problems: results.flatMap(({ problem }) => problem ?? []),
  };
}

/**
 * The calls inside the boxes, with the boxes' labels and covariates. `emptied` has the ids of the boxes that they
 * replace.
 */
export async function detectInside(
  recordings: readonly Recording[],
  boxes: readonly Call[],
  options: DetectionOptions,
  context: Context,
  existing: readonly Call[],
): Promise<FoundCalls & { emptied: string[] }> {
  const { finds, settings, problems } = await findInside(recordings, boxes, options, context, 'was left as it is');
  const placed = boxes.flatMap((box, index) => {
    const { recording, label, channel } = box;
    return (finds[index] ?? []).map((find) => ({
      recording,
      ...find,
      label,
      channel,
      covariates: withoutFinding(box),
      index,
    }));
  });
  const rivals = coincidingWith(placed);
  const once = placed.flatMap(({ index, ...find }) => (rivals(find).some((other) => other.index < index) ? [] : find));
  const emptied = boxes.filter((_, index) => finds[index]?.length).map(({ id }) => id);
  return { calls: callsFrom(once, settings, recordings, existing), problems, emptied };
}
