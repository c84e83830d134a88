// A stretch of the background around each call, to be lent to other calls.
import type { CentredCall, Overview } from '../../analysis/analysis.js';
import { filterFraming, wholeSpan } from '../../analysis/common/clip.js';
import type { Band } from '../../analysis/common/grid.js';
import { clipMagnitudes } from '../../analysis/common/wiener.js';
import { marginals } from '../../audio/cells.js';
import { withAudio } from '../../audio/open.js';
import { resample } from '../../audio/resample.js';
import { applyGains } from '../../audio/stft.js';
import type { AudioReader, Span } from '../../audio/types.js';
import type { Mark, Recording } from '../../collection/collection.js';
import { InputError } from '../../core/errors.js';
import { groupBy } from '../../core/group.js';
import { folderLike, inMemory, keeperIn, loaded, type Keeper, type Kept, type Samples } from '../../core/shelf.js';
import { defineTask, inBatches, mapTask, type Context } from '../../core/tasks.js';
import { createRandom } from '../../numerics/random.js';
import { sum } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Source } from '../measuring.js';
import { cutMargin, WINDOWS } from './margins.js';
import { hear, holdUnmarkedNotes, withoutNotes, type Heard } from './unmarked.js';

/** Calls, with the recordings that they came from and everything that is marked in those. */
export interface Recorded extends Source, Pick<Overview, 'recordings' | 'otherMarks'> {}

export interface Stretch {
  /** At the grid's rate. */
  readonly samples: Samples;
  /** Its mean power in every bin of the grid's transform. */
  readonly spectrum: Float32Array;
  /** The mean power of its call within the band, and its own as a multiple of that. */
  readonly callPower: number;
  readonly level: number;
  /** False where steady noise stands in for the recording. */
  readonly recorded: boolean;
}

type Lender = Pick<CentredCall, 'call' | 'original' | 'sampleRate' | 'noise'> & { readonly stream: number };

interface Lending {
  readonly calls: readonly Lender[];
  readonly band: Band;
  /** Of a shelf, where the stretches are to go. */
  readonly folder?: string;
}

interface CutRequest extends Lending {
  readonly recording?: Recording;
  readonly marks: readonly Omit<Mark, 'recording'>[];
}

interface StretchRequest extends Lending {
  readonly margins: readonly (Kept<Heard> | undefined)[];
  readonly holdNotes: boolean;
  readonly seed: number;
}

/** A stretch with less than this share of the power that was measured around its call is digital silence or a fade. */
const SILENT_SHARE = 0.2;
/** However loud the stretch, the call is taken for at least this share of its clip. */
const LEAST_CALL_SHARE = 0.1;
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

export const inBand = (spectrum: Float32Array, { firstBin, bins }: Band): number =>
  sum(spectrum.subarray(firstBin, firstBin + bins));

const clipSpectrumOf = ({ original, sampleRate }: Lender, band: Band): Float32Array =>
  spectrumOf(resample(loaded(original), sampleRate, band.sampleRate), band);

async function marginsIn(
  reader: AudioReader,
  { calls, marks, band, recording, folder }: CutRequest,
): Promise<(Kept<Heard> | undefined)[]> {
  const { sampleRate, frames } = reader.info;
  if (frames !== recording?.info.frames) return [];
  const window = Math.round((band.windowSamples * sampleRate) / band.sampleRate);
  const spanOf = ({ startSeconds, endSeconds }: Omit<Mark, 'recording'>): Span => ({
    start: Math.round(startSeconds * sampleRate),
    end: Math.round(endSeconds * sampleRate),
  });
  const [spans, heard] = [marks.map(spanOf), [] as (Kept<Heard> | undefined)[]];
  const keep = keeperIn(folder);
  for (const lender of calls) {
    const { call, noise } = lender;
    const cut = await cutMargin(reader, {
      own: spanOf(call),
      marks: spans,
      window,
      channel: call.channel ?? recording.channel,
    });
    const margin = cut && { ...cut, samples: resample(cut.samples, sampleRate, band.sampleRate) };
    const one = margin && hear(margin, inBand(clipSpectrumOf(lender, band), band), inBand(noise, band), band);
    heard.push(one && { ...one, samples: keep(one.samples) });
  }
  return heard;
}

/** A recording that is away, changed or unreadable gives none. */
export const marginTask = defineTask(
  'statistics/margins',
  async (request: CutRequest): Promise<(Kept<Heard> | undefined)[]> => {
    if (!request.recording) return [];
    return withAudio(request.recording.path, (reader) => marginsIn(reader, request)).catch((error: unknown) => {
      if (error instanceof InputError) return [];
      throw error;
    });
  },
);

function steadyStretch({ noise, original, stream }: Lender, { band, seed }: StretchRequest): Float32Array {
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

function stretchFor(lender: Lender, cut: Float32Array | undefined, request: StretchRequest, keep: Keeper): Stretch {
  const { band } = request;
  const steady = inBand(lender.noise, band);
  const heard = cut && spectrumOf(cut, band);
  const recorded = cut !== undefined && heard !== undefined && inBand(heard, band) >= SILENT_SHARE * steady;
  const [samples, spectrum] = recorded ? [cut, heard] : [steadyStretch(lender, request), lender.noise];
  const clip = clipSpectrumOf(lender, band);
  // What is in the stretch need not be in the clip, so no bin can lose more than it has.
  const above = inBand(
    clip.map((value, bin) => Math.max(value - spectrum[bin], 0)),
    band,
  );
  const callPower = Math.max(above, LEAST_CALL_SHARE * inBand(clip, band), Number.MIN_VALUE);
  return {
    samples: keep(samples),
    spectrum,
    callPower,
    level: inBand(spectrum, band) / callPower,
    recorded,
  };
}

export const stretchTask = defineTask('statistics/stretches', (request: StretchRequest): Stretch[] => {
  const keep = keeperIn(request.folder);
  return request.calls.map((lender, i) => {
    const kept = request.margins.at(i);
    const margin = kept && inMemory(kept);
    const cut = margin && (request.holdNotes ? withoutNotes(margin, request.band) : margin.samples);
    return stretchFor(lender, cut, request, keep);
  });
});

/** One for each of the calls at `indices`. */
export async function stretchesOf(source: Recorded, indices: readonly number[], context: Context): Promise<Stretch[]> {
  const { calls, grid, otherMarks = [], settings } = source;
  const marks = groupBy([...calls.map(({ call }) => call), ...otherMarks], ({ recording }) => recording);
  const recordings = new Map(source.recordings.map((recording) => [recording.name, recording]));
  const folder = folderLike(calls[0].original, context.shelf);
  const requests = [...groupBy(indices, (index) => calls[index].call.recording)].flatMap(([name, own]) => {
    const spans = (marks.get(name) ?? []).map(({ startSeconds, endSeconds }) => ({ startSeconds, endSeconds }));
    const lenders = own.map((stream) => {
      const { call, original, sampleRate, noise } = calls[stream];
      return { call, original, sampleRate, noise, stream };
    });
    const shared = { recording: recordings.get(name), marks: spans, band: grid, folder };
    return inBatches(lenders, CALLS_PER_TASK).map((batch) => ({ ...shared, calls: batch }));
  });
  const margins = await mapTask(marginTask, requests, context, 'Cutting out the backgrounds');
  const holdNotes = holdUnmarkedNotes(margins.flat().filter((margin) => margin !== undefined));
  const inputs = requests.map((request, i) => ({
    calls: request.calls,
    band: grid,
    folder,
    margins: margins[i],
    holdNotes,
    seed: settings.seed ?? 0,
  }));
  const stretches = (await mapTask(stretchTask, inputs, context)).flat();
  const byCall = new Map(requests.flatMap((request) => request.calls).map(({ stream }, i) => [stream, stretches[i]]));
  return indices.map((index) => byCall.get(index) as Stretch);
}
