import { defineTask, mapTask, ranges, type Context } from '../../core/tasks.js';
import { shareFloats } from '../../numerics/floats.js';
import { filterFraming, prepare, type Clip } from '../clip.js';
import type { Band } from '../grid.js';
import { outlineOf } from '../registration/outline.js';
import { pictureOf, type Picture } from '../registration/picture.js';
import { CERTAIN, clipMagnitudes, filtered, LIKELY } from './filter.js';

export interface NoisyClip extends Clip {
  readonly noise: Float32Array;
}

/** What one call shows by itself, within the band. */
export interface Observation {
  /** After the filter for one call. */
  readonly picture: Picture;
  /** Each cell's power less the background's. Cells can be negative, so that an average over calls has no bias. */
  readonly excess: Float32Array;
  /** The sum of `excess`, kept above zero, and the background's energy in the same cells. */
  readonly callEnergy: number;
  readonly noiseEnergy: number;
  /** False where nothing stands out from the background. */
  readonly audible: boolean;
  readonly outline: Float32Array;
  /** From the clip's start. */
  readonly centreSeconds: number;
}

/** In noise alone, `filtered` at the CERTAIN threshold keeps far less than this share of the whitened energy. */
const AUDIBLE_SHARE = 0.002;

export const noiseInBand = (noise: Float32Array, { firstBin, bins }: Band): Float32Array =>
  noise.subarray(firstBin, firstBin + bins);

function observe(clip: NoisyClip, band: Band): Observation {
  const cells = clipMagnitudes(prepare(clip, band), band, band);
  const noise = noiseInBand(clip.noise, band);
  const certain = filtered(cells, noise, CERTAIN);
  const likely = shareFloats(filtered(cells, noise, LIKELY));
  const excess = shareFloats(cells);
  const totals = { excess: 0, noise: 0, likely: 0, standingOut: 0 };
  for (let cell = 0; cell < cells.length;)
    for (let bin = 0; bin < band.bins; bin++, cell++) {
      totals.excess += excess[cell] = cells[cell] ** 2 - noise[bin];
      totals.noise += noise[bin];
      totals.likely += likely[cell] ** 2;
      if (certain[cell] > 0) totals.standingOut += certain[cell] ** 2 / noise[bin];
    }
  const audible = totals.standingOut > AUDIBLE_SHARE * cells.length;
  const picture = pictureOf(likely, band, audible ? filtered(cells, noise, 2.5) : undefined);
  return {
    picture,
    excess,
    callEnergy: Math.max(totals.excess, totals.likely, Number.MIN_VALUE),
    noiseEnergy: totals.noise,
    audible,
    outline: shareFloats(outlineOf(picture)),
    centreSeconds: (picture.centre * filterFraming(band).hopSamples) / band.sampleRate,
  };
}

export const observeTask = defineTask('calls/observe', ({ clips, band }: { clips: NoisyClip[]; band: Band }) =>
  clips.map((clip) => observe(clip, band)),
);

export async function observeCalls(clips: readonly NoisyClip[], band: Band, context: Context): Promise<Observation[]> {
  const inputs = ranges(clips.length, 16).map(({ start, end }) => ({ clips: clips.slice(start, end), band }));
  return (await mapTask(observeTask, inputs, context, 'Aligning the calls')).flat();
}
