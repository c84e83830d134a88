import { whiten } from './noise.js';
import { findSegments, type Segment } from './segments.js';
import { readSpectra, windowFor, type Spectra } from './spectra.js';
import type { Band, Box, DetectionSettings, Stretch } from './types.js';

/** A call's band holds the bins that come within a share of its strongest, and stand clear of the noise. */
const BAND = { share: 0.002, aboveNoise: 6, smoothingFrames: 4 };

export interface Levels {
  /** Divided by the noise floor. */
  readonly spectra: Spectra;
  readonly level: Float32Array;
}

export async function readLevels(stretch: Stretch, band: Band): Promise<Levels> {
  const windowSeconds = windowFor(band);
  const spectra = await readSpectra(stretch, band, { windowSeconds, hopSeconds: windowSeconds / 2 });
  return { spectra, level: whiten(spectra) };
}

export function roundSeconds(seconds: number): number {
  return Number(seconds.toFixed(5));
}

/** Each bin is judged at its loudest moment, since a sweep passes through it quickly. */
function bandOf({ power, bins, firstHz, binHz }: Spectra, { start, end }: Segment): Band {
  const [peaks, sums] = [new Float64Array(bins), new Float64Array(bins)];
  for (let frame = start; frame < end; frame++) {
    for (let bin = 0; bin < bins; bin++) {
      sums[bin] += (power[frame * bins + bin] - sums[bin]) / BAND.smoothingFrames;
      if (sums[bin] > peaks[bin]) peaks[bin] = sums[bin];
    }
  }
  const strongest = Math.max(...peaks);
  const least = Math.min(strongest / 2, BAND.aboveNoise + BAND.share * strongest);
  const [low, high] = [peaks.findIndex((peak) => peak >= least), peaks.findLastIndex((peak) => peak >= least)];
  return { lowHz: Math.round(firstHz + (low - 1) * binHz), highHz: Math.round(firstHz + (high + 1) * binHz) };
}

export function toBox(spectra: Spectra, segment: Segment, { recording }: Stretch): Box {
  const time = (frame: number): number => roundSeconds(spectra.firstSeconds + (frame - 0.5) * spectra.hopSeconds);
  const { lowHz, highHz } = bandOf(spectra, segment);
  return {
    startSeconds: time(segment.start),
    endSeconds: time(segment.end),
    lowHz,
    highHz: Math.min(highHz, recording.info.sampleRate / 2),
  };
}

export async function findBoxes(
  stretch: Stretch,
  settings: DetectionSettings,
  read: typeof readLevels,
): Promise<Box[]> {
  const { spectra, level } = await read(stretch, settings);
  return findSegments(level, spectra.hopSeconds, settings).map((segment) => toBox(spectra, segment, stretch));
}
