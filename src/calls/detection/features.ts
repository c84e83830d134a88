// The picture of a sound that templates are matched on: the same grid whatever the sample rate, and whatever the loudness.
import { clamp, quantile } from '../../numerics/summary.js';
import { whiten } from './noise.js';
import { frameMeans, readSpectra, shadow, smooth, windowFor, type Spectra } from './spectra.js';
import type { Band, Stretch } from './types.js';

export interface FeatureGrid extends Band {
  readonly bins: number;
  /** Spectra averaged into one frame. */
  readonly pooling: number;
}

export interface Features {
  readonly values: Float32Array;
  readonly frames: number;
  readonly firstSeconds: number;
  readonly hopSeconds: number;
  /** For each frame, the variance of a cell that noise alone accounts for. */
  readonly noise: Float32Array;
}

const MOST_BINS = 64;
const MOST_CALL_FRAMES = 48;
/** A loud call is scaled down to this level above the floor, so that its shape counts and its faint skirts do not. */
const LOUDEST_DB = 10;
const LOUDEST_DB_PER_FRAME = 0.3;

const resolutionOf = (band: Band): { windowSeconds: number; hopSeconds: number } => ({
  windowSeconds: 1.5 * windowFor(band),
  hopSeconds: 0.6 * windowFor(band),
});

export function gridFor(band: Band, callSeconds: number): FeatureGrid {
  const { windowSeconds, hopSeconds } = resolutionOf(band);
  const bins = clamp(Math.round((band.highHz - band.lowHz) * windowSeconds), 4, MOST_BINS);
  return { ...band, bins, pooling: Math.ceil(callSeconds / hopSeconds / MOST_CALL_FRAMES) };
}

export function frameSeconds(grid: FeatureGrid): number {
  return grid.pooling * resolutionOf(grid).hopSeconds;
}

/** Each frame is the mean of its own spectra and one more on either side, interpolated onto the grid's bins. */
function regrid(spectra: Spectra, { lowHz, highHz, bins, pooling }: FeatureGrid): Float32Array {
  const frames = Math.floor(spectra.frames / pooling);
  const values = new Float32Array(frames * bins);
  const places = Float64Array.from({ length: bins }, (_, bin) =>
    Math.max(0, (lowHz + ((bin + 0.5) * (highHz - lowHz)) / bins - spectra.firstHz) / spectra.binHz),
  );
  const pooled = new Float32Array(spectra.bins + 1);
  for (let frame = 0; frame < frames; frame++) {
    const [from, to] = [Math.max(0, frame * pooling - 1), Math.min(spectra.frames, (frame + 1) * pooling + 1)];
    pooled.fill(0);
    for (let at = from * spectra.bins; at < to * spectra.bins;)
      for (let bin = 0; bin < spectra.bins; bin++) pooled[bin] += spectra.power[at++];
    pooled[spectra.bins] = pooled[spectra.bins - 1];
    for (let bin = 0; bin < bins && places[bin] < spectra.bins; bin++) {
      const below = Math.floor(places[bin]);
      values[frame * bins + bin] =
        (pooled[below] + (places[bin] - below) * (pooled[below + 1] - pooled[below])) / (to - from);
    }
  }
  return values;
}

/** The variance across the bins of a quiet frame. */
function noiseVariance(ratios: Float32Array, bins: number): number {
  const frames = ratios.length / bins;
  const step = Math.ceil(frames / 2_000);
  const variances = new Float32Array(Math.floor(frames / step)).map((_, index) => {
    const cells = ratios.subarray(index * step * bins, (index * step + 1) * bins).map(Math.log1p);
    return (
      cells.reduce((total, cell) => total + cell * cell, 0) / bins -
      (cells.reduce((total, cell) => total + cell, 0) / bins) ** 2
    );
  });
  return variances.length > 0 ? quantile(smooth(variances, 2), 0.15) : 0;
}

export async function readFeatures(stretch: Stretch, grid: FeatureGrid): Promise<Features> {
  const spectra = await readSpectra(stretch, grid, resolutionOf(grid));
  whiten(spectra);
  const values = regrid(spectra, grid);
  const frames = (values.length / grid.bins) | 0;
  const variance = noiseVariance(values, grid.bins);
  const decibels = frameMeans({ power: values, frames, bins: grid.bins }).map((mean) => 10 * Math.log10(mean + 1e-6));
  const gains = shadow(decibels, LOUDEST_DB_PER_FRAME).map((peak) => 10 ** (Math.min(0, LOUDEST_DB - peak) / 10));
  for (let frame = 0, at = 0; frame < frames; frame++)
    for (let bin = 0; bin < grid.bins; bin++, at++) values[at] = Math.log(1 + gains[frame] * values[at]);
  return {
    values,
    frames,
    firstSeconds: spectra.firstSeconds + ((grid.pooling - 1) / 2) * spectra.hopSeconds,
    hopSeconds: grid.pooling * spectra.hopSeconds,
    // Near the floor, log(1 + gain · x) changes with x at gain / (1 + gain), which is a half at full gain.
    noise: gains.map((gain) => variance * ((2 * gain) / (1 + gain)) ** 2),
  };
}

/** `frames` frames from `first`. Beyond either end of the stretch, the nearest frame stands in. */
export function cutPatch(
  { values, frames: length }: Features,
  bins: number,
  first: number,
  frames: number,
): Float32Array {
  const patch = new Float32Array(frames * bins);
  for (let frame = 0; frame < frames && length > 0; frame++) {
    const from = clamp(first + frame, 0, length - 1) * bins;
    patch.set(values.subarray(from, from + bins), frame * bins);
  }
  return patch;
}
