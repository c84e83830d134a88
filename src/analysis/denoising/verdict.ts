// What denoising has to say of a call: whether another sound lay over it, and how much of the result is its own.
import { rescaled, scratchBlur } from '../../audio/cells.js';
import { amplify } from '../../audio/level.js';
import { addressOf, dotFloats, multiplied, spareFloats, sumFloats } from '../../numerics/floats.js';
import { clamp } from '../../numerics/summary.js';
import { kernels, withScratch } from '../../numerics/workspace.js';
import type { DenoisingVerdict } from '../analysis.js';
import type { Passing } from '../common/passing.js';
import type { Spectrogram } from '../spectrograms/spectrogram.js';
import type { Posterior } from './posterior.js';

/**
 * An intruder counts where it is `overSteady` times the steady background, and overlaps a call with `share` of its energy.
 * A bird that seldom repeats itself passes its prior everywhere, and has its own echo and notes in its margins. So an
 * intruder must also be `overPrior` times the prior, and counts for at most `mostSwings` times what the margins hold.
 */
const OVERLAP = { overSteady: 3, share: 0.05, overPrior: 10, mostSwings: 2 };
/** Below this correlation with its prior, a call is too unlike the others for them to say what is not its own. */
const LEAST_FIT = 0.8;
/** Kept power is unusual where it is this many times the prior's, each after its blur, and matters at this share of the call. */
const UNUSUAL = { overPrior: 10, ownBlur: 1.5, priorBlur: 3, share: 0.05 };

export interface Evidence {
  readonly excess: Spectrogram;
  readonly noise: Float32Array;
  /** The frames and bins that the call's measurements take in, each from the first to before the last. */
  readonly marked: Readonly<Record<'frames' | 'bins', readonly [number, number]>>;
  readonly prior?: Float32Array;
  readonly passing?: Passing;
  readonly intruders?: Float32Array;
}

function intrudingEnergy({ noise, marked, prior, passing, intruders }: Evidence): number {
  if (!intruders) return 0;
  let total = 0;
  for (let frame = marked.frames[0]; frame < marked.frames[1]; frame++)
    for (let bin = marked.bins[0]; bin < marked.bins[1]; bin++) {
      const power = intruders[frame * noise.length + bin];
      if (power <= OVERLAP.overSteady * noise[bin]) continue;
      const least = prior ? OVERLAP.overPrior * prior[frame * noise.length + bin] : 0;
      if (power > least) total += prior && passing ? Math.min(power, OVERLAP.mostSwings * passing.swing[bin]) : power;
    }
  return total;
}

/** The cosine between two spectrograms' amplitudes. */
function fitOf(kept: Float32Array, prior: Float32Array): number {
  let product = 0;
  for (let cell = 0; cell < kept.length; cell++) product += Math.sqrt(Math.max(kept[cell] * prior[cell], 0));
  return product / Math.sqrt(sumFloats(kept) * sumFloats(prior));
}

function unusualEnergy(kept: Float32Array, prior: Float32Array, noise: Float32Array): number {
  const own = scratchBlur(kept, noise.length, UNUSUAL.ownBlur);
  const usual = scratchBlur(prior, noise.length, UNUSUAL.priorBlur);
  const limits = amplify(rescaled(usual, { offsets: noise }, usual), UNUSUAL.overPrior);
  return kernels.sumWhereAbove(kept.length, ...[kept, own, limits].map(addressOf));
}

/** The denoised power of each cell, in scratch memory. */
function keptPower({ excess: { cells }, noise }: Evidence, gains: Float32Array): Float32Array {
  const kept = rescaled(cells, { offsets: noise }, spareFloats(gains.length));
  return multiplied(multiplied(kept, gains, kept), gains, kept);
}

export function verdictOn(evidence: Evidence, { gains, clarities }: Posterior): DenoisingVerdict {
  const { noise, prior } = evidence;
  return withScratch(() => {
    const kept = keptPower(evidence, gains);
    const energy = sumFloats(kept);
    return {
      overlapped: intrudingEnergy(evidence) > OVERLAP.share * energy && (!prior || fitOf(kept, prior) > LEAST_FIT),
      unusual: prior && unusualEnergy(kept, prior, noise) > UNUSUAL.share * energy,
      // Where the call stands clear of its background a cell is its own. Where it is buried, the prior sets its level.
      borrowedFraction: prior && energy > 0 ? clamp(1 - dotFloats(kept, clarities) / energy, 0, 1) : 0,
    };
  });
}
