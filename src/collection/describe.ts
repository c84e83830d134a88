import { join, relative, resolve } from 'node:path';
import { problem } from '../annotations/problems.js';
import type { Problem } from '../core/errors.js';
import type { Context } from '../core/tasks.js';
import { nothingLeft } from './collect.js';
import type { Recording } from './collection.js';
import { findFiles, isInside } from './find-files.js';
import { openRecordings } from './recordings.js';

/** Opens the recordings among the inputs. `file` spells each one's path as the input that led to it does. */
export async function describeRecordings(
  inputs: readonly string[],
  context: Context,
): Promise<{ described: { file: string; recording: Recording }[]; problems: Problem[] }> {
  const { root, problems, recordings: paths, givenTables } = await findFiles(inputs, context.signal);
  for (const table of givenTables)
    problems.push(problem('skipped', table, undefined, 'this is a table, not a recording.'));
  const recordings = await openRecordings(paths, root, {}, context, problems);
  if (recordings.length === 0)
    throw nothingLeft(`No recording could be read in ${inputs.slice(0, 3).join(', ')}.`, problems);
  const spellings = new Map(inputs.map((input) => [resolve(input), input]));
  const spell = (path: string): string => {
    const folder = spellings.has(path) ? undefined : inputs.find((input) => isInside(resolve(input), path));
    return folder === undefined ? (spellings.get(path) ?? path) : join(folder, relative(folder, path));
  };
  return { described: recordings.map((recording) => ({ file: spell(recording.path), recording })), problems };
}
