import { InputError, type Problem } from '../../core/errors.js';
import { mapTask, type Context } from '../../core/tasks.js';
import { quantile } from '../../numerics/summary.js';
import type { Analysis, GridOptions } from '../analysis.js';
import type { Call, Collection } from '../collection.js';
import { bandFor, type Band } from '../grid.js';
import { cutCalls, hashTask, type CutCall } from './cut.js';
import { durationOf, survey, transformFor } from './survey.js';

/** A collection's calls, cut out. */
export interface Clips {
  readonly band: Band;
  readonly cuts: readonly CutCall[];
  readonly recordings: Analysis['recordings'];
  readonly problems: readonly Problem[];
}

const FEWEST_CALLS = 5;
/** Each sample is held twice as 4 bytes, as recorded and denoised, and about twice more while the fit runs. */
const MOST_SAMPLES = 500_000_000;

function checkCount(count: number, problems: readonly Problem[] = []): void {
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

function checkSize(calls: readonly Call[], sampleRate: number): void {
  const seconds = calls.reduce((total, call) => total + durationOf(call), 0);
  if (seconds * sampleRate <= MOST_SAMPLES) return;
  throw new InputError(
    `The calls last ${Math.round(seconds / 60)} minutes in all, and at ${sampleRate} Hz one analysis holds ` +
      `${Math.floor(MOST_SAMPLES / sampleRate / 60)}. Analyse one label at a time, or tighten loose selections.`,
  );
}

/** The band that the table gives, where most of its rows give one. */
function markedBand(calls: readonly Call[]): GridOptions {
  const marked = calls.filter(({ lowHz, highHz }) => lowHz !== undefined && highHz !== undefined && highHz > lowHz);
  if (marked.length < 0.9 * calls.length) return {};
  const [lows, highs] = [marked.map((call) => call.lowHz ?? 0), marked.map((call) => call.highHz ?? 0)];
  return { lowHz: 0.9 * quantile(lows, 0.05), highHz: 1.1 * quantile(highs, 0.95) };
}

function recordingsOf(collection: Collection, calls: readonly Call[]): Collection['recordings'] {
  const names = new Set(calls.map((call) => call.recording));
  return collection.recordings.filter(({ name }) => names.has(name));
}

/** Works at the highest rate among the recordings, so that nothing is lost, in a band that the lowest also holds. */
export async function cutCollection(collection: Collection, options: GridOptions, context: Context): Promise<Clips> {
  checkCount(collection.calls.length);
  const used = recordingsOf(collection, collection.calls);
  const rates = used.map(({ info }) => info.sampleRate);
  if (rates.length === 0) throw new InputError('None of the calls belongs to a recording in the collection.');
  const sampleRate = quantile(rates, 1);
  checkSize(collection.calls, sampleRate);
  const found = await survey(collection, sampleRate, context);
  const marked = markedBand(collection.calls);
  const transform = transformFor(options.windowSeconds ?? found.windowSeconds, sampleRate);
  // A selection box can be far larger than its call, so the table only ever narrows the band.
  const overlaps = (marked.lowHz ?? 0) < found.highHz / 1.2 && (marked.highHz ?? Infinity) > 1.2 * found.lowHz;
  const { lowHz, highHz } = overlaps
    ? { lowHz: Math.max(found.lowHz, marked.lowHz ?? 0), highHz: Math.min(found.highHz, marked.highHz ?? Infinity) }
    : { ...found, ...marked };
  const { cuts, problems } = await cutCalls(collection, collection.calls, transform, context, 'Cutting out the calls');
  checkCount(cuts.length, problems);
  // Starting again without the refused calls leaves no trace of them, so that a rerun from fit.json is exact.
  if (problems.length > 0) {
    const clips = await cutCollection({ ...collection, calls: cuts.map(({ call }) => call) }, options, context);
    return { ...clips, problems: [...problems, ...clips.problems] };
  }
  // Resampling thins out the last tenth of a slower recording's range.
  const ceilingHz = Math.min(
    sampleRate / 2,
    ...new Set(rates.map((rate) => (rate < sampleRate ? 0.45 * rate : Infinity))),
  );
  const band = bandFor(transform, options.lowHz ?? lowHz, options.highHz ?? highHz, ceilingHz);
  const hashes = await mapTask(
    hashTask,
    used.map(({ path }) => path),
    context,
    'Noting the recordings',
  );
  return { band, cuts, problems, recordings: used.map((recording, i) => ({ ...recording, sha256: hashes[i] })) };
}
