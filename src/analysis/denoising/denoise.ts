import { onBand } from '../../audio/cells.js';
import { energy, fade, limitPeak } from '../../audio/level.js';
import { resample } from '../../audio/resample.js';
import { allBins, applyGains } from '../../audio/stft.js';
import { defineTask, type Context } from '../../core/tasks.js';
import { shareFloats, spareFloats } from '../../numerics/floats.js';
import { mapWithScratch } from '../../numerics/workspace.js';
import type { DenoisedCall } from '../analysis.js';
import { filterFraming, prepare, wholeSpan, type Clip, type NoisyClip } from '../common/clip.js';
import type { Band } from '../common/grid.js';
import { inTourOrder } from '../common/tour.js';
import { CERTAIN, clipMagnitudes, wienerGains } from '../common/wiener.js';
import { noiseInBand, spectrogramsOf, type FilteredCall, type LazySpectrograms } from '../spectrograms/filter-calls.js';
import { posteriorGains } from './posterior.js';
import { neighboursWanted, priorFor } from './prior.js';

export type Denoised = Pick<DenoisedCall, 'denoised' | 'removedFraction'>;

interface DenoiseRequest {
  readonly band: Band;
  readonly calls: readonly { clip: NoisyClip; spectrograms: LazySpectrograms; others: readonly LazySpectrograms[] }[];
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
  mapWithScratch(calls, ({ clip, spectrograms, others }) => {
    const [own, ...similar] = [spectrograms, ...others].map((source) => spectrogramsOf(source, band));
    const prepared = prepare(clip, band);
    const gains = wienerGains(clipMagnitudes(prepared, band), clip.noise, CERTAIN);
    const noise = noiseInBand(clip.noise, own.excess);
    const inBand = posteriorGains(own.excess, priorFor(own, similar, noise), noise);
    return filterClip(clip, prepared, onBand(inBand, own.excess, allBins(band), gains), band);
  }),
);

/** Denoises the first clips: one for each entry of `similar`, which lists the clips that make its prior. */
export async function denoiseCalls(
  clips: readonly NoisyClip[],
  filtered: readonly FilteredCall[],
  similar: readonly (readonly number[])[],
  band: Band,
  context: Context,
): Promise<Denoised[]> {
  const callAt = (i: number): DenoiseRequest['calls'][number] => ({
    clip: clips[i],
    spectrograms: filtered[i].spectrograms,
    others: similar[i].slice(0, neighboursWanted(filtered[i])).map((j) => filtered[j].spectrograms),
  });
  return inTourOrder(
    similar,
    (batch) => context.runner.run(denoiseTask, { band, calls: batch.map(callAt) }),
    context,
    'Denoising',
  );
}
