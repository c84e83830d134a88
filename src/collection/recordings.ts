import { basename } from 'node:path';
import { problem } from '../annotations/problems.js';
import { inspectAudio } from '../audio/inspect.js';
import { withAudio } from '../audio/open.js';
import type { AudioInfo } from '../audio/types.js';
import type { Problem } from '../core/errors.js';
import { defineTask, mapTask, ranges, type Context } from '../core/tasks.js';
import type { Recording } from './collection.js';
import { pathFrom, skippedFile } from './find-files.js';

const FILES_PER_TASK = 16;

export interface ChannelOptions {
  /** The channel to analyse; 0 is the first, and the default. A mono recording always uses its only one. */
  readonly channel?: number;
  /** Exceptions to `channel`, by a recording's name or path. */
  readonly channels?: Readonly<Record<string, number>>;
}

export const probeTask = defineTask('collection/probe', async (paths: readonly string[]) => {
  const results: (AudioInfo | Problem)[] = [];
  for (const path of paths) results.push(await inspectAudio(path).catch((error) => skippedFile(path, error)));
  return results;
});

function keysOf({ name, path }: Pick<Recording, 'name' | 'path'>): string[] {
  return [name, path, pathFrom('.', path), basename(path)];
}

/** A setting for a misspelt recording would otherwise do nothing, unnoticed. */
export function unusedSettings(
  settings: Readonly<Record<string, number>> = {},
  what: string,
  recordings: readonly Recording[],
): Problem[] {
  const unused = new Set(Object.keys(settings));
  for (const recording of unused.size > 0 ? recordings : []) for (const key of keysOf(recording)) unused.delete(key);
  return [...unused].map((key) =>
    problem('warning', key, undefined, `${what} was given for this recording, but it is not among those in use.`),
  );
}

/** The entry for a recording in a setting that is given by name or by path. */
export function settingFor(
  settings: Readonly<Record<string, number>> = {},
  { name, path }: Pick<Recording, 'name' | 'path'>,
): number | undefined {
  const key = keysOf({ name, path }).find((candidate) => Object.hasOwn(settings, candidate));
  return key === undefined ? undefined : settings[key];
}

export function secondsOf({ info }: Recording): number {
  return info.frames / info.sampleRate;
}

/** Opens each file. One that cannot be used is left out, with its reason in `problems`. */
export async function openRecordings(
  paths: readonly string[],
  root: string,
  options: ChannelOptions,
  context: Context,
  problems: Problem[],
): Promise<Recording[]> {
  const batches = ranges(paths.length, FILES_PER_TASK).map(({ start, end }) => paths.slice(start, end));
  const results = (
    await mapTask(probeTask, batches, context, paths.length > 0 ? 'Opening recordings' : undefined)
  ).flat();
  return results.flatMap((info, index) => {
    if ('severity' in info) return (problems.push(info), []);
    const path = paths[index];
    const name = pathFrom(root, path);
    const channel = info.channels === 1 ? 0 : (settingFor(options.channels, { name, path }) ?? options.channel ?? 0);
    if (channel >= info.channels)
      return (
        problems.push(
          problem(
            'skipped',
            path,
            undefined,
            `there is no channel ${channel + 1}; the recording has ${info.channels}.`,
          ),
        ),
        []
      );
    for (const warning of info.warnings) problems.push(problem('warning', path, undefined, warning));
    return { name, path, info, channel };
  });
}

export const shapeTask = defineTask('collection/shape', async ({ path, info: known }: Recording) => {
  const info = await withAudio(path, async (reader) => reader.info).catch(() => known);
  const isSame = (['sampleRate', 'channels', 'frames'] as const).every((field) => info[field] === known[field]);
  return isSame ? undefined : inspectAudio(path);
});

/** What is now known of each recording whose rate, channels or length have changed since it was opened, by name. */
export async function changedRecordings(
  recordings: readonly Recording[],
  context: Context,
): Promise<Map<string, AudioInfo>> {
  const found = await mapTask(shapeTask, recordings, context, 'Checking the recordings');
  return new Map(found.flatMap((info, index) => (info ? [[recordings[index].name, info] as const] : [])));
}
