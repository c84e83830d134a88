// The one control over denoising. It runs from 0, gentle, to 1, thorough; the middle comes closest to the true call.
import { DEFAULT_THOROUGHNESS } from '../settings.js';

/** At its gentlest, denoising lowers the background to this share of its amplitude. */
const GENTLEST_GAIN = 0.35;

/** What the odds on an intruder are multiplied by: from 0, where none is removed, through 1 to 16. */
export const suspicionAt = (thoroughness: number): number => (thoroughness / DEFAULT_THOROUGHNESS) ** 4;

/** Gentle gains leave some of what they would take. Thorough ones take more wherever they take any. Works in place. */
export function adjustGains(gains: Float32Array, thoroughness: number): Float32Array {
  const beyond = thoroughness / DEFAULT_THOROUGHNESS - 1;
  if (beyond === 0) return gains;
  for (let cell = 0; cell < gains.length; cell++) {
    const taken = Math.max(1 - gains[cell], 0);
    gains[cell] -= beyond * taken * (beyond < 0 ? GENTLEST_GAIN : gains[cell]);
  }
  return gains;
}
