// The picture of a sound that examples are matched on: the same grid whatever the sample rate.
import { clamp } from '../../numerics/summary.js';
import { standardise, toDecibels } from '../curves.js';
import { whiten } from '../noise.js';
import { frameMeans, readSpectra, windowFor, type Resolution, type Spectra } from '../spectra.js';
import type { Band, Stretch } from '../types.js';

export interface FeatureGrid extends Band, Resolution {
  readonly bins: number;
  /** Spectra averaged into one frame. */
  readonly pooling: number;
}

export interface Features {
  readonly values: Float32Array;
  readonly frames: number;
  readonly firstSeconds: number;
  readonly hopSeconds: number;
  /** Of each frame, above the noise. */
  readonly levelDb: Float32Array;
}

/** How one rendition differs from another: it lasts `tempo` times as long, at `pitch` times the frequency. */
export interface Pose {
  readonly tempo: number;
  readonly pitch: number;
}

export const AS_IT_IS: Pose = { tempo: 1, pitch: 1 };

const MOST_BINS = 32;
const MOST_CALL_FRAMES = 28;
/** A share of the mean around each cell is taken out, so that outlines count for more than a smear of other sound. */
const SHARPENING = { time: { reach: 7, share: 0.5 }, frequency: { reach: 4, share: 0.3 } };

export function gridFor(band: Band, callSeconds: number): FeatureGrid {
  const windowSeconds = Math.min(1.5 * windowFor(band), Math.max(callSeconds / 3, 16 / band.highHz));
  const hopSeconds = windowSeconds / 2;
  const bins = clamp(Math.round((band.highHz - band.lowHz) * windowSeconds), 6, MOST_BINS);
  return { ...band, windowSeconds, hopSeconds, bins, pooling: Math.ceil(callSeconds / hopSeconds / MOST_CALL_FRAMES) };
}

export const frameSeconds = ({ pooling, hopSeconds }: FeatureGrid): number => pooling * hopSeconds;

/**
 * For each bin of the grid, triangular weights on the spectrum's bins from `first`. Above the recording's reach there
 * are none.
 */
function binWeights({ bins, firstHz, binHz }: Spectra, grid: FeatureGrid): { first: number; weights: Float32Array }[] {
  const step = (grid.highHz - grid.lowHz) / grid.bins;
  const reach = Math.max(1, step / binHz);
  return Array.from({ length: grid.bins }, (_, bin) => {
    const centre = Math.max(0, (grid.lowHz + (bin + 0.5) * step - firstHz) / binHz);
    const first = Math.max(0, Math.floor(centre - reach) + 1);
    const count = Math.max(0, Math.min(bins, Math.ceil(centre + reach)) - first);
    const weights = new Float32Array(count).map((_, index) => 1 - Math.abs(first + index - centre) / reach);
    const total = weights.reduce((a, b) => a + b, 0);
    return { first, weights: weights.map((weight) => weight / total) };
  });
}

/** Each frame is the mean of its spectra, or of three where it has only one. */
function regrid(spectra: Spectra, grid: FeatureGrid): Float32Array {
  const { bins, pooling } = grid;
  const frames = Math.floor(spectra.frames / pooling);
  const [values, pooled] = [new Float32Array(frames * bins), new Float32Array(spectra.bins)];
  const [filters, extra] = [binWeights(spectra, grid), Number(pooling === 1)];
  for (let frame = 0; frame < frames; frame++) {
    const from = Math.max(0, frame * pooling - extra);
    const to = Math.min(spectra.frames, (frame + 1) * pooling + extra);
    pooled.fill(0);
    for (let at = from * spectra.bins; at < to * spectra.bins;)
      for (let bin = 0; bin < spectra.bins; bin++) pooled[bin] += spectra.power[at++];
    for (let bin = 0; bin < bins; bin++) {
      const { first, weights } = filters[bin];
      let total = 0;
      for (let i = 0; i < weights.length; i++) total += weights[i] * pooled[first + i];
      values[frame * bins + bin] = weights.length > 0 ? total / (to - from) : 1;
    }
  }
  return values;
}

/** Sharpens `count` values that lie `stride` apart, in place. */
function sharpen(
  values: Float32Array,
  first: number,
  stride: number,
  count: number,
  { reach, share }: { reach: number; share: number },
  sums: Float64Array,
): void {
  for (let i = 0; i < count; i++) sums[i + 1] = sums[i] + values[first + i * stride];
  for (let i = 0; i < count; i++) {
    const from = Math.max(0, i - reach);
    const to = Math.min(count, i + reach + 1);
    values[first + i * stride] -= (share * (sums[to] - sums[from])) / (to - from);
  }
}

export async function readFeatures(stretch: Stretch, grid: FeatureGrid): Promise<Features> {
  const spectra = await readSpectra(stretch, grid, grid);
  whiten(spectra);
  const { bins, pooling } = grid;
  const values = regrid(spectra, grid);
  const frames = (values.length / bins) | 0;
  const levelDb = toDecibels(frameMeans({ power: values, frames, bins }));
  // Noise comes out near 0.
  for (let cell = 0; cell < values.length; cell++) values[cell] = Math.log((1 + values[cell]) / 2);
  const sums = new Float64Array(Math.max(frames, bins) + 1);
  for (let bin = 0; bin < bins; bin++) sharpen(values, bin, bins, frames, SHARPENING.time, sums);
  for (let frame = 0; frame < frames; frame++) sharpen(values, frame * bins, 1, bins, SHARPENING.frequency, sums);
  const firstSeconds = spectra.firstSeconds + ((pooling - 1) / 2) * spectra.hopSeconds;
  return { values, frames, firstSeconds, hopSeconds: pooling * spectra.hopSeconds, levelDb };
}

/**
 * `frames` frames around `centre`, which need not be whole, put in a pose and standardised. Beyond either end lies
 * silence.
 */
export function cutPatch(
  values: Float32Array,
  grid: FeatureGrid,
  centre: number,
  frames: number,
  { tempo, pitch }: Pose = AS_IT_IS,
): Float32Array {
  const { bins, lowHz, highHz } = grid;
  const step = (highHz - lowHz) / bins;
  const patch = new Float32Array(frames * bins);
  const cell = (frame: number, bin: number): number =>
    frame >= 0 && frame * bins < values.length ? values[frame * bins + bin] : 0;
  for (let bin = 0; bin < bins; bin++) {
    const height = clamp(((lowHz + (bin + 0.5) * step) / pitch - lowHz) / step - 0.5, 0, bins - 1.001);
    const below = Math.floor(height);
    const across = (frame: number): number =>
      cell(frame, below) + (height - below) * (cell(frame, below + 1) - cell(frame, below));
    for (let frame = 0; frame < frames; frame++) {
      const time = centre + (frame - (frames - 1) / 2) / tempo;
      const before = Math.floor(time);
      patch[frame * bins + bin] = (1 + before - time) * across(before) + (time - before) * across(before + 1);
    }
  }
  return standardise(patch);
}
