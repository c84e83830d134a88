// The named calls of an earlier project or dataset, for naming another collection by. Only a few of each name are read.
import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { CentredCall } from '../analysis/analysis.js';
import { clipOf, type Transform } from '../analysis/common/clip.js';
import { cutCalls } from '../analysis/cutting/cut.js';
import { withAudio } from '../audio/open.js';
import type { Call, Collection, Recording } from '../collection/collection.js';
import { InputError } from '../core/errors.js';
import { mapConcurrently, type Context } from '../core/tasks.js';
import { findRecording, readRecord } from '../export/rerun.js';
import { examplesOf } from '../statistics/naming/distances.js';
import { columnToPredict, valuesOf, type KnownCall } from '../statistics/naming/name-calls.js';
import { readProject } from './project-file.js';
import { collectionOf } from './project.js';

/** With more, naming next year's calls would come to cost what analysing last year's did. */
const MOST_READ = 600;

export interface Earlier {
  readonly calls: readonly Call[];
  /** Their sound, with backgrounds as this transform would measure them. Those that cannot be had are left out. */
  read(calls: readonly Call[], transform: Transform, context: Context): Promise<KnownCall[]>;
}

/** A steady sound's power in a bin grows with the window's samples, and with the rate that it is spread over. */
export function noiseUnder(noise: Float32Array, from: Transform, to: Transform): Float32Array {
  const step = to.sampleRate / to.fftSize / (from.sampleRate / from.fftSize);
  const gain = (to.windowSamples * to.sampleRate) / (from.windowSamples * from.sampleRate);
  return Float32Array.from(
    { length: to.fftSize / 2 + 1 },
    (_, bin) => gain * noise[Math.min(Math.round(bin * step), noise.length - 1)],
  );
}

async function cut(
  collection: Collection,
  calls: readonly Call[],
  transform: Transform,
  context: Context,
): Promise<KnownCall[]> {
  const { cuts } = await cutCalls(collection, calls, transform, context, 'Reading the known calls');
  return cuts.map((clip) => ({ call: clip.call, clip }));
}

async function fromProject(path: string, context: Context): Promise<Earlier> {
  const { project, results } = await readProject(path, context);
  const collection = collectionOf(project);
  const analysed = new Map(results?.overview.calls.map((each) => [each.call.id, each]));
  const storedOf = ({ id, startSeconds, endSeconds }: Call): CentredCall | undefined => {
    const stored = analysed.get(id);
    return stored?.call.startSeconds === startSeconds && stored.call.endSeconds === endSeconds ? stored : undefined;
  };
  return {
    calls: collection.calls,
    async read(calls, transform, own) {
      const kept = calls.flatMap((call) => {
        const stored = storedOf(call);
        if (!stored || !results) return [];
        const noise = noiseUnder(stored.noise, results.overview.grid, transform);
        return { call, clip: { ...clipOf(stored), noise, passing: undefined } };
      });
      const rest = calls.filter((call) => !storedOf(call));
      return [...kept, ...(await cut(collection, rest, transform, own))];
    },
  };
}

/** The dataset's own copies of some calls, each as a recording by itself. */
async function fromCopies(
  folder: string,
  calls: readonly Call[],
  transform: Transform,
  context: Context,
): Promise<KnownCall[]> {
  const pathOf = ({ id }: Call): string => join(folder, 'audio', 'original', `${id}.wav`);
  const copied = new Map(calls.filter((call) => existsSync(pathOf(call))).map((call) => [call.id, call]));
  const recordings = await mapConcurrently(
    [...copied.values()],
    (call) => withAudio(pathOf(call), async ({ info }) => ({ name: call.id, path: pathOf(call), info, channel: 0 })),
    context,
    'Reading the known calls',
  );
  const whole = recordings.map(({ name, info }): Call => {
    const endSeconds = info.frames / info.sampleRate;
    return { id: name, recording: name, startSeconds: 0, endSeconds, label: '', covariates: {} };
  });
  const found = await cut({ recordings, calls: whole, problems: [] }, whole, transform, context);
  return found.map(({ call, clip }) => ({ call: copied.get(call.id) as Call, clip }));
}

async function fromDataset(path: string): Promise<Earlier> {
  const { calls: all, inputs, otherMarks, export: options } = await readRecord(path);
  const exported = options.callIds && new Set(options.callIds);
  return {
    calls: all.filter(({ id }) => exported?.has(id) ?? true),
    async read(calls, transform, context) {
      const used = new Set(calls.map(({ recording }) => recording));
      const ifThere = (input: (typeof inputs)[number]): Promise<Recording | []> =>
        findRecording(input, [], context).catch((error: unknown) => {
          if (error instanceof InputError) return [];
          throw error;
        });
      const wanted = inputs.filter(({ name }) => used.has(name));
      const recordings = (await mapConcurrently(wanted, ifThere, context, 'Checking the recordings')).flat();
      // A recording is better than a copy, since it has the background around the call.
      const found = await cut({ recordings, calls: all, otherMarks, problems: [] }, calls, transform, context);
      const done = new Set(found.map(({ call }) => call.id));
      const rest = calls.filter(({ id }) => !done.has(id));
      return [...found, ...(await fromCopies(dirname(path), rest, transform, context))];
    },
  };
}

/** `path` is a project, a dataset's folder or its fit.json. It fails unless each column has names there. */
export async function openEarlier(path: string, columns: readonly string[], context: Context): Promise<Earlier> {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const earlier = await (isFolder || /\.json$/i.test(path)
    ? fromDataset(isFolder ? join(path, 'fit.json') : path)
    : fromProject(path, context));
  try {
    for (const column of columns) columnToPredict(earlier.calls, column);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
  return earlier;
}

/** It fails where a name would be lost, since that bird's calls would then pass for a stranger's. */
export async function knownCallsOf(
  earlier: Earlier,
  request: string,
  transform: Transform,
  context: Context,
): Promise<KnownCall[]> {
  const examples = examplesOf(valuesOf(earlier.calls, columnToPredict(earlier.calls, request)), MOST_READ);
  const chosen = examples.flatMap(([, calls]) => calls.map((call) => earlier.calls[call]));
  const known = await earlier.read(chosen, transform, context);
  const read = new Set(known.map(({ call }) => call.id));
  const lost = examples.find(([, calls]) => !calls.some((call) => read.has(earlier.calls[call].id)));
  if (lost)
    throw new InputError(
      `No call of "${lost[0]}" can be read: ${earlier.calls[lost[1][0]].recording} has moved or changed, and no copy of its calls was kept. Put the recording back.`,
    );
  return known;
}
