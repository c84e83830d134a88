// Finds the cells that belong to a call. Subtracting the background is not enough: in a loose window, what chance
// leaves of it outweighs the call.
import { blur, rescaled } from '../../audio/cells.js';
import { peak } from '../../audio/level.js';
import { addressOf, scratchFloats, spareFloats } from '../../numerics/floats.js';
import { kernels } from '../../numerics/workspace.js';

/** A patch is a connected set of cells whose blurred power is this many times the background's. */
const PATCH_LEVEL = 2;
/** It is kept if it holds this much power, in cells of background. Patches of pure noise stay well below. */
const PATCH_POWER = 160;
/** Digital silence counts as a background this far below the loudest cell. */
const QUIETEST_SHARE = 1e-7;
/** Its reciprocal still fits in single precision. */
const FAINTEST_POWER = 1e-37;

/** As a tone wavers, each of its bins reaches about this many times its mean. */
const WAVERING = 4;

/**
 * The share of each cell's power that is the call's, in scratch memory. Frames are a quarter of a window apart, `noise`
 * has a power for each bin, and `padding` is the transform's length over the window's.
 */
export function callShares(power: Float32Array, noise: Float32Array, padding: number): Float32Array {
  const bins = noise.length;
  const loudest = peak(power);
  const scales = noise.map((value) => 1 / Math.max(value, QUIETEST_SHARE * loudest, FAINTEST_POWER));
  const whitened = rescaled(power, { scales }, spareFloats(power.length));
  const levels = blur(whitened, bins, 1, 0.8 * padding, spareFloats(power.length));
  const shares = scratchFloats(power.length);
  kernels.sharesOfPatches(
    power.length,
    bins,
    PATCH_LEVEL,
    PATCH_POWER * padding,
    ...[levels, whitened, shares].map(addressOf),
  );
  return shares;
}

/**
 * Shares are blurred across bins, so a call that passes a loud, narrow background would bring that in with it. This
 * lowers one bin's shares, in place, to what its own power has over the background.
 */
export function limitToExcess(shares: Float32Array, power: Float32Array, noise: Float32Array, bin: number): void {
  const [bins, most] = [noise.length, WAVERING * noise[bin]];
  for (let cell = bin; cell < power.length; cell += bins) {
    const level = ((power[cell - bins] ?? power[cell]) + 2 * power[cell] + (power[cell + bins] ?? power[cell])) / 4;
    shares[cell] = Math.min(shares[cell], level > most ? 1 - most / level : 0);
  }
}
