// A stretch of the background around each call, to be lent to other calls.
import type { CentredCall, Overview } from '../../analysis/analysis.js';
import { filterFraming, wholeSpan } from '../../analysis/common/clip.js';
import type { Band } from '../../analysis/common/grid.js';
import { clipMagnitudes } from '../../analysis/common/wiener.js';
import { marginals } from '../../audio/cells.js';
import { amplify, energy } from '../../audio/level.js';
import { withAudio } from '../../audio/open.js';
import { resample } from '../../audio/resample.js';
import { applyGains } from '../../audio/stft.js';
import type { AudioReader, Span } from '../../audio/types.js';
import type { Mark, Recording } from '../../collection/collection.js';
import { InputError } from '../../core/errors.js';
import { groupBy } from '../../core/group.js';
import { defineTask, inBatches, mapTask, type Context } from '../../core/tasks.js';
import { shareFloats } from '../../numerics/floats.js';
import { createRandom } from '../../numerics/random.js';
import { clamp, mean, sum } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Source } from '../measuring.js';

/** Calls, with the recordings that they came from and everything that is marked in those. */
export interface Recorded extends Source, Pick<Overview, 'recordings' | 'otherMarks'> {}

export interface Stretch {
  /** At the grid's rate. */
  readonly samples: Float32Array;
  /** Its mean power in every bin of the grid's transform. */
  readonly spectrum: Float32Array;
  /** The mean power of its call within the band, and its own as a multiple of that. */
  readonly callPower: number;
  readonly level: number;
  /** False where steady noise stands in for the recording. */
  readonly recorded: boolean;
}

type Lender = Pick<CentredCall, 'call' | 'original' | 'sampleRate' | 'noise'> & { readonly stream: number };

interface Request {
  readonly recording?: Recording;
  /** In order of their starts. */
  readonly marks: readonly Omit<Mark, 'recording'>[];
  readonly calls: readonly Lender[];
  readonly band: Band;
  readonly seed: number;
}

/** In windows: how far from a call to look, how much to take, and the least that will do. Long calls get more. */
const WINDOWS = { reach: 96, wanted: 32, fewest: 6 };
/** A stretch with less than this share of the power that was measured around its call is digital silence or a fade. */
const SILENT_SHARE = 0.2;
/** What comes and goes around a call is taken for at most this share of its clip, and the call for at least this one. */
const CLIP_SHARES = { passing: 0.6, call: 0.05 };
const CALLS_PER_TASK = 32;

/** Filters a sound by a gain for each bin. */
export function coloured(samples: Float32Array, gains: Float32Array, band: Band): Float32Array {
  const framing = filterFraming(band);
  const span = wholeSpan(samples, framing);
  const cells = new Float32Array(span.frames * gains.length);
  for (let frame = 0; frame < span.frames; frame++) cells.set(gains, frame * gains.length);
  return applyGains(samples, cells, framing, span);
}

const spectrumOf = (samples: Float32Array, band: Band): Float32Array =>
  withScratch(() => {
    const { byBin } = marginals(clipMagnitudes(samples, band), band.fftSize / 2 + 1);
    return Float32Array.from(byBin, (power) => (power * filterFraming(band).hopSamples) / samples.length);
  });

/** The unmarked spans near a call, a window clear of any mark. Those before it come first, since echo follows a call. */
function freeSpans(own: Span, marks: readonly Span[], within: Span, window: number): Span[] {
  const free: Span[] = [];
  let start = within.start;
  for (const mark of [...marks, { start: within.end + window, end: Infinity }]) {
    const end = Math.min(mark.start - window, within.end);
    if (end - start >= 2 * window) free.push({ start, end });
    start = Math.max(start, mark.end + window);
  }
  return [...free.filter(({ end }) => end <= own.start).reverse(), ...free.filter(({ end }) => end > own.start)];
}

/** End to end, each without its offset, and faded into the next so that the power stays level. */
function joined(pieces: readonly Float32Array[], overlap: number): Float32Array {
  const whole = new Float32Array(sum(pieces.map(({ length }) => length - overlap)) + overlap);
  let at = 0;
  pieces.forEach((piece, number) => {
    const offset = mean(piece);
    for (let i = 0; i < piece.length; i++) {
      const edge = Math.min(number > 0 ? i : overlap, number < pieces.length - 1 ? piece.length - i : overlap, overlap);
      whole[at + i] += (piece[i] - offset) * (edge < overlap ? Math.sin((Math.PI * edge) / (2 * overlap)) : 1);
    }
    at += piece.length - overlap;
  });
  return whole;
}

async function cutStretch(reader: AudioReader, lender: Lender, request: Request): Promise<Float32Array | undefined> {
  const { sampleRate, frames } = reader.info;
  const { call, original } = lender;
  const { band, marks, recording } = request;
  const window = Math.round((band.windowSamples * sampleRate) / band.sampleRate);
  const spanOf = ({ startSeconds, endSeconds }: Request['marks'][number]): Span => ({
    start: Math.round(startSeconds * sampleRate),
    end: Math.round(endSeconds * sampleRate),
  });
  const [own, reach] = [spanOf(call), Math.max(WINDOWS.reach * window, 2 * original.length)];
  const within = { start: Math.max(0, own.start - reach), end: Math.min(frames, own.end + reach) };
  const pieces: Float32Array[] = [];
  let left = Math.max(WINDOWS.wanted * window, Math.round(1.5 * original.length));
  for (const { start, end } of freeSpans(own, marks.map(spanOf), within, window)) {
    if (left < 2 * window) break;
    const length = Math.min(left, end - start);
    pieces.push(
      await reader.read(end <= own.start ? end - length : start, length, call.channel ?? recording?.channel ?? 0),
    );
    left -= length;
  }
  const samples = joined(pieces, window >> 1);
  const isUsable = samples.length >= WINDOWS.fewest * window && Number.isFinite(energy(samples));
  return isUsable ? resample(samples, sampleRate, band.sampleRate) : undefined;
}

function steadyStretch({ noise, original, stream }: Lender, { band, seed }: Request): Float32Array {
  const random = createRandom(seed, 6, stream);
  const white = Float32Array.from(
    { length: Math.max(WINDOWS.wanted * band.windowSamples, 2 * original.length) },
    random.normal,
  );
  // White noise has 3/8 of a Hann window's length as its power in each bin.
  return coloured(
    white,
    noise.map((power) => Math.sqrt(power / (0.375 * band.windowSamples))),
    band,
  );
}

function stretchFor(lender: Lender, cut: Float32Array | undefined, request: Request): Stretch {
  const { band } = request;
  const inBand = (spectrum: Float32Array): number => sum(spectrum.subarray(band.firstBin, band.firstBin + band.bins));
  const steady = inBand(lender.noise);
  const heard = cut && spectrumOf(cut, band);
  const recorded = cut !== undefined && heard !== undefined && inBand(heard) >= SILENT_SHARE * steady;
  const [samples, spectrum] = recorded ? [cut, heard] : [steadyStretch(lender, request), lender.noise];
  const clip = inBand(spectrumOf(resample(lender.original, lender.sampleRate, band.sampleRate), band));
  // No background is louder than the clip that it lies under. What is, is a sound that nobody marked.
  const scale = Math.min(1, clip / inBand(spectrum)) || 0;
  const power = scale * inBand(spectrum);
  const under = clamp(power, 0, Math.max(steady, CLIP_SHARES.passing * clip));
  const callPower = Math.max(clip - under, CLIP_SHARES.call * clip, Number.MIN_VALUE);
  return {
    samples: shareFloats(amplify(samples, Math.sqrt(scale))),
    spectrum: spectrum.map((value) => scale * value),
    callPower,
    level: power / callPower,
    recorded,
  };
}

export const stretchTask = defineTask('statistics/stretches', async (request: Request): Promise<Stretch[]> => {
  const { recording, calls } = request;
  const cuts: (Float32Array | undefined)[] = [];
  if (recording)
    await withAudio(recording.path, async (reader) => {
      if (reader.info.frames !== recording.info.frames) return;
      for (const lender of calls) cuts.push(await cutStretch(reader, lender, request));
    }).catch((error: unknown) => {
      // The recording is away or unreadable, and steady noise stands in.
      if (!(error instanceof InputError)) throw error;
    });
  return calls.map((lender, i) => stretchFor(lender, cuts[i], request));
});

/** One for each of the calls at `indices`. */
export async function stretchesOf(source: Recorded, indices: readonly number[], context: Context): Promise<Stretch[]> {
  const { calls, grid, otherMarks = [], settings } = source;
  const marks = groupBy([...calls.map(({ call }) => call), ...otherMarks], ({ recording }) => recording);
  const recordings = new Map(source.recordings.map((recording) => [recording.name, recording]));
  const requests = [...groupBy(indices, (index) => calls[index].call.recording)].flatMap(([name, own]) => {
    const spans = (marks.get(name) ?? []).map(({ startSeconds, endSeconds }) => ({ startSeconds, endSeconds }));
    spans.sort((a, b) => a.startSeconds - b.startSeconds);
    const lenders = own.map((stream) => {
      const { call, original, sampleRate, noise } = calls[stream];
      return { call, original, sampleRate, noise, stream };
    });
    const shared = { recording: recordings.get(name), marks: spans, band: grid, seed: settings.seed ?? 0 };
    return inBatches(lenders, CALLS_PER_TASK).map((batch) => ({ ...shared, calls: batch }));
  });
  const stretches = (await mapTask(stretchTask, requests, context, 'Cutting out the backgrounds')).flat();
  const byCall = new Map(requests.flatMap((request) => request.calls).map(({ stream }, i) => [stream, stretches[i]]));
  return indices.map((index) => byCall.get(index) as Stretch);
}
