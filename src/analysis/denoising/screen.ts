// Keeps intruders out of a prior: out of the call that neighbours are registered to, and out of each neighbour.
import { blur, onBand, scratchBlur } from '../../audio/cells.js';
import { amplify } from '../../audio/level.js';
import { addressOf, scratchFloats, spareFloats, updated } from '../../numerics/floats.js';
import { kernels, mapWithScratch } from '../../numerics/workspace.js';
import { spareCells } from '../common/clip.js';
import { passingCells, type Passing } from '../common/passing.js';
import { applyWarp } from '../registration/warp.js';
import type { CallSpectrograms } from '../spectrograms/filter-calls.js';
import { unitSpectrogramOf, type UnitSpectrogram } from '../spectrograms/spectrogram.js';
import { contestFor, FINE_BLUR, floorCells, intrudingPower, PLAUSIBLE } from './intruders.js';

/** A call with the passing sounds around it, in the bins of its `excess`. They are absent where too faint to matter. */
export interface HeardCall extends CallSpectrograms {
  readonly passing?: Passing;
}

/** Where a call's neighbours roughly agree that its power lies, and the powers below which a cell matters little. */
export interface Consensus {
  readonly cells: Float32Array;
  readonly floors: Float32Array;
}

/** Each voter is blurred a little and their mean a lot. A harmonic mean is too low, so it is lifted. */
const CONSENSUS = { voters: 12, voterBlur: 1.5, frames: 16, bins: 8, lift: 2.2, floorShare: 0.1 };
/** As in the contest for a call's own cells. Passing over a neighbour's cell costs little, so it takes less. */
const SCREEN = { slack: 2, odds: 8, plausibleMultiple: 12, novelty: 0.0005 };
/** Passing sounds with less than this share of a call's energy can mislead neither a registration nor an average. */
const MISLEADING = 0.02;
/** The call to register to is blurred over this many cells, and loses this many times the steady background. */
const TARGET = { blur: 0.9, threshold: 0.3 };

export const needsScreening = (call: HeardCall): call is HeardCall & { readonly passing: Passing } =>
  call.passing !== undefined && (call.passingEnergy ?? 0) > MISLEADING * call.callEnergy;

/**
 * A harmonic mean heeds the quietest voters, so a sound that only some of them have is lost. They are lined up by their
 * centres alone, since a warp would line up their intruders too. It lies in scratch memory.
 */
export function consensusOf(
  own: CallSpectrograms,
  similar: readonly CallSpectrograms[],
  noise: Float32Array,
): Consensus {
  const { frames, bins } = own.excess;
  const floors = floorCells(noise, frames, (CONSENSUS.floorShare * own.callEnergy) / (frames * bins));
  const [total, pitches] = [scratchFloats(floors.length), scratchFloats(frames)];
  const voters = similar.slice(0, CONSENSUS.voters);
  mapWithScratch(voters, ({ unit, excess, callEnergy }) => {
    const shift = { frames: pitches.map((_, frame) => frame + unit.centre - own.unit.centre), pitches };
    const power = scratchBlur(applyWarp(excess, shift, spareCells(own.excess)), bins, CONSENSUS.voterBlur);
    kernels.addReciprocals(total.length, own.callEnergy / callEnergy, ...[floors, power, total].map(addressOf));
  });
  for (let cell = 0; cell < total.length; cell++)
    total[cell] = CONSENSUS.lift * floors[cell] * Math.max(voters.length / (total[cell] + 1e-30) - 1, 0);
  return { cells: blur(total, bins, CONSENSUS.frames, CONSENSUS.bins, spareFloats(total.length)), floors };
}

/** The call less its intruders, in scratch memory. */
export function screenedUnit(
  { unit, excess, passing }: HeardCall & { readonly passing: Passing },
  { cells: broad }: Consensus,
  noise: Float32Array,
): UnitSpectrogram {
  const cells = intrudingPower(contestFor(excess, { fine: broad, broad }, noise, passing));
  const power = scratchBlur(excess.cells, excess.bins, TARGET.blur);
  for (let cell = 0; cell < cells.length;)
    for (let bin = 0; bin < noise.length; bin++, cell++) {
      const own = power[cell] - cells[cell] - TARGET.threshold * noise[bin];
      const magnitude = Math.sqrt(Math.max(excess.cells[cell] + noise[bin], 0));
      cells[cell] = own > 0 ? (magnitude * own) / (power[cell] + noise[bin]) : 0;
    }
  const screened = unitSpectrogramOf(onBand(cells, excess, unit), unit);
  return { ...unit, cells: screened.cells, spectrum: screened.spectrum };
}

/**
 * How far each cell of a warped neighbour can be trusted, in scratch memory. `loudness` brings it to the call's. Its
 * passing sounds are known too roughly to be worth warping.
 */
export function trustedShares(
  passing: Passing,
  warped: Float32Array,
  loudness: number,
  { cells, floors }: Consensus,
): Float32Array {
  const bins = passing.usual.length;
  const shares = amplify(passingCells(passing, warped.length / bins, PLAUSIBLE), SCREEN.plausibleMultiple * loudness);
  return updated(shares, (to) => {
    const arrays = [floors, scratchBlur(warped, bins, FINE_BLUR), cells].map(addressOf);
    kernels.ownShares(shares.length, loudness, SCREEN.slack, SCREEN.odds, SCREEN.novelty, ...arrays, to, to);
  });
}
