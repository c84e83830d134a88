// What a call's neighbours say its clean power should be. The call's own cells play no part, beyond
// choosing how each neighbour is warped and how much it counts.
import { addWeightedFrames, marginals, raised, scratchBlur, smoothed } from '../../audio/cells.js';
import { amplify } from '../../audio/level.js';
import { addressOf, addScaled, copyFloats, multiplied, scratchFloats, spareFloats } from '../../numerics/floats.js';
import { clamp, mean } from '../../numerics/summary.js';
import { kernels, mapWithScratch, withScratch } from '../../numerics/workspace.js';
import { spareCells } from '../common/clip.js';
import { register } from '../registration/register.js';
import { applyWarp } from '../registration/warp.js';
import type { CallSpectrograms } from '../spectrograms/filter-calls.js';
import { withScratchCells, type UnitSpectrogram } from '../spectrograms/spectrogram.js';
import { floorCells, type Expected } from './intruders.js';
import { consensusOf, needsScreening, screenedUnit, trustedShares, type Consensus, type HeardCall } from './screen.js';

/** A neighbour's weight falls as this power of its squared mismatch. */
const SELECTIVITY = 3;
/** Mismatch is averaged over this many frames, so that each stretch of a call draws on the calls that share it. */
const MISMATCH_FRAMES = 3;
const WHOLE_CALL_SHARE = 0.5;
/** Where the average is no stronger than the noise left in it, it is blurred over this many cells. */
const FAINT_BLUR = 5;
/** After that blur, noise seldom passes this share of its deviation in one cell. */
const SPECKLE = 0.55;
/** A call less prominent than this is registered more stiffly, in proportion. */
const SUPPLE_PROMINENCE = 16;

type Levels = Pick<CallSpectrograms, 'callEnergy' | 'noiseEnergy' | 'passingEnergy'>;

const snrDbOf = ({ callEnergy, noiseEnergy }: Levels): number => 10 * Math.log10(callEnergy / noiseEnergy);

/** A faint call gains from every neighbour. A clear one needs few: one fewer for each decibel, down to five. */
export function neighboursWanted(own: Levels): number {
  const noiseEnergy = own.noiseEnergy + (own.passingEnergy ?? 0);
  return Math.round(clamp(26 - snrDbOf({ ...own, noiseEnergy }), 5, Infinity));
}

/** `warped` is overwritten. */
function frameWeights({ cells, frames, bins }: UnitSpectrogram, warped: Float32Array): Float32Array {
  addScaled(warped, cells, -1);
  const mismatch = amplify(new Float32Array(marginals(warped, bins).byFrame), frames);
  const floor = WHOLE_CALL_SHARE * mean(mismatch) + 1e-4;
  const weights = smoothed(mismatch, MISMATCH_FRAMES, spareFloats(frames));
  for (let frame = 0; frame < frames; frame++) weights[frame] = (weights[frame] + floor) ** -SELECTIVITY;
  return weights;
}

/** With, for each frame, the variance that the neighbours' noise leaves in it, in squares of this call's background. */
function registeredAverage(
  own: CallSpectrograms,
  similar: readonly HeardCall[],
  consensus: Consensus | undefined,
): { average: Float32Array; doubt: Float64Array } {
  const { frames, bins } = own.excess;
  const [total, counted] = [scratchFloats(frames * bins), scratchFloats(frames * bins)];
  const ones = floorCells(new Float32Array(bins), frames, 1);
  const [totals, doubt] = [new Float64Array(frames), new Float64Array(frames)];
  const stiffness = Math.min(SUPPLE_PROMINENCE / Math.max(own.prominence, 1), 5);
  const target = withScratchCells(own.unit);
  mapWithScratch(similar, (other) => {
    const source = withScratchCells(other.unit);
    const warp = register(target, source, stiffness);
    const weights = frameWeights(target, applyWarp(source, warp, spareCells(target)));
    const loudness = own.callEnergy / other.callEnergy;
    const background = (loudness * other.noiseEnergy + 1e-30) / (own.noiseEnergy + 1e-30);
    const trust = 1 / (1 + (0.2 * other.noiseEnergy) / other.callEnergy);
    for (let frame = 0; frame < frames; frame++) {
      const weight = trust * weights[frame];
      totals[frame] += weight;
      doubt[frame] += (weight * background) ** 2;
      weights[frame] = weight;
    }
    const warped = applyWarp(other.excess, warp, spareCells(own.excess));
    if (consensus && needsScreening(other)) {
      const shares = trustedShares(other.passing, warped, loudness, consensus);
      addWeightedFrames(counted, shares, weights);
      multiplied(warped, shares, warped);
    } else addWeightedFrames(counted, ones, weights);
    addWeightedFrames(total, warped, amplify(weights, loudness));
  });
  const average = raised(total, counted, -1, total);
  return { average, doubt: doubt.map((variance, frame) => variance / totals[frame] ** 2) };
}

function fillPrior(own: HeardCall, similar: readonly HeardCall[], noise: Float32Array, into: Expected): void {
  const { frames, bins } = own.excess;
  const consensus = [own, ...similar].some(needsScreening) ? consensusOf(own, similar, noise) : undefined;
  const unit = consensus && needsScreening(own) ? screenedUnit(own, consensus, noise) : own.unit;
  const { average, doubt } = registeredAverage({ ...own, unit }, similar, consensus);
  const blurred = scratchBlur(average, bins, FAINT_BLUR);
  // Much of a faint call lies at the level of the average's own noise. Around a clear one that is only speckle.
  const speckle = SPECKLE * clamp(snrDbOf(own) / 10, 0, 1);
  const arrays = [new Float32Array(doubt.map(Math.sqrt)), noise, blurred, average, into.fine].map(addressOf);
  kernels.shapePrior(frames, bins, speckle, ...arrays);
  copyFloats(consensus?.cells ?? blurred, into.broad);
}

/**
 * The expected clean power in each cell of `own.excess`, in scratch memory, or undefined for a call with no
 * neighbours.
 */
export function priorFor(own: HeardCall, similar: readonly HeardCall[], noise: Float32Array): Expected | undefined {
  if (similar.length === 0) return undefined;
  const expected = { fine: spareCells(own.excess), broad: spareCells(own.excess) };
  withScratch(() => fillPrior(own, similar, noise, expected));
  return expected;
}
