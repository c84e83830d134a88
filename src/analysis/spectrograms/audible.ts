import { rescaled, scratchBlur, squared } from '../../audio/cells.js';
import { peak } from '../../audio/level.js';
import { clampAll, spareFloats } from '../../numerics/floats.js';
import { median } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Transform } from '../common/clip.js';

/** Blurs, in cells, at which a call is looked for: from a single note to a broad patch. */
const SCALES = [1.5, 3, 6];
/** Noise alone reaches this prominence in about one clip of 300. */
export const CLEARLY_AUDIBLE = 2;
/** More than this in one clip hardly changes which clips are audible. */
export const PLAINLY_AUDIBLE = 5 * CLEARLY_AUDIBLE;

/** By how many standard deviations a clip's loudest patch passes the loudest that noise alone typically has, up to `most`. */
export function prominenceOf(
  cells: Float32Array,
  noise: Float32Array,
  { windowSamples, fftSize }: Transform,
  most: number,
): number {
  const bins = noise.length;
  // The outermost bins stay at zero, since a blur repeats them.
  const scales = noise.map((power, bin) => (bin > 0 && bin < bins - 1 ? 1 / (power + 1e-30) : 0));
  const ratios = squared(cells, spareFloats(cells.length));
  clampAll(rescaled(ratios, { scales }, ratios), 0, 1e6);
  // Neighbouring cells are alike: with a Hann window and a quarter hop, about four make one independent value.
  const cellsPerValue = (4 * fftSize) / windowSamples;
  const usual = Math.sqrt(2 * Math.log(1 + cells.length / 8));
  let prominence = -Infinity;
  for (const scale of SCALES) {
    const values = 1 + (4 * Math.PI * scale ** 2) / cellsPerValue;
    const highest = withScratch(() => peak(scratchBlur(ratios, bins, scale)));
    // The cube root of a mean of exponential variables is nearly normal (Wilson and Hilferty, 1931).
    prominence = Math.max(prominence, (Math.cbrt(highest) - 1 + 1 / (9 * values)) * Math.sqrt(9 * values) - usual);
    if (prominence >= most) return most;
  }
  return prominence;
}

/** Which clips hold a call. Where all the calls are faint, being faint is no sign of an empty clip, so the bar drops. */
export function audibleCalls(prominences: readonly number[]): boolean[] {
  const bar = Math.min(CLEARLY_AUDIBLE, (median(prominences) - CLEARLY_AUDIBLE) / 2);
  return prominences.map((prominence) => prominence > bar);
}
