// Pitch along a call, as the shift that lays each slice's spectrum over the template's. That needs no fundamental, so
// it serves whistles, harmonic stacks and buzzes alike.
import { squared } from '../../audio/cells.js';
import { normalise } from '../../audio/level.js';
import type { BinSpan } from '../../audio/stft.js';
import { addressOf, copyFloats, scratchFloats, spareFloats } from '../../numerics/floats.js';
import { bestRoute, readAt } from '../../numerics/lines.js';
import { clamp } from '../../numerics/summary.js';
import { kernels } from '../../numerics/workspace.js';
import { frameAt, type Timing } from './timing.js';

/** They lie evenly from the start of a call to its end. */
export const SLICES = 12;
/** In logarithms: the farthest from the template, and the most change from one slice to the next. */
const [WIDEST, STEEPEST] = [0.35, 0.12];
/** What each must gain in correlation, per squared logarithm. A slip to the next harmonic then does not pay. */
const PRICES = { change: 1.5, shift: 0.025 };
const SWEEPS = 16;

/** Column `c` lies at bin `lowestBin · exp(c · step)`. */
export interface PitchAxis {
  readonly lowestBin: number;
  readonly step: number;
  readonly columns: number;
}

/** It steps by about a bin at the top of the band, and spans at most five octaves. */
export function pitchAxisOf({ firstBin, bins }: BinSpan): PitchAxis {
  const lastBin = firstBin + bins - 1;
  const [lowestBin, step] = [Math.max(firstBin, 1, lastBin / 32), clamp(1 / lastBin, 0.006, 0.02)];
  return { lowestBin, step, columns: Math.floor(Math.log(lastBin / lowestBin) / step) + 1 };
}

export const sliceAt = (moment: number): number => clamp(((moment + 1) / 2) * (SLICES - 1), 0, SLICES - 1);

/** One slice's values, from those of all the slices. */
export const sliceOf = (values: Float32Array, slice: number): Float32Array =>
  values.subarray((slice * values.length) / SLICES, ((slice + 1) * values.length) / SLICES);

/** Each slice's spectrum on the pitch axis, with norm 1 in all, in scratch memory. */
export function spectraAlong(cells: Float32Array, band: BinSpan, timing: Timing): Float32Array {
  const { firstBin, bins } = band;
  const { lowestBin, step, columns } = pitchAxisOf(band);
  const spectra = spareFloats(SLICES * columns);
  const [power, line] = [squared(cells, spareFloats(cells.length)), spareFloats(bins)];
  const reach = Math.max((2 * timing.halfLength) / (SLICES - 1), 1.5);
  const [places, ratio] = [spareFloats(columns), Math.exp(step)];
  for (let column = 0, bin = lowestBin; column < columns; column++, bin *= ratio) places[column] = bin;
  for (let slice = 0; slice < SLICES; slice++) {
    const middle = frameAt(timing, (2 * slice) / (SLICES - 1) - 1);
    const last = Math.min(middle + reach, cells.length / bins - 1);
    kernels.clearFloats(bins, line.byteOffset);
    for (let frame = Math.max(0, Math.ceil(middle - reach)); frame <= last; frame++) {
      const weight = Math.max(1 - Math.abs(frame - middle) / reach, 0);
      kernels.addFloats(bins, weight, 0, power.byteOffset + 4 * frame * bins, line.byteOffset);
    }
    // A column stands for as many bins as its own bin's number.
    for (let bin = 0; bin < bins; bin++) line[bin] = Math.sqrt(line[bin] * (firstBin + bin));
    readAt(line, places, -firstBin, sliceOf(spectra, slice));
  }
  return normalise(spectra);
}

/** For each slice, its correlation with the template's at every shift from −reach to reach, in scratch memory. */
function correlations(spectra: Float32Array, template: Float32Array, reach: number): Float32Array[] {
  const [columns, shifts] = [spectra.length / SLICES, 2 * reach + 1];
  const [usual, padded] = [addressOf(template), scratchFloats(columns + shifts + 16)];
  return Array.from({ length: SLICES }, (_, slice) => {
    copyFloats(sliceOf(spectra, slice), padded.subarray(reach));
    const found = spareFloats(shifts + 16);
    kernels.slideAlong(columns, shifts, usual + 4 * slice * columns, padded.byteOffset, found.byteOffset);
    return found.subarray(0, shifts);
  });
}

/** The best route through the slices' gains. No peak is so narrow as to need the odd shifts. */
function bestShifts(gains: readonly Float32Array[], price: number, steepest: number): number[] {
  const evens = gains.map((gain) => {
    const even = spareFloats((gain.length + 1) >> 1);
    for (let half = 0; half < even.length; half++) even[half] = gain[2 * half];
    return even;
  });
  return bestRoute(evens, 4 * price, steepest / 2).map((half) => 2 * half);
}

/** Newton's method between the whole shifts, in place, so that the least change in a sound shows in its pitches. */
function refine(shifts: number[], gains: readonly Float32Array[], price: number): number[] {
  for (let turn = 0; turn < SWEEPS * SLICES; turn++) {
    const slice = turn % SLICES;
    const shift = shifts[slice];
    const gain = gains[slice];
    const whole = clamp(Math.round(shift), 1, gain.length - 2);
    const curvature = gain[whole + 1] - 2 * gain[whole] + gain[whole - 1];
    const slope = (gain[whole + 1] - gain[whole - 1]) / 2 + curvature * (shift - whole);
    const pull = shifts[Math.max(slice - 1, 0)] + shifts[Math.min(slice + 1, SLICES - 1)] - 2 * shift;
    const move = (slope + 2 * price * pull) / (Math.max(-curvature, 0) + 4 * price);
    shifts[slice] = clamp(shift + clamp(move, -0.5, 0.5), 0, gain.length - 1);
  }
  return shifts;
}

/** For each slice, the logarithm of how much higher it is than the template. It needs an enclosing `withScratch`. */
export function pitchesOf(spectra: Float32Array, template: Float32Array, { step }: PitchAxis): number[] {
  const [reach, steepest] = [WIDEST, STEEPEST].map((limit) => 2 * Math.ceil(limit / (2 * step)));
  const gains = correlations(spectra, template, reach);
  for (const gain of gains)
    for (let shift = 0; shift < gain.length; shift++) gain[shift] -= PRICES.shift * ((shift - reach) * step) ** 2;
  const price = PRICES.change * step ** 2;
  const shifts = refine(bestShifts(gains, price, steepest), gains, price);
  return shifts.map((shift) => (shift - reach) * step);
}
