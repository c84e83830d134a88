// Cuts out the calls that an overview lacks, with its own transform and band.
import type { Collection } from '../../collection/collection.js';
import { hashFiles } from '../../core/hash.js';
import type { Context } from '../../core/tasks.js';
import type { CentredCall, Overview } from '../analysis.js';
import { chooseBand } from '../cutting/band.js';
import { MOST_SAMPLES_PER_CALL, ceilingOf, mostSamples, type Clips } from '../cutting/clips.js';
import { cutCalls, durationOf, samplesIn } from '../cutting/cut.js';

/** Undefined where they do not fit the overview's grid, or none can be cut. The recordings are those of `old` too. */
export async function cutAdditions(
  { grid, recordings: hashed }: Overview,
  old: readonly CentredCall[],
  collection: Collection,
  context: Context,
): Promise<Clips | undefined> {
  const ids = new Set(old.map(({ call }) => call.id));
  const wanted = collection.calls.filter(({ id }) => !ids.has(id));
  const binHz = grid.sampleRate / grid.fftSize;
  const limits = { lowHz: grid.firstBin * binHz, highHz: (grid.firstBin + grid.bins - 1) * binHz };
  const names = new Set(wanted.map(({ recording }) => recording));
  const suits = (rate: number): boolean =>
    rate <= grid.sampleRate && ceilingOf(rate, grid.sampleRate) + binHz >= limits.highHz;
  const fits =
    collection.recordings.every(({ name, info }) => !names.has(name) || suits(info.sampleRate)) &&
    wanted.every((call) => durationOf(call) * grid.sampleRate <= MOST_SAMPLES_PER_CALL) &&
    samplesIn(collection.calls, grid.sampleRate) <= mostSamples(context);
  if (!fits) return undefined;
  const { cuts, problems } = await cutCalls(collection, wanted, grid, context, 'Cutting out the new calls');
  if (cuts.length === 0) return undefined;
  const { missed } = await chooseBand(cuts, grid, { found: limits, given: limits, ceilingHz: limits.highHz }, context);

  const used = new Set([...old, ...cuts].map(({ call }) => call.recording));
  const recordings = collection.recordings.filter(({ name }) => used.has(name));
  const hashes = new Map(hashed.map(({ name, sha256 }) => [name, sha256]));
  const fresh = recordings.filter(({ name }) => !hashes.has(name));
  const paths = fresh.map(({ path }) => path);
  (await hashFiles(paths, context, 'Noting the recordings')).forEach((hash, i) => hashes.set(fresh[i].name, hash));
  return {
    ...{ band: grid, missed, cuts, problems },
    recordings: recordings.map((recording) => ({ ...recording, sha256: hashes.get(recording.name) as string })),
  };
}
