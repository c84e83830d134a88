// What one call shows by itself, once its background is filtered out.
import { squared } from '../../audio/cells.js';
import { energy } from '../../audio/level.js';
import type { BinSpan } from '../../audio/stft.js';
import { capped, clampAll, multiplied, paddedFloats, spareFloats, sumFloats } from '../../numerics/floats.js';
import { sum } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Band } from '../common/grid.js';
import { passingCells, passingIn, type Background, type Passing } from '../common/passing.js';
import { blurredPower, CERTAIN, LIKELY, lowerBy, PASSING_LIMIT, toWienerGains } from '../common/wiener.js';
import { prominenceOf } from './audible.js';
import { unitSpectrogramOf, type UnitSpectrogram } from './spectrogram.js';

/** How a call stands against its background. */
export interface Standing {
  /** The energy of the call, and of the background, within the band. */
  readonly callEnergy: number;
  readonly noiseEnergy: number;
  /** What passing sounds are expected to add. Absent where there are none, or they are too faint to matter. */
  readonly passingEnergy?: number;
  readonly prominence: number;
}

/** Passing sounds with less than this share of a call's energy are left alone. */
const FAINTEST_PASSING = 0.001;
/** A cell that may be a passing sound keeps up to this share of the mean cell's power, so that no call is wiped out. */
const LEFT_OF_MEAN = 0.5;

export const noiseInBand = (noise: Float32Array, { firstBin, bins }: BinSpan): Float32Array =>
  noise.subarray(firstBin, firstBin + bins);

const loudestEnergy = ({ swing, before, after }: Passing, frames: number): number =>
  frames * Math.max(sum(swing), Math.min(sum(before), sum(after)));

/** The energy of some magnitudes, with each cell's power counted up to its limit. */
function energyUnder(cells: Float32Array, limits: Float32Array): number {
  return withScratch(() => sumFloats(capped(squared(cells, spareFloats(cells.length)), limits)));
}

/** From a clip's magnitudes within the band. The filtered ones lie in scratch memory. A prominence that is known to be enough saves the search for a higher one. */
export function filterAlone(
  cells: Float32Array,
  clip: Background,
  band: Band,
  mostProminence: number,
): Standing & { readonly unit: UnitSpectrogram } {
  const frames = cells.length / band.bins;
  const noise = noiseInBand(clip.noise, band);
  const noiseEnergy = frames * sum(noise);
  const power = blurredPower(cells, band.bins);
  const [likely, certain] = [LIKELY, (LIKELY + CERTAIN) / 2].map((threshold) => {
    const gains = toWienerGains(paddedFloats(power), noise, threshold);
    return multiplied(gains, cells, gains);
  });
  const overSteady = Math.max(energy(cells) - noiseEnergy, 0);
  const passing = passingIn(clip, band);
  const isDisturbed = passing && loudestEnergy(passing, frames) > FAINTEST_PASSING * overSteady;
  if (isDisturbed) {
    // Alone, a call cannot be told from a passing sound that is as loud, so in those bins both are turned down.
    const limits = passingCells(passing, frames, PASSING_LIMIT);
    lowerBy(likely, power, limits, (LEFT_OF_MEAN * overSteady) / cells.length);
    lowerBy(certain, power, limits);
  }
  const passingEnergy = isDisturbed ? energyUnder(cells, passingCells(passing, frames, { expected: 1 })) : undefined;
  const callEnergy = Math.max(overSteady - (passingEnergy ?? 0), energy(likely), 1e-30);
  // A trace of the background draws a very faint call's position towards the middle of its clip.
  const trace = Math.sqrt((0.01 * noiseEnergy) / cells.length);
  const unit = unitSpectrogramOf(likely, band, clampAll(certain, trace));
  return { unit, callEnergy, noiseEnergy, passingEnergy, prominence: prominenceOf(cells, noise, band, mostProminence) };
}
