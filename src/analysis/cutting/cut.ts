import { hasDropout, isClipped } from '../../audio/faults.js';
import { energy } from '../../audio/level.js';
import { withAudio } from '../../audio/open.js';
import { resample } from '../../audio/resample.js';
import { unmarkedIn } from '../../audio/spans.js';
import type { AudioReader, Span } from '../../audio/types.js';
import type { Call, Collection, Mark, Recording } from '../../collection/collection.js';
import { OVERHANG_SECONDS } from '../../collection/place-calls.js';
import { InputError, type Problem } from '../../core/errors.js';
import { folderFor, keeperIn, type Kept } from '../../core/shelf.js';
import { defineTask, inBatches, mapTask, type Context } from '../../core/tasks.js';
import { clamp, sum } from '../../numerics/summary.js';
import type { Clip, Transform } from '../common/clip.js';
import { backgroundOf, type Margins, type MeasuredBackground } from './margins.js';
import { withoutOwnSounds } from './passing.js';
import { readingAhead, type Read } from './read-ahead.js';

export interface CutCall extends Kept<Clip>, MeasuredBackground {
  readonly call: Call;
  readonly startSeconds: number;
  readonly clipped: boolean;
  readonly damaged: boolean;
}

/** A call whose background is yet to be measured. */
type BareCut = Omit<CutCall, keyof MeasuredBackground> & Clip & { readonly margins: Margins };

type Times = Pick<Mark, 'startSeconds' | 'endSeconds'>;

interface CutRequest {
  readonly recording: Recording;
  readonly transform: Transform;
  /** Of a shelf, where the clips are to go. */
  readonly folder?: string;
  /** Each with the other calls marked near it. */
  readonly calls: readonly { readonly call: Call; readonly others: readonly Times[] }[];
}

const CALLS_PER_TASK = 32;
const MARGIN_WINDOWS = 64;
/** The stretch that touches each end of a call is at most this many windows long. */
const EDGE_WINDOWS = 4;

const marginSeconds = ({ windowSamples, sampleRate }: Transform): number =>
  (MARGIN_WINDOWS * windowSamples) / sampleRate;

export const durationOf = (call: Call): number => call.endSeconds - call.startSeconds;

export const samplesIn = (calls: readonly Call[], sampleRate: number): number =>
  sampleRate * sum(calls.map(durationOf));

export function refusal(call: Call, cause: string): Problem {
  const message = `${call.recording}, call ${call.id} at ${Number(call.startSeconds.toFixed(3))} s: ${cause}.`;
  return { file: call.recording, severity: 'skipped', message };
}

async function cutCall(
  reader: AudioReader,
  read: Read,
  { call, others }: CutRequest['calls'][number],
  { recording, transform }: CutRequest,
): Promise<BareCut | Problem> {
  const { sampleRate, frames } = reader.info;
  const toSample = (seconds: number): number => clamp(Math.round(seconds * sampleRate), 0, frames);
  const [start, end] = [toSample(call.startSeconds), toSample(call.endSeconds)];
  if (call.endSeconds > frames / sampleRate + OVERHANG_SECONDS)
    return refusal(call, `it runs past the end of the recording, which is ${(frames / sampleRate).toFixed(3)} s long`);
  if (end - start < 16) return refusal(call, 'it is under 16 samples long');
  const first = toSample(call.startSeconds - marginSeconds(transform));
  const last = toSample(call.endSeconds + marginSeconds(transform));
  const channel = call.channel ?? recording.channel;
  const around = await read(first, last - first, channel);
  const take = (span: Span): Float32Array => around.subarray(span.start - first, span.end - first);
  if (!Number.isFinite(energy(around))) return refusal(call, 'the recording holds samples that are not numbers');
  const damaged =
    hasDropout(around, { start: start - first, end: end - first }) || (await reader.isDamaged({ start, end }));
  if (take({ start, end }).every((sample) => sample === around[start - first]))
    return refusal(call, damaged ? 'the recording is damaged there, and the clip is silent' : 'the clip is silent');
  const clipped = isClipped(take({ start, end }), reader.isLossy);

  // The clip reaches one window past the call, but no more than halfway to the next one.
  const window = Math.round((transform.windowSamples * sampleRate) / transform.sampleRate);
  const marked = others.map((other): Span => ({
    start: toSample(other.startSeconds),
    end: toSample(other.endSeconds),
  }));
  const room = (gaps: number[]): number[] => gaps.filter((gap) => gap >= 0).map((gap) => gap >> 1);
  const before = Math.min(window, start, ...room(marked.map((other) => start - other.end)));
  const after = Math.min(window, frames - end, ...room(marked.map((other) => other.start - end)));
  const padded = { start: start - before, end: end + after };
  const clip: Clip = {
    sampleRate,
    samples: take(padded),
    padding: [before, after],
  };

  const atGridRate = (span: Span): Float32Array => resample(take(span), sampleRate, transform.sampleRate);
  const besides = (own: Span): Span[] => unmarkedIn({ start: first, end: last }, [...marked, own]);
  const [free, reach] = [besides({ start, end }), EDGE_WINDOWS * window];
  const lead = Math.max(free.find((span) => span.end === start)?.start ?? start, start - reach);
  const trail = Math.min(free.find((span) => span.start === end)?.end ?? end, end + reach);
  const margins: Margins = {
    channel,
    marked: { start, end },
    stretches: besides(padded).map((span) => ({ span, samples: atGridRate(span) })),
    edges: [atGridRate({ start: lead, end: start }), atGridRate({ start: end, end: trail })],
  };
  return { ...clip, margins, clipped, damaged, call, startSeconds: (start - before) / sampleRate };
}

export const cutTask = defineTask('analysis/cut', async (request: CutRequest): Promise<(CutCall | Problem)[]> => {
  const results: (BareCut | Problem)[] = [];
  const refuseNext = (error: unknown): void => {
    if (!(error instanceof InputError)) throw error;
    results.push(refusal(request.calls[results.length].call, error.message.replace(/\.$/, '')));
  };
  await withAudio(request.recording.path, async (reader) => {
    const margin = marginSeconds(request.transform);
    const read = readingAhead(
      reader,
      request.calls.map(({ call }) => [call.startSeconds - margin, call.endSeconds + margin]),
    );
    for (const item of request.calls)
      await cutCall(reader, read, item, request).then((cut) => results.push(cut), refuseNext);
  }).catch((error: unknown) => {
    while (results.length < request.calls.length) refuseNext(error);
  });
  const all = results.flatMap((result) => ('margins' in result ? result.margins : []));
  const keep = keeperIn(request.folder);
  return results.map((result) => {
    if (!('margins' in result)) return result;
    const { margins, ...cut } = result;
    return { ...cut, samples: keep(cut.samples), ...backgroundOf(cut, margins, all, request.transform) };
  });
});

function requestsFor(collection: Collection, wanted: readonly Call[], transform: Transform): CutRequest[] {
  const byRecording = new Map(collection.recordings.map(({ name }) => [name, [] as Mark[]]));
  for (const mark of [...collection.calls, ...(collection.otherMarks ?? [])])
    byRecording.get(mark.recording)?.push(mark);
  const chosen = new Set<Mark>(wanted);
  const reach = marginSeconds(transform);
  return collection.recordings.flatMap((recording) => {
    const marked = byRecording.get(recording.name) ?? [];
    const othersNear = (call: Call): Times[] =>
      marked
        .filter((other) => other.endSeconds > call.startSeconds - reach && other.startSeconds < call.endSeconds + reach)
        .flatMap((other) => (other === call ? [] : { startSeconds: other.startSeconds, endSeconds: other.endSeconds }));
    const calls = marked
      .filter((mark): mark is Call => chosen.has(mark))
      .map((call) => ({ call, others: othersNear(call) }));
    return inBatches(calls, CALLS_PER_TASK).map((batch) => ({ recording, transform, calls: batch }));
  });
}

/** Cuts out some of a collection's calls, in the order given, and measures the background around each. */
export async function cutCalls(
  collection: Collection,
  wanted: readonly Call[],
  transform: Transform,
  context: Context,
  stage?: string,
): Promise<{ cuts: CutCall[]; problems: Problem[] }> {
  const folder = folderFor(samplesIn(collection.calls, transform.sampleRate), context.shelf);
  const requests = requestsFor(collection, wanted, transform).map((request) => ({ ...request, folder }));
  const results = (await mapTask(cutTask, requests, context, stage)).flat();
  const outcomes = new Map(requests.flatMap(({ calls }) => calls).map(({ call }, index) => [call, results[index]]));
  const ordered = wanted.map((call) => outcomes.get(call) ?? refusal(call, 'its recording is not in the collection'));
  return {
    cuts: withoutOwnSounds(ordered.filter((outcome) => 'samples' in outcome)),
    problems: ordered.filter((outcome) => 'message' in outcome),
  };
}
