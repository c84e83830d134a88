import { onBand } from '../../audio/cells.js';
import { amplify, energy, fade, limitPeak } from '../../audio/level.js';
import { resample } from '../../audio/resample.js';
import { allBins, applyGains } from '../../audio/stft.js';
import type { Call } from '../../collection/collection.js';
import { folderLike, keeperIn, type Keeper, type Kept } from '../../core/shelf.js';
import { defineTask, type Context } from '../../core/tasks.js';
import { copyFloats, paddedFloats, spareFloats } from '../../numerics/floats.js';
import { mapWithScratch, withScratch } from '../../numerics/workspace.js';
import type { DenoisedCall, DenoisingVerdict } from '../analysis.js';
import {
  fetched,
  filterFraming,
  prepare,
  quietened,
  spareCells,
  wholeSpan,
  type Clip,
  type NoisyClip,
} from '../common/clip.js';
import { withinBox, type Band } from '../common/grid.js';
import { passingCells, passingIn, type Background } from '../common/passing.js';
import { inTourOrder } from '../common/tour.js';
import { blurredPower, CERTAIN, clipMagnitudes, lowerBy, PASSING_LIMIT, toWienerGains } from '../common/wiener.js';
import { DEFAULT_THOROUGHNESS } from '../settings.js';
import { noiseInBand } from '../spectrograms/filter-alone.js';
import { spectrogramsOf, type FilteredCall, type LazySpectrograms } from '../spectrograms/filter-calls.js';
import type { Spectrogram } from '../spectrograms/spectrogram.js';
import { contestAlone, contestFor, intrudingPower } from './intruders.js';
import { posteriorOf } from './posterior.js';
import { neighboursWanted, priorFor } from './prior.js';
import type { HeardCall } from './screen.js';
import { adjustGains, suspicionAt } from './thoroughness.js';
import { verdictOn, type Evidence } from './verdict.js';

export type Denoised = Pick<DenoisedCall, 'denoised' | 'removedFraction' | keyof DenoisingVerdict>;

type BoxedClip = Kept<NoisyClip> & Pick<Call, 'lowHz' | 'highHz'>;

interface Source extends Background {
  readonly spectrograms: LazySpectrograms;
}

interface DenoiseRequest {
  readonly band: Band;
  readonly thoroughness: number;
  /** Of a shelf, where the denoised sounds are to go. */
  readonly folder?: string;
  readonly calls: readonly { clip: BoxedClip; spectrograms: LazySpectrograms; others: readonly Source[] }[];
}

/** Applies a gain for every cell of the clip, and returns to the clip's own rate and length. `whole` still has any steady tones. */
export function filterClip(
  clip: Kept<Clip>,
  prepared: Float32Array,
  gains: Float32Array,
  band: Band,
  keep: Keeper,
  whole: Float32Array = prepared,
): Denoised {
  const framing = filterFraming(band);
  const cleaned = applyGains(prepared, gains, framing, wholeSpan(prepared, framing), spareFloats(prepared.length));
  const samples = resample(cleaned, band.sampleRate, clip.sampleRate, clip.samples.length);
  const ramp = Math.min(samples.length / 8, (band.windowSamples / 16) * (clip.sampleRate / band.sampleRate));
  const [before, after] = [whole, cleaned].map((sound) => energy(clipMagnitudes(sound, band, band)));
  return {
    denoised: keep(limitPeak(fade(samples, ramp, ramp))),
    removedFraction: after < before ? 1 - after / before : 0,
  };
}

function heard(source: Source, band: Band): HeardCall {
  const call = spectrogramsOf(source.spectrograms, band);
  return call.passingEnergy === undefined ? call : { ...call, passing: passingIn(source, call.excess) };
}

/** Gains for every bin that keep only what is certainly not background. */
function certainGains(clip: NoisyClip, prepared: Float32Array, band: Band, suspicion: number): Float32Array {
  const { bins } = allBins(band);
  const power = blurredPower(clipMagnitudes(prepared, band), bins);
  const passing = suspicion > 0 ? passingIn(clip, allBins(band)) : undefined;
  if (!passing) return toWienerGains(power, clip.noise, CERTAIN);
  const limits = amplify(passingCells(passing, power.length / bins, PASSING_LIMIT), Math.min(suspicion, 1));
  return lowerBy(toWienerGains(paddedFloats(power), clip.noise, CERTAIN), power, limits);
}

/** A call with no box is measured over the collection's band, which can reach further down than its type's. */
const BELOW_BAND = 0.6;

function markedCells(clip: BoxedClip, { frames, firstBin, bins }: Spectrogram, band: Band): Evidence['marked'] {
  const [before, after] = clip.padding.map((samples) =>
    Math.round((samples * band.sampleRate) / clip.sampleRate / filterFraming(band).hopSamples),
  );
  const lowest = Math.max(firstBin, Math.round(BELOW_BAND * band.firstBin));
  const box = withinBox({ ...band, firstBin: lowest, bins: firstBin + bins - lowest }, clip);
  return { frames: [before, frames - after], bins: [box.firstBin - firstBin, box.firstBin - firstBin + box.bins] };
}

/** Writes a gain for each cell of the call's `excess` into `gains`. */
function judge(
  [own, ...similar]: readonly HeardCall[],
  { noise, marked }: Pick<Evidence, 'noise' | 'marked'>,
  suspicion: number,
  gains: Float32Array,
): DenoisingVerdict {
  const { excess, passing } = own;
  const expected = priorFor(own, similar, noise);
  const contest = passing && (expected ? contestFor(excess, expected, noise, passing) : contestAlone(excess, passing));
  const evidence = {
    excess,
    noise,
    marked,
    passing,
    prior: expected?.fine,
    intruders: contest && intrudingPower(contest),
  };
  const usual = posteriorOf(evidence);
  const chosen =
    contest && suspicion !== 1 ? posteriorOf({ ...evidence, intruders: intrudingPower(contest, suspicion) }) : usual;
  copyFloats(chosen.gains, gains);
  // The verdict decides which calls are measured, so it does not follow the control.
  return verdictOn(evidence, usual);
}

/** Within the band, similar calls say what to expect. Outside it, only what is certainly not background stays. */
export const denoiseTask = defineTask('analysis/denoise', (request: DenoiseRequest): Denoised[] => {
  const { band, calls, thoroughness } = request;
  const keep = keeperIn(request.folder);
  return mapWithScratch(calls, ({ clip: kept, spectrograms, others }) => {
    const recorded = fetched(kept);
    const clip = quietened(recorded, band);
    const all = [{ ...clip, spectrograms }, ...others].map((source) => heard(source, band));
    const [{ excess, passing }] = all;
    const setting = { noise: noiseInBand(clip.noise, excess), marked: markedCells(clip, excess, band) };
    const [inBand, suspicion] = [spareCells(excess), suspicionAt(thoroughness)];
    const verdict = withScratch(() => judge(all, setting, suspicion, inBand));
    const prepared = prepare(clip, band);
    const outside = certainGains(clip, prepared, band, passing ? suspicion : 0);
    const gains = adjustGains(onBand(inBand, excess, allBins(band), outside), thoroughness);
    return {
      ...filterClip(clip, prepared, gains, band, keep, clip === recorded ? prepared : prepare(recorded, band)),
      ...verdict,
    };
  });
});

/** Denoises the first clips: one for each entry of `similar`, which lists the clips that make its prior. */
export async function denoiseCalls(
  clips: readonly BoxedClip[],
  filtered: readonly (FilteredCall | Pick<FilteredCall, 'spectrograms'>)[],
  similar: readonly (readonly number[])[],
  band: Band,
  context: Context,
  thoroughness: number = DEFAULT_THOROUGHNESS,
): Promise<Denoised[]> {
  const callAt = (i: number): DenoiseRequest['calls'][number] => ({
    clip: clips[i],
    spectrograms: filtered[i].spectrograms,
    others: similar[i]
      .slice(0, 'callEnergy' in filtered[i] ? neighboursWanted(filtered[i]) : undefined)
      .map((j) => ({ noise: clips[j].noise, passing: clips[j].passing, spectrograms: filtered[j].spectrograms })),
  });
  const folder = folderLike(clips[0].samples, context.shelf);
  return inTourOrder(
    similar,
    (batch) => context.runner.run(denoiseTask, { band, thoroughness, folder, calls: batch.map(callAt) }),
    context,
    'Denoising',
  );
}
