// Finds the cells that belong to a call. Subtracting the background is not enough: in a loose window, what chance
// leaves of it outweighs the call.
import { blur } from '../../audio/cells.js';
import { peak } from '../../audio/level.js';
import { scratchFloats, spareFloats } from '../../numerics/floats.js';
import { reserve } from '../../numerics/workspace.js';

/** A patch is a connected set of cells whose blurred power is this many times the background's. */
const PATCH_LEVEL = 2;
/** It is kept if it holds this much power, in cells of background. Patches of pure noise stay well below. */
const PATCH_POWER = 160;
/** Digital silence counts as a background this far below the loudest cell. */
const QUIETEST_SHARE = 1e-7;

/** As a tone wavers, each of its bins reaches about this many times its mean. */
const WAVERING = 4;

/** Lists in `patch` the cells connected to `first`, takes them out of `open`, and gives their number. */
function gatherPatch(first: number, open: Uint8Array, bins: number, patch: Int32Array): number {
  let size = 0;
  open[(patch[size++] = first)] = 0;
  for (let next = 0; next < size; next++) {
    const cell = patch[next];
    const bin = cell % bins;
    if (cell >= bins && open[cell - bins]) open[(patch[size++] = cell - bins)] = 0;
    if (cell + bins < open.length && open[cell + bins]) open[(patch[size++] = cell + bins)] = 0;
    if (bin > 0 && open[cell - 1]) open[(patch[size++] = cell - 1)] = 0;
    if (bin < bins - 1 && open[cell + 1]) open[(patch[size++] = cell + 1)] = 0;
  }
  return size;
}

/**
 * The share of each cell's power that is the call's, in scratch memory. Frames are a quarter of a window apart, `noise`
 * has a power for each bin, and `padding` is the transform's length over the window's.
 */
export function callShares(power: Float32Array, noise: Float32Array, padding: number): Float32Array {
  const bins = noise.length;
  const loudest = peak(power);
  const floor = noise.map((value) => Math.max(value, QUIETEST_SHARE * loudest));
  const whitened = spareFloats(power.length);
  for (let cell = 0; cell < power.length;)
    for (let bin = 0; bin < bins; bin++, cell++) whitened[cell] = power[cell] / floor[bin];
  const levels = blur(whitened, bins, 1, 0.8 * padding, spareFloats(power.length));
  const shares = scratchFloats(power.length);
  const [open, patch] = [reserve(Uint8Array, power.length), reserve(Int32Array, power.length)];
  for (let cell = 0; cell < levels.length; cell++) open[cell] = levels[cell] > PATCH_LEVEL ? 1 : 0;
  for (let first = open.indexOf(1); first >= 0; first = open.indexOf(1, first)) {
    const size = gatherPatch(first, open, bins, patch);
    let excess = 0;
    for (let i = 0; i < size; i++) excess += levels[patch[i]] - 1;
    if (excess >= PATCH_POWER * padding) for (let i = 0; i < size; i++) shares[patch[i]] = 1 - 1 / levels[patch[i]];
  }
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
