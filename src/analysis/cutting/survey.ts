// Chooses the window and the band from a sample of the calls.
import { cellsCovered, indexAtShare } from '../../audio/cells.js';
import { applyGains, nextPowerOfTwo } from '../../audio/stft.js';
import type { Collection } from '../../collection/collection.js';
import { defineTask, mapTask, type Context } from '../../core/tasks.js';
import { createRandom, permutation } from '../../numerics/random.js';
import { clamp, mean, median, quantile } from '../../numerics/summary.js';
import { mapWithScratch, withScratch } from '../../numerics/workspace.js';
import { filterFraming, prepare, wholeSpan, type Transform } from '../common/clip.js';
import { certainSpectrum, clipMagnitudes, wienerGains } from '../common/wiener.js';
import { cutCalls, durationOf, type CutCall } from './cut.js';

export interface Survey {
  readonly windowSeconds: number;
  readonly lowHz: number;
  readonly middleHz: number;
  readonly highHz: number;
}

const SAMPLE_SIZE = 32;
/** The window that a call of no clear structure gets, in cycles of its middle frequency: 7.5 ms at 4 kHz. */
const USUAL_CYCLES = 30;
/** Candidate windows, in octaves from the usual one, and the price of leaving it. */
const OCTAVES = [-1, -0.5, 0, 0.5, 1];
const PRICE_PER_SQUARED_OCTAVE = 0.15;
/** A call spans at least and at most this many windows, which keeps both its outline and the size of the grid. */
const WINDOWS_PER_CALL = { fewest: 4, most: 200 };
/** Bins this close to 0 Hz hold rumble and offset, which the window cannot resolve. */
export const RUMBLE_BINS = 3;

/** The window is a multiple of 8 samples, so that its usual hops are whole numbers. */
export function transformFor(windowSeconds: number, sampleRate: number): Transform {
  const windowSamples = Math.max(16, 8 * Math.round((windowSeconds * sampleRate) / 8));
  return { sampleRate, windowSamples, fftSize: nextPowerOfTwo(windowSamples) };
}

interface Sampled {
  readonly cut: CutCall;
  readonly transform: Transform;
}

/** The frequencies by which 0.3%, half and 99.8% of the call's energy is reached. Undefined if nothing stands out. */
export const bandTask = defineTask('analysis/band', ({ cut, transform }: Sampled): number[] | undefined => {
  const byBin = certainSpectrum(cut, transform);
  byBin.fill(0, 0, RUMBLE_BINS);
  if (!byBin.some((power) => power > 0)) return undefined;
  return [0.003, 0.5, 0.998].map((share) => (indexAtShare(byBin, share) * transform.sampleRate) / transform.fftSize);
});

/** For each window, the logarithm of the time–frequency area that the call covers. */
export const areaTask = defineTask(
  'analysis/area',
  ({ cut, transform, windows }: Sampled & { windows: readonly number[] }): number[] =>
    withScratch(() => {
      const noisy = prepare(cut, transform);
      const gains = wienerGains(clipMagnitudes(noisy, transform), cut.noise, 2);
      for (let cell = 0; cell < gains.length; cell += cut.noise.length) gains.fill(0, cell, cell + RUMBLE_BINS);
      const samples = applyGains(noisy, gains, filterFraming(transform), wholeSpan(noisy, filterFraming(transform)));
      return mapWithScratch(windows, (seconds) => {
        const candidate = transformFor(seconds, transform.sampleRate);
        const cells = clipMagnitudes(samples, candidate);
        return Math.log((cellsCovered(cells) * filterFraming(candidate).hopSamples) / candidate.fftSize);
      });
    }),
);

/** The window is the one that draws the calls most sharply. The band holds nearly all the energy of nearly all of them. */
export async function survey(collection: Collection, sampleRate: number, context: Context): Promise<Survey> {
  const order = permutation(collection.calls.length, createRandom(0)).subarray(0, SAMPLE_SIZE);
  const sample = Array.from(order, (index) => collection.calls[index]);
  const cutSample = async (transform: Transform): Promise<Sampled[]> =>
    (await cutCalls(collection, sample, transform, { ...context, shelf: undefined }, 'Looking at the calls')).cuts.map(
      (cut) => ({
        cut,
        transform,
      }),
    );
  const duration = median(collection.calls.map(durationOf));
  const transform = transformFor(clamp(duration / 8, 0, 0.016 * Math.max(1, duration / 4)), sampleRate);
  const sampled = await cutSample(transform);
  const bands = (await mapTask(bandTask, sampled, context)).filter((band) => band !== undefined);
  const allowed = (seconds: number): number =>
    clamp(seconds, duration / WINDOWS_PER_CALL.most, duration / WINDOWS_PER_CALL.fewest);
  if (bands.length === 0) return { windowSeconds: allowed(0.008), lowHz: 0, middleHz: 0, highHz: sampleRate / 2 };

  const [lows, middles, highs] = [0, 1, 2].map((which) => bands.map((band) => band[which]));
  const sharpest = async (windows: readonly number[]): Promise<number> => {
    const usual = transformFor(windows[OCTAVES.indexOf(0)], sampleRate);
    const inputs = (await cutSample(usual)).map((input) => ({ ...input, windows }));
    const areas = await mapTask(areaTask, inputs, context);
    const costs = OCTAVES.map(
      (octave, i) => mean(areas.map((area) => area[i])) + PRICE_PER_SQUARED_OCTAVE * octave ** 2,
    );
    return windows[costs.indexOf(Math.min(...costs))];
  };
  const windows = OCTAVES.map((octave) => allowed((2 ** octave * USUAL_CYCLES) / median(middles)));
  const best = new Set(windows).size === 1 ? windows[0] : await sharpest(windows);
  // For long songs, a window that fills its transform saves up to half of all the work that follows.
  const long = duration / best > WINDOWS_PER_CALL.most / 2;
  const windowSeconds = long ? 2 ** Math.round(Math.log2(best * sampleRate)) / sampleRate : best;
  return {
    windowSeconds,
    middleHz: median(middles),
    lowHz: Math.max(0.8 * quantile(lows, 0.25) - 1 / windowSeconds, 2 / windowSeconds),
    highHz: Math.min(1.15 * quantile(highs, 0.9) + 1 / windowSeconds, sampleRate / 2),
  };
}
