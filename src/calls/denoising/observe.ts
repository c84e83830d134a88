import { energy } from '../../audio/level.js';
import { allBins, type BinSpan } from '../../audio/stft.js';
import { defineTask, mapTask, ranges, type Context } from '../../core/tasks.js';
import { shareFloats } from '../../numerics/floats.js';
import { sum } from '../../numerics/summary.js';
import { prepare, type Clip } from '../clip.js';
import type { Band } from '../grid.js';
import { outlineOf } from '../registration/outline.js';
import { pictureOf, type Picture, type Sheet } from '../registration/picture.js';
import { prominenceOf } from './audible.js';
import { CERTAIN, clipMagnitudes, filtered, LIKELY } from './filter.js';

export interface NoisyClip extends Clip {
  readonly noise: Float32Array;
}

/** What one call shows by itself. */
export interface Observation {
  /** After the filter for one call. */
  readonly picture: Picture;
  /** Each cell's power less the background's. Cells can be negative, so that an average over calls has no bias. */
  readonly excess: Sheet;
  /** The energy of the call, and of the background, within the band. */
  readonly callEnergy: number;
  readonly noiseEnergy: number;
  readonly prominence: number;
  readonly outline: Float32Array;
}

export const noiseInBand = (noise: Float32Array, { firstBin, bins }: BinSpan): Float32Array =>
  noise.subarray(firstBin, firstBin + bins);

/** A faint call's edges lie under the noise, where the band cannot be seen to reach, so denoising looks further. */
export function denoisingBand(band: Band): Band {
  const firstBin = Math.min(band.firstBin, Math.max(2, Math.round(0.4 * band.firstBin)));
  const end = Math.min(allBins(band).bins, Math.round(1.4 * (band.firstBin + band.bins)));
  return { ...band, firstBin, bins: end - firstBin };
}

function observe(clip: NoisyClip, band: Band): Observation {
  const wide = denoisingBand(band);
  const excess = shareFloats(clipMagnitudes(prepare(clip, band), band, wide));
  const frames = excess.length / wide.bins;
  const cells = new Float32Array(frames * band.bins);
  for (let frame = 0, cell = 0; frame < frames; frame++) {
    const first = cell + band.firstBin - wide.firstBin;
    cells.set(excess.subarray(first, first + band.bins), frame * band.bins);
    for (let bin = 0; bin < wide.bins; bin++, cell++)
      excess[cell] = excess[cell] ** 2 - clip.noise[wide.firstBin + bin];
  }
  const noise = noiseInBand(clip.noise, band);
  const noiseEnergy = frames * sum(noise);
  const likely = shareFloats(filtered(cells, noise, LIKELY));
  const callEnergy = Math.max(energy(cells) - noiseEnergy, energy(likely), 1e-30);
  // A trace of the background draws a very faint call's position towards the middle of its clip.
  const certain = filtered(cells, noise, (LIKELY + CERTAIN) / 2);
  const trace = Math.sqrt((0.01 * noiseEnergy) / cells.length);
  for (let cell = 0; cell < cells.length; cell++) certain[cell] = Math.max(certain[cell], trace);
  const picture = pictureOf(likely, band, certain);
  return {
    picture,
    excess: { cells: excess, frames, firstBin: wide.firstBin, bins: wide.bins },
    callEnergy,
    noiseEnergy,
    prominence: prominenceOf(cells, noise, band),
    outline: shareFloats(outlineOf(picture)),
  };
}

export const observeTask = defineTask('calls/observe', ({ clips, band }: { clips: NoisyClip[]; band: Band }) =>
  clips.map((clip) => observe(clip, band)),
);

export async function observeCalls(clips: readonly NoisyClip[], band: Band, context: Context): Promise<Observation[]> {
  const inputs = ranges(clips.length, 16).map(({ start, end }) => ({ clips: clips.slice(start, end), band }));
  return (await mapTask(observeTask, inputs, context, 'Filtering the calls')).flat();
}
