// Brings a prior and a call's own cells together. Powers are in multiples of the background's throughout.
import { scratchBlur } from '../../audio/cells.js';
import { peak } from '../../audio/level.js';
import { addScaled, spareFloats } from '../../numerics/floats.js';
import { mapWithScratch, withScratch } from '../../numerics/workspace.js';
import type { Spectrogram } from '../spectrograms/spectrogram.js';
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
function gainFor(wiener: number, seen: number): number {
  return Math.sqrt(wiener * wiener + (KEPT_VARIANCE * wiener) / (seen + 0.1));
}

/** Keeps a digitally silent background from dividing by zero. */
const QUIETEST = 1e-12;

/** `intruders` holds a power for each cell that counts as background too. */
function backgroundCells({ cells }: Spectrogram, noise: Float32Array, intruders?: Float32Array): Float32Array {
  const least = QUIETEST * Math.max(peak(cells), 1e-12);
  const background = floorCells(
    noise.map((power) => Math.max(power, least)),
    cells.length / noise.length,
  );
  if (intruders) addScaled(background, intruders, 1);
  return background;
}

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
  const { cells, bins } = excess;
  const background = backgroundCells(excess, noise, intruders);
  const seen = spareFloats(cells.length);
  for (let cell = 0; cell < cells.length;)
    for (let bin = 0; bin < bins; bin++, cell++) seen[cell] = Math.max(cells[cell] + noise[bin], 0) / background[cell];
  const expected = prior ? spareFloats(cells.length) : expectedAlone(seen, bins);
  if (prior) {
    for (let cell = 0; cell < cells.length; cell++) expected[cell] = prior[cell] / background[cell];
    withScratch(() => admitNovelty(expected, seen, bins));
    mapWithScratch(CORRECTIONS, (correction) => correct(expected, seen, bins, correction));
  }
  for (let cell = 0; cell < cells.length; cell++) {
    expected[cell] /= expected[cell] + 1;
    seen[cell] = gainFor(expected[cell], seen[cell]);
  }
  return { gains: seen, clarities: expected };
}
