// Sound measured against its noise floor, and the box that a run of its frames fills.
import { clamp } from '../numerics/summary.js';
import { whiten, type Whitening } from './noise.js';
import { readSpectra, windowFor, type Spectra } from './spectra.js';
import type { Band, Box, Span, Stretch } from './types.js';

/** A call's band holds the bins that come within a share of its strongest, and stand clear of the noise. */
const BAND = { share: 0.002, aboveNoise: 6, smoothingFrames: 4 };

/** In frames. `end` is one past the last. */
export interface Run {
  readonly start: number;
  readonly end: number;
}

export interface Levels extends Whitening {
  /** Divided by the noise floor. */
  readonly spectra: Spectra;
}

export async function readLevels(stretch: Stretch, band: Band): Promise<Levels> {
  const windowSeconds = windowFor(band);
  const spectra = await readSpectra(stretch, band, { windowSeconds, hopSeconds: windowSeconds / 2 });
  return { spectra, ...whiten(spectra) };
}

export function roundSeconds(seconds: number): number {
  return Number(seconds.toFixed(5));
}

/** Each bin is judged at its loudest moment, since a sweep passes through it quickly. */
function bandOf({ spectra: { power, bins, firstHz, binHz }, floorAt }: Levels, { start, end }: Run): Band {
  const floor = floorAt((start + end) >> 1);
  const peaks = new Float64Array(bins);
  const share = 1 / BAND.smoothingFrames;
  for (let bin = 0; bin < bins; bin++) {
    let smoothed = 0;
    let peak = 0;
    for (let at = start * bins + bin, last = end * bins; at < last; at += bins) {
      smoothed += share * (power[at] - smoothed);
      if (smoothed > peak) peak = smoothed;
    }
    peaks[bin] = peak;
  }
  const clear = Math.min(BAND.aboveNoise, Math.max(...peaks) / 2);
  const sounds = peaks.map((peak, bin) => (peak >= clear ? peak * floor[bin] : 0));
  const least = BAND.share * Math.max(...sounds);
  const [low, high] = [sounds.findIndex((sound) => sound >= least), sounds.findLastIndex((sound) => sound >= least)];
  return { lowHz: Math.round(firstHz + (low - 1) * binHz), highHz: Math.round(firstHz + (high + 1) * binHz) };
}

export function spanOf({ firstSeconds, hopSeconds }: Spectra, { start, end }: Run): Span {
  const time = (frame: number): number => roundSeconds(firstSeconds + (frame - 0.5) * hopSeconds);
  return { startSeconds: time(start), endSeconds: time(end) };
}

export function runOf({ firstSeconds, hopSeconds, frames }: Spectra, { startSeconds, endSeconds }: Span): Run {
  const frameAt = (seconds: number): number =>
    clamp(Math.round((seconds - firstSeconds) / hopSeconds + 0.5), 0, frames);
  return { start: frameAt(startSeconds), end: frameAt(endSeconds) };
}

export function levelIn({ level, spectra }: Levels, span: Span): Float32Array {
  const { start, end } = runOf(spectra, span);
  return level.subarray(start, end);
}

export function toBox(levels: Levels, run: Run, { recording }: Stretch): Box {
  const { lowHz, highHz } = bandOf(levels, run);
  return { ...spanOf(levels.spectra, run), lowHz, highHz: Math.min(highHz, recording.info.sampleRate / 2) };
}
