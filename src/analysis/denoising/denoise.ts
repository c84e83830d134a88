import { onBand } from '../../audio/cells.js';
import { energy, fade, limitPeak } from '../../audio/level.js';
import { resample } from '../../audio/resample.js';
import { allBins, applyGains } from '../../audio/stft.js';
import { defineTask, type Context } from '../../core/tasks.js';
import { shareFloats, spareFloats } from '../../numerics/floats.js';
import { mapWithScratch } from '../../numerics/workspace.js';
import type { AnalysedCall } from '../analysis.js';
import { filterFraming, prepare, wholeSpan, type Clip } from '../common/clip.js';
import type { Band } from '../common/grid.js';
import { inTourOrder } from '../common/tour.js';
import { CERTAIN, clipMagnitudes, wienerGains } from '../common/wiener.js';
import {
  noiseInBand,
  viewOf,
  type NoisyClip,
  type Observation,
  type ViewSource,
} from '../spectrograms/spectrograms.js';
import { posteriorGains } from './posterior.js';
import { neighboursWanted, priorFor } from './prior.js';

export type Denoised = Pick<AnalysedCall, 'denoised' | 'removedFraction'>;

interface DenoiseRequest {
  readonly band: Band;
  readonly calls: readonly { clip: NoisyClip; view: ViewSource; others: readonly ViewSource[] }[];
}

/** Applies a gain for every cell of the clip, and returns to the clip's own rate and length. */
export function filterClip(clip: Clip, prepared: Float32Array, gains: Float32Array, band: Band): Denoised {
  const framing = filterFraming(band);
  const cleaned = applyGains(prepared, gains, framing, wholeSpan(prepared, framing), spareFloats(prepared.length));
  const samples = shareFloats(resample(cleaned, band.sampleRate, clip.sampleRate, clip.samples.length));
  const ramp = Math.min(samples.length / 8, (band.windowSamples / 16) * (clip.sampleRate / band.sampleRate));
  const [before, after] = [prepared, cleaned].map((sound) => energy(clipMagnitudes(sound, band, band)));
  return { denoised: limitPeak(fade(samples, ramp, ramp)), removedFraction: after < before ? 1 - after / before : 0 };
}

/** Within the band, similar calls say what to expect. Outside it, only what is certainly not background stays. */
export const denoiseTask = defineTask('analysis/denoise', ({ band, calls }: DenoiseRequest): Denoised[] =>
  mapWithScratch(calls, ({ clip, view, others }) => {
    const [own, ...similar] = [view, ...others].map((source) => viewOf(source, band));
    const prepared = prepare(clip, band);
    const gains = wienerGains(clipMagnitudes(prepared, band), clip.noise, CERTAIN);
    const noise = noiseInBand(clip.noise, own.excess);
    const inBand = posteriorGains(own.excess, priorFor(own, similar, noise), noise);
    return filterClip(clip, prepared, onBand(inBand, own.excess, allBins(band), gains), band);
  }),
);

/** `similar` lists, for each call, the calls that make its prior. */
export async function denoiseCalls(
  clips: readonly NoisyClip[],
  observations: readonly Observation[],
  similar: readonly (readonly number[])[],
  band: Band,
  context: Context,
): Promise<Denoised[]> {
  const callAt = (i: number): DenoiseRequest['calls'][number] => ({
    clip: clips[i],
    view: observations[i].view,
    others: similar[i].slice(0, neighboursWanted(observations[i])).map((j) => observations[j].view),
  });
  return inTourOrder(
    similar,
    (batch) => context.runner.run(denoiseTask, { band, calls: batch.map(callAt) }),
    context,
    'Denoising',
  );
}
