// Finds the cells that belong to a call. Subtracting the background is not enough: in a loose window, what chance
// leaves of it outweighs the call.
import { blur } from '../cells.js';

/** A patch is a connected set of cells whose blurred power is this many times the background's. */
const PATCH_LEVEL = 2;
/** It is kept if it holds this much power, in cells of background. Patches of pure noise stay well below. */
const PATCH_POWER = 160;
/** Digital silence counts as a background this far below the loudest cell. */
const QUIETEST_SHARE = 1e-7;

/** The patch around a cell. Its cells are marked in `seen`. */
function patchFrom(first: number, levels: Float32Array, bins: number, seen: Uint8Array): number[] {
  const patch: number[] = [];
  const reach = (cell: number): void => {
    if (cell < 0 || cell >= levels.length || seen[cell] || levels[cell] <= PATCH_LEVEL) return;
    seen[cell] = 1;
    patch.push(cell);
  };
  reach(first);
  for (const cell of patch) {
    reach(cell - bins);
    reach(cell + bins);
    if (cell % bins > 0) reach(cell - 1);
    if (cell % bins < bins - 1) reach(cell + 1);
  }
  return patch;
}

/**
 * The share of each cell's power that is the call's. Frames are a quarter of a window apart, `noise` has a power for
 * each bin, and `padding` is the transform's length over the window's.
 */
export function callShares(power: Float32Array, noise: Float32Array, padding: number): Float32Array {
  const bins = noise.length;
  let loudest = 0;
  for (let cell = 0; cell < power.length; cell++) if (power[cell] > loudest) loudest = power[cell];
  const floor = noise.map((value) => Math.max(value, QUIETEST_SHARE * loudest));
  const whitened = new Float32Array(power.length);
  for (let cell = 0; cell < power.length;)
    for (let bin = 0; bin < bins; bin++, cell++) whitened[cell] = power[cell] / floor[bin];
  const levels = blur(whitened, bins, 1, 0.8 * padding);
  const shares = new Float32Array(power.length);
  const seen = new Uint8Array(power.length);
  for (let first = 0; first < levels.length; first++) {
    if (seen[first] || !(levels[first] > PATCH_LEVEL)) continue;
    const patch = patchFrom(first, levels, bins, seen);
    if (patch.reduce((total, cell) => total + levels[cell] - 1, 0) < PATCH_POWER * padding) continue;
    for (const cell of patch) shares[cell] = 1 - 1 / levels[cell];
  }
  return shares;
}
