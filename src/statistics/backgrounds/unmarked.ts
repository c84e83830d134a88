// A loud sound in a margin may be background, or a note of the same bird that nobody marked. Background is as likely
// right beside a call as anywhere else, while the bird's next note leaves a gap. The whole collection says which it is.
import { filterFraming } from '../../analysis/common/clip.js';
import type { Band } from '../../analysis/common/grid.js';
import { clipMagnitudes } from '../../analysis/common/wiener.js';
import { marginals } from '../../audio/cells.js';
import { mean, sum } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import { joined, WINDOWS, type Margin } from './margins.js';

export interface Heard extends Margin {
  /** 1 for each frame that is loud enough to be a note. */
  readonly loud: Uint8Array;
}

/** A frame could be a note if it has this share of the call's power, and this many times the steady background's. */
const LOUD = { call: 0.1, background: 10 };
/** Loud sounds avoid the calls if they are beside them under this share as often as by chance, and by so many standard errors. */
const AVOIDING = { share: 0.4, errors: 2 };
/** This many frames on each side of a note go with it. */
const SKIRT_FRAMES = 6;

/** The powers are those of a mean frame within the band. */
export function hear(margin: Margin, clipPower: number, steadyPower: number, band: Band): Heard {
  const limit = Math.max(LOUD.call * clipPower, LOUD.background * steadyPower);
  const loud = withScratch(() => {
    const { byFrame } = marginals(clipMagnitudes(margin.samples, band, band), band.bins);
    return Uint8Array.from(byFrame, (power) => Number(power > limit));
  });
  return { ...margin, loud };
}

export function holdUnmarkedNotes(margins: readonly Omit<Heard, 'samples'>[]): boolean {
  const expected = sum(margins.map(({ loud, edges }) => edges.length * mean(loud)));
  const seen = sum(
    margins.flatMap(({ loud, edges }) => edges.map((edge) => loud[Math.floor(edge * (loud.length - 1))])),
  );
  return seen < AVOIDING.share * expected && expected - seen > AVOIDING.errors * Math.sqrt(expected);
}

/** Undefined where too little is left. */
export function withoutNotes({ samples, loud }: Heard, band: Band): Float32Array | undefined {
  const { hopSamples, windowSamples } = filterFraming(band);
  const notes = [...loud.keys()].filter((frame) => loud[frame]);
  const starts = [0, ...notes.map((frame) => (frame + SKIRT_FRAMES) * hopSamples)];
  const ends = [...notes.map((frame) => Math.max(0, frame - SKIRT_FRAMES) * hopSamples), samples.length];
  const pieces = starts
    .map((start, i) => samples.subarray(start, ends[i]))
    .filter(({ length }) => length >= 2 * windowSamples);
  const left = joined(pieces, windowSamples >> 1);
  return left.length >= WINDOWS.fewest * windowSamples ? left : undefined;
}
