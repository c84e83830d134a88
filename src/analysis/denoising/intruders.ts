// Tells a call from the passing sounds that lie over it. Power is an intruder's where similar calls have none like it
// and the margins do. What neither accounts for stays the call's. All cells lie in scratch memory.
import { blur, rescaled, scratchBlur } from '../../audio/cells.js';
import { amplify } from '../../audio/level.js';
import { addressOf, addScaled, copyFloats, paddedFloats, spareFloats, written } from '../../numerics/floats.js';
import { kernels, withScratch } from '../../numerics/workspace.js';
import { passingCells, type Passing } from '../common/passing.js';
import type { Spectrogram } from '../spectrograms/spectrogram.js';

/** What the margins make plausible: mostly what they lead one to expect, but another pitch of the same singer too. */
export const PLAUSIBLE = { expected: 1, swing: 0.15, nearby: 0.2 };
/** Powers are compared after a blur of this many cells. */
export const FINE_BLUR = 1.3;
/** However far a cell passes similar calls, this much chance is left that the bird did something new. */
const NOVELTY = 0.002;
/**
 * An intruder's level is read from the cells round about that the call leaves free, and from the margins where there are
 * few. Its limit keeps a loud sound from passing for one of the faint ones that the margins hold.
 */
const LOCAL = { frames: 5, bins: 0.7, marginWeight: 0.1, marginMultiple: 6, mostOverPlausible: 40 };
/** The call may well be `slack` times its prior. An intruder at its local level is `odds` times as likely as that. */
const CONTEST = { slack: 4, odds: 3, localShare: 0.7, broadShare: 0.5 };
/** The call keeps this share of its prior in a cell that an intruder wins. */
const KEPT_PRIOR = 0.6;

/** The chance that a call has itself made the sound that came before it and after it. */
const ALONE_SHARE = 0.05;

/** What similar calls say of a call's power, cell by cell and in broad outline. */
export interface Expected {
  readonly fine: Float32Array;
  readonly broad: Float32Array;
}

/** The same spectrum in every frame. It is above zero, so that it can divide. */
export function floorCells(spectrum: Float32Array, frames: number, added: number = 0): Float32Array {
  const cells = spareFloats(frames * spectrum.length);
  for (let bin = 0; bin < spectrum.length; bin++) cells[bin] = spectrum[bin] + added + 1e-30;
  for (let done = spectrum.length; done < cells.length; done *= 2)
    copyFloats(cells.subarray(0, Math.min(done, cells.length - done)), cells.subarray(done));
  return cells;
}

/** `surplus`, the call's power less its prior's, lies in scratch memory and is overwritten. */
function localLevels(surplus: Spectrogram, broad: Float32Array, floors: Float32Array, passing: Passing): Float32Array {
  const { cells, frames, bins } = surplus;
  const levels = passingCells(passing, frames, { expected: LOCAL.marginWeight * LOCAL.marginMultiple });
  withScratch(() => {
    const weights = passingCells(passing, frames, PLAUSIBLE);
    kernels.weighFreeCells(cells.length, LOCAL.mostOverPlausible, ...[floors, broad, weights, cells].map(addressOf));
    const [total, weight] = [cells, weights].map((values) =>
      blur(values, bins, LOCAL.frames, LOCAL.bins, spareFloats(cells.length)),
    );
    addScaled(levels, total, 1);
    rescaled(weight, { offsets: spareFloats(bins).fill(LOCAL.marginWeight) }, weight);
    kernels.overBackground(cells.length, ...[levels, weight, levels].map(addressOf));
  });
  return levels;
}

/** For each cell, the chance that it is the call's, and the power that an intruder has there if it is not. */
export interface Contest {
  readonly shares: Float32Array;
  readonly stakes: Float32Array;
}

export function contestFor(excess: Spectrogram, expected: Expected, noise: Float32Array, passing: Passing): Contest {
  const { cells, frames, bins } = excess;
  const [stakes, shares] = [scratchBlur(cells, bins, FINE_BLUR), spareFloats(cells.length)];
  withScratch(() => {
    const [prior, floors] = [scratchBlur(expected.fine, bins, FINE_BLUR), floorCells(noise, frames)];
    const surplus = paddedFloats(stakes);
    addScaled(surplus, prior, -1);
    const others = amplify(
      localLevels({ ...excess, cells: surplus }, expected.broad, floors, passing),
      CONTEST.localShare,
    );
    const allowed = paddedFloats(prior);
    addScaled(allowed, expected.broad, CONTEST.broadShare);
    const arrays = [floors, stakes, allowed, others, shares].map(addressOf);
    kernels.ownShares(cells.length, 1, CONTEST.slack, CONTEST.odds, NOVELTY, ...arrays);
    addScaled(stakes, prior, -KEPT_PRIOR);
  });
  return { shares, stakes };
}

/** The intruders' power in each cell, with the odds on them multiplied by `suspicion`. */
export function intrudingPower({ shares, stakes }: Contest, suspicion: number = 1): Float32Array {
  return written(spareFloats(shares.length), (to) =>
    kernels.intrudingCells(shares.length, suspicion, addressOf(shares), addressOf(stakes), to),
  );
}

/** With no similar calls to go by, a cell is contested only by what sounds both before the call and after it. */
export function contestAlone({ cells, frames, bins }: Spectrogram, { before, after }: Passing): Contest {
  const stakes = scratchBlur(cells, bins, FINE_BLUR);
  for (let frame = 0, cell = 0; frame < frames; frame++)
    for (let bin = 0; bin < bins; bin++, cell++) stakes[cell] = Math.min(stakes[cell], before[bin], after[bin]);
  return { shares: spareFloats(cells.length).fill(ALONE_SHARE), stakes };
}
