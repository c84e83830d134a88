// Brings a prior and a call's own cells together. Powers are in multiples of the background's throughout.
import { scratchBlur } from '../../audio/cells.js';
import { peak } from '../../audio/level.js';
import { addressOf, addScaled, spareFloats } from '../../numerics/floats.js';
import { kernels, mapWithScratch, withScratch } from '../../numerics/workspace.js';
import { floorCells } from './intruders.js';
import type { Evidence } from './verdict.js';

/** Corrections, from broad to fine: each one's blur in cells, and the evidence that it takes to make half of it. */
const CORRECTIONS = [
  { cells: 6, inertia: 0.1 },
  { cells: 1.8, inertia: 0.7 },
];
/** The call's own power is blurred over this many cells, and has at least this share in the prior. */
const OWN = { cells: 0.8, leastShare: 0.01 };
/** It gets half the share where its magnitude and the prior's differ by this many times the background's. */
const SURPRISE = 3;
/**
 * How much of a cell's posterior variance is kept as power. The gain then lies between Wiener's, which makes faint cells
 * too faint, and the mean magnitude (Ephraim and Malah, 1984), which leaves more hiss in them.
 */
const KEPT_VARIANCE = 0.45;
/** With no prior, the call's own power stands in: blurred over this many cells, less this many backgrounds. */
const ALONE = { cells: 1.5, threshold: 1.3 };

/** Where the call plainly differs from its neighbours, the prior gives way to what the call itself shows. */
function admitNovelty(expected: Float32Array, seen: Float32Array, bins: number): void {
  const [own, prior] = [seen, expected].map((cells) => scratchBlur(cells, bins, OWN.cells));
  kernels.admitNovelty(own.length, SURPRISE, OWN.leastShare, ...[own, prior, expected].map(addressOf));
}

/** One step of Fisher scoring on a smooth factor of the expected power. */
function correct(
  expected: Float32Array,
  seen: Float32Array,
  bins: number,
  { cells, inertia }: (typeof CORRECTIONS)[number],
): void {
  const [score, information] = [spareFloats(seen.length), spareFloats(seen.length)];
  kernels.scoreCells(seen.length, ...[seen, expected, score, information].map(addressOf));
  const [slope, curvature] = [score, information].map((values) => scratchBlur(values, bins, cells));
  kernels.stepCells(seen.length, inertia, ...[slope, curvature, expected].map(addressOf));
}

/** Keeps a digitally silent background from dividing by zero. */
const QUIETEST = 1e-12;

function expectedAlone(seen: Float32Array, bins: number): Float32Array {
  const expected = scratchBlur(seen, bins, ALONE.cells);
  for (let cell = 0; cell < seen.length; cell++) expected[cell] = Math.max(expected[cell] - ALONE.threshold, 0);
  return expected;
}

export interface Posterior {
  readonly gains: Float32Array;
  /** The call's share of each cell's expected power. */
  readonly clarities: Float32Array;
}

/** It lies in scratch memory. */
export function posteriorOf({ excess, noise, prior, intruders }: Omit<Evidence, 'marked'>): Posterior {
  const { cells, frames, bins } = excess;
  const least = QUIETEST * Math.max(peak(cells), 1e-12);
  const background = floorCells(noise, frames, least);
  const seen = floorCells(noise, frames);
  addScaled(seen, cells, 1);
  if (intruders) addScaled(background, intruders, 1);
  kernels.overBackground(cells.length, ...[seen, background, seen].map(addressOf));
  const expected = prior ? background : expectedAlone(seen, bins);
  if (prior) {
    kernels.overBackground(cells.length, ...[prior, background, expected].map(addressOf));
    withScratch(() => admitNovelty(expected, seen, bins));
    mapWithScratch(CORRECTIONS, (correction) => correct(expected, seen, bins, correction));
  }
  kernels.gainCells(cells.length, KEPT_VARIANCE, expected.byteOffset, seen.byteOffset);
  return { gains: seen, clarities: expected };
}
