import { existsSync } from 'node:fs';
import type { Collection } from '../collection/collection.js';
import { hashFiles } from '../core/hash.js';
import type { Context } from '../core/tasks.js';
import type { Analysis } from './analysis.js';

/**
 * Whether the recordings would give the same sound as they gave `previous`. One that is away now changes nothing, since
 * the analysis holds its calls. One that gave no call then may have been away.
 */
export async function holdsSameSound(previous: Analysis, collection: Collection, context: Context): Promise<boolean> {
  const used = new Set(collection.calls.map((call) => call.recording));
  const present = collection.recordings.filter(({ name, path }) => used.has(name) && existsSync(path));
  const earlier = new Map(previous.recordings.map(({ name, sha256 }) => [name, sha256]));
  // An analysis that did not check its calls for clipping is made again, where it can be.
  const isUnchecked = previous.calls[0].clipped === undefined && present.length === used.size;
  if (isUnchecked || present.some(({ name }) => !earlier.has(name))) return false;
  const paths = present.map(({ path }) => path);
  const hashes = await hashFiles(paths, context, 'Checking the recordings').catch(() => []);
  return present.every(({ name }, index) => hashes[index] === earlier.get(name));
}
