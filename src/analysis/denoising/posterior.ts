// Brings a prior and a call's own cells together. Powers are in multiples of the background's throughout.
import { scratchBlur } from '../../audio/cells.js';
import { peak } from '../../audio/level.js';
import { spareFloats } from '../../numerics/floats.js';
import { mapWithScratch, withScratch } from '../../numerics/workspace.js';
import type { Spectrogram } from '../spectrograms/spectrogram.js';

/** Corrections, from broad to fine: each one's blur in cells, and the evidence that it takes to make half of it. */
const CORRECTIONS = [
  { cells: 6, inertia: 0.1 },
  { cells: 1.8, inertia: 0.7 },
];
/** The call's own power is blurred over this many cells, and has at least this share in the prior. */
const OWN = { cells: 0.8, leastShare: 0.01 };
/** It gets half the share where its magnitude and the prior's differ by this many times the background's. */
const SURPRISE = 3;
/** How much of a cell's posterior variance is kept as power. */
const KEPT_VARIANCE = 0.45;
/** With no prior, the call's own power stands in: blurred over this many cells, less this many backgrounds. */
const ALONE = { cells: 1.5, threshold: 1.3 };

/** Where the call plainly differs from its neighbours, the prior gives way to what the call itself shows. */
function admitNovelty(expected: Float32Array, seen: Float32Array, bins: number): void {
  const [own, prior] = [seen, expected].map((cells) => scratchBlur(cells, bins, OWN.cells));
  for (let cell = 0; cell < own.length; cell++) {
    const surprise = (Math.sqrt(own[cell]) - Math.sqrt(prior[cell] + 1)) / SURPRISE;
    const share = 1 - (1 - OWN.leastShare) / (1 + surprise * surprise * surprise * surprise);
    expected[cell] += share * (Math.max(own[cell] - 1, 0) - expected[cell]);
  }
}

/** One step of Fisher scoring on a smooth factor of the expected power. */
function correct(
  expected: Float32Array,
  seen: Float32Array,
  bins: number,
  { cells, inertia }: (typeof CORRECTIONS)[number],
): void {
  const [score, information] = [spareFloats(seen.length), spareFloats(seen.length)];
  for (let cell = 0; cell < seen.length; cell++) {
    const share = expected[cell] / (expected[cell] + 1);
    score[cell] = share * (seen[cell] / (expected[cell] + 1) - 1);
    information[cell] = share * share;
  }
  const [slope, curvature] = [score, information].map((values) => scratchBlur(values, bins, cells));
  for (let cell = 0; cell < seen.length; cell++)
    expected[cell] *= Math.max(1 + slope[cell] / (curvature[cell] + inertia), 0);
}

/**
 * The clean magnitude as a multiple of the one seen. It lies between the Wiener gain, which makes faint cells too
 * faint, and the mean magnitude (Ephraim and Malah, 1984), which leaves more hiss in them.
 */
function gainFor(expected: number, seen: number): number {
  const wiener = expected / (expected + 1);
  return Math.sqrt(wiener * wiener + (KEPT_VARIANCE * wiener) / (seen + 0.1));
}

/** Keeps a digitally silent background from dividing by zero. */
const QUIETEST = 1e-12;

function overBackground(excess: Float32Array, noise: Float32Array, least: number, addNoise: boolean): Float32Array {
  const ratios = spareFloats(excess.length);
  for (let cell = 0; cell < excess.length;)
    for (let bin = 0; bin < noise.length; bin++, cell++)
      ratios[cell] = Math.max(excess[cell] + (addNoise ? noise[bin] : 0), 0) / Math.max(noise[bin], least);
  return ratios;
}

function expectedAlone(seen: Float32Array, bins: number): Float32Array {
  const expected = scratchBlur(seen, bins, ALONE.cells);
  for (let cell = 0; cell < seen.length; cell++) expected[cell] = Math.max(expected[cell] - ALONE.threshold, 0);
  return expected;
}

function toGains(expected: Float32Array, seen: Float32Array): Float32Array {
  for (let cell = 0; cell < seen.length; cell++) expected[cell] = gainFor(expected[cell], seen[cell]);
  return expected;
}

/** A gain for each cell, in scratch memory. */
export function posteriorGains(
  { cells, bins }: Spectrogram,
  prior: Float32Array | undefined,
  noise: Float32Array,
): Float32Array {
  const least = QUIETEST * Math.max(peak(cells), 1e-12);
  const seen = overBackground(cells, noise, least, true);
  if (!prior) return toGains(expectedAlone(seen, bins), seen);
  const expected = overBackground(prior, noise, least, false);
  withScratch(() => admitNovelty(expected, seen, bins));
  mapWithScratch(CORRECTIONS, (correction) => correct(expected, seen, bins, correction));
  return toGains(expected, seen);
}
