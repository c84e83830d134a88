import type { Call, Collection } from '../../collection/collection.js';
import { InputError, type Problem } from '../../core/errors.js';
import { hashFiles } from '../../core/hash.js';
import type { Context } from '../../core/tasks.js';
import { quantile } from '../../numerics/summary.js';
import type { GridOptions, Overview } from '../analysis.js';
import type { Band } from '../common/grid.js';
import { chooseBand } from './band.js';
import { cutCalls, durationOf, refusal, samplesIn, type CutCall } from './cut.js';
import { survey, transformFor } from './survey.js';

/** A collection's calls, cut out. */
export interface Clips {
  readonly band: Band;
  /** The ids of calls that lie mostly outside the band. */
  readonly missed: readonly string[];
  readonly cuts: readonly CutCall[];
  readonly recordings: Overview['recordings'];
  readonly problems: readonly Problem[];
}

const FEWEST_CALLS = 5;
/**
 * In memory, each sample is held twice as 4 bytes, and about twice more while the fit runs. On a shelf, what is left in
 * memory of a song is about a byte for every three samples.
 */
const MOST_SAMPLES = { inMemory: 500_000_000, shelved: 3_000_000_000 };
/** Denoising a longer call would not fit in one thread's working memory. It is just over 120 s at 48 kHz. */
export const MOST_SAMPLES_PER_CALL = 5_800_000;

function checkCount(count: number, problems: readonly Problem[]): void {
  if (count >= FEWEST_CALLS) return;
  const reasons = problems.slice(0, 5).map(({ message }) => `\n  ${message}`);
  throw new InputError(
    `Pipit needs at least ${FEWEST_CALLS} calls to compare, and does best with 30 or more, but there ` +
      `${count === 1 ? 'is 1' : `are ${count}`}.` +
      (problems.length > 0
        ? ` ${problems.length} more could not be used:${reasons.join('')}`
        : ' Add recordings, or mark more calls.'),
  );
}

export const mostSamples = ({ shelf }: Context): number => MOST_SAMPLES[shelf ? 'shelved' : 'inMemory'];

function checkSize(calls: readonly Call[], sampleRate: number, most: number): void {
  const samples = samplesIn(calls, sampleRate);
  if (samples <= most) return;
  throw new InputError(
    `The calls last ${Math.round(samples / sampleRate / 60)} minutes in all, and at ${sampleRate} Hz one analysis holds ` +
      `${Math.floor(most / sampleRate / 60)}. Analyse one label at a time, or tighten loose selections.`,
  );
}

function recordingsOf(collection: Collection, calls: readonly Call[]): Collection['recordings'] {
  const names = new Set(calls.map((call) => call.recording));
  return collection.recordings.filter(({ name }) => names.has(name));
}

/** Resampling thins out the last tenth of a slower recording's range. */
export const ceilingOf = (rate: number, highestRate: number): number => (rate < highestRate ? 0.45 : 0.5) * rate;

/** Recordings that cannot hold the middle of the calls would drag the band off them, for all the others too. */
function tooSlow(
  used: Collection['recordings'],
  calls: readonly Call[],
  sampleRate: number,
  middleHz: number,
): Map<Call, Problem> {
  const slow = new Map(
    used
      .filter(({ info }) => ceilingOf(info.sampleRate, sampleRate) < middleHz)
      .map(({ name, info }) => [name, info.sampleRate]),
  );
  const cause = (call: Call): string =>
    `its sample rate, ${slow.get(call.recording)} Hz, is too low for calls near ${Math.round(middleHz)} Hz. Analyse that recording by itself`;
  return new Map(calls.filter((call) => slow.has(call.recording)).map((call) => [call, refusal(call, cause(call))]));
}

function tooLong(calls: readonly Call[], sampleRate: number): Map<Call, Problem> {
  const longest = MOST_SAMPLES_PER_CALL / sampleRate;
  const cause = (call: Call): string =>
    `it lasts ${durationOf(call).toFixed(1)} s, and at ${sampleRate} Hz the longest that can be analysed is ${Math.floor(longest)} s`;
  return new Map(calls.filter((call) => durationOf(call) > longest).map((call) => [call, refusal(call, cause(call))]));
}

function checkWindow({ windowSeconds = 0 }: GridOptions, calls: readonly Call[]): void {
  const longest = quantile(calls.map(durationOf), 1);
  if (windowSeconds > longest)
    throw new InputError(
      `A window of ${windowSeconds} s is longer than every call; the longest is ${longest.toPrecision(3)} s. Shorten the window.`,
    );
}

/** Works at the highest rate among the recordings, so that nothing is lost, in a band that the lowest also holds. */
export async function cutCollection(
  collection: Collection,
  options: GridOptions,
  context: Context,
  refused: readonly Problem[] = [],
): Promise<Clips> {
  const { calls } = collection;
  checkCount(calls.length, refused);
  checkWindow(options, calls);
  const used = recordingsOf(collection, calls);
  const rates = [...new Set(used.map(({ info }) => info.sampleRate))];
  if (rates.length === 0) throw new InputError('None of the calls belongs to a recording in the collection.');
  const sampleRate = Math.max(...rates);
  checkSize(calls, sampleRate, mostSamples(context));
  // Starting again without the refused calls leaves no trace of them, so that a rerun from fit.json is exact.
  const again = (kept: Call[], problems: Iterable<Problem>): Promise<Clips> =>
    cutCollection({ ...collection, calls: kept }, options, context, [...refused, ...problems]);
  const without = (some: Map<Call, Problem>): Promise<Clips> =>
    again(
      calls.filter((call) => !some.has(call)),
      some.values(),
    );

  const long = tooLong(calls, sampleRate);
  if (long.size > 0) return without(long);
  const found = await survey(collection, sampleRate, context);
  const slow = tooSlow(used, calls, sampleRate, Math.min(found.middleHz, options.highHz ?? Infinity));
  if (slow.size > 0) return without(slow);
  const transform = transformFor(options.windowSeconds ?? found.windowSeconds, sampleRate);
  const { cuts, problems } = await cutCalls(collection, calls, transform, context, 'Cutting out the calls');
  if (problems.length > 0)
    return again(
      cuts.map(({ call }) => call),
      problems,
    );

  const ceilingHz = Math.min(...rates.map((rate) => ceilingOf(rate, sampleRate)));
  const chosen = await chooseBand(cuts, transform, { found, given: options, ceilingHz }, context);
  const hashes = await hashFiles(
    used.map(({ path }) => path),
    context,
    'Noting the recordings',
  );
  return {
    ...chosen,
    cuts,
    problems: refused,
    recordings: used.map((recording, i) => ({ ...recording, sha256: hashes[i] })),
  };
}
