// Measures the sounds that come and go around a call. These functions work in scratch memory, but their results outlive it.
import { smoothed } from '../../audio/cells.js';
import type { BinSpan } from '../../audio/stft.js';
import type { Call } from '../../collection/collection.js';
import { groupBy } from '../../core/group.js';
import { sum } from '../../numerics/summary.js';
import { filterFraming, type Transform } from '../common/clip.js';
import { packPassing, unpackPassing, type Background } from '../common/passing.js';
import { FAINTEST_POWER, powerOf, type Moments } from './noise.js';

/** A bin's mean power must pass the steady background's by this many standard errors. */
const CHANCE = 3;
/** Passing sounds that add less than this to the average bin are not kept. */
const LEAST_MULTIPLE = 0.03;
const BLUR_BINS = 0.7;
const EDGE_FRAMES = 4;
/** A sound at a call's edge that is this many times the margins' swing is the call itself, marked too tightly. */
const MOST_OVER_SWING = 30;

/** The mean power of the frames at the end of a stretch that touches the call. Undefined if there is room for none. */
function edgePower(stretch: Float32Array, isBefore: boolean, transform: Transform): Float32Array | undefined {
  const framing = filterFraming(transform);
  const { windowSamples, hopSamples } = framing;
  const frames = Math.min(EDGE_FRAMES, Math.floor((stretch.length - windowSamples) / hopSamples) + 1);
  if (frames < 1) return undefined;
  const firstCentre = isBefore ? stretch.length - windowSamples / 2 - (frames - 1) * hopSamples : windowSamples / 2;
  const cells = powerOf(stretch, framing, { firstCentre, frames });
  const mean = new Float32Array(cells.length / frames);
  for (let cell = 0; cell < cells.length;)
    for (let bin = 0; bin < mean.length; bin++, cell++) mean[bin] += cells[cell] / frames;
  return mean;
}

export interface SeenPassing extends Pick<Background, 'passing'> {
  /** Whether there was room to hear what led up to the call. */
  readonly hasLead?: boolean;
}

/** `edges` are the unmarked stretches that touch the call's start and its end. */
export function passingAround(
  { frames, mean, meanSquare }: Moments,
  edges: readonly Float32Array[],
  noise: Float32Array,
  transform: Transform,
): SeenPassing {
  const multiples = (powers: ArrayLike<number>, exponent: number = 1): Float32Array => {
    const ratios = new Float32Array(noise.length);
    for (let bin = 0; bin < ratios.length; bin++)
      if (noise[bin] > FAINTEST_POWER) ratios[bin] = powers[bin] / (exponent === 1 ? noise[bin] : noise[bin] ** 2);
    return smoothed(ratios, BLUR_BINS, ratios.slice());
  };
  const level = multiples(mean);
  const usual = level.map((multiple) => Math.max(multiple - 1 - CHANCE / Math.sqrt(frames), 0));
  if (sum(usual) < LEAST_MULTIPLE * usual.length) return {};
  // A cell's power is exponential about its level, so its mean square is twice the level's.
  const swing = multiples(meanSquare, 2).map((square, bin) =>
    usual[bin] > 0 ? (Math.sqrt(Math.max(square / 2 - 2 * level[bin] + 1, 0)) * usual[bin]) / (level[bin] - 1) : 0,
  );
  const [before, after] = edges.map((stretch, side) => {
    const power = edgePower(stretch, side === 0, transform);
    return power && multiples(power).map((multiple, bin) => Math.min(multiple - 1, MOST_OVER_SWING * swing[bin]));
  });
  const passing = packPassing({ usual, swing, before: before ?? usual, after: after ?? usual });
  return { passing, hasLead: before !== undefined };
}

/** Sounds that take no notice of the calls lead up to them at about their usual level. Below this share, they count for less. */
const HEEDLESS = 0.3;
/** One loud lead counts as at most this many times the usual. */
const LOUDEST_LEAD = 4;
/** A recording is judged by its own calls, and by the whole collection as if that were this many more. */
const COLLECTION_CALLS = 3;
const POOLED_BINS = 2;

type Seen = Background & SeenPassing & { readonly call: Pick<Call, 'recording'> };

/** For each bin, the passing sounds that lead up to some calls and those usual around them, each call counting up to 1. */
function tally(cuts: readonly Seen[], band: BinSpan): { leads: Float32Array; usuals: Float32Array } {
  const [leads, usuals] = [new Float32Array(band.bins), new Float32Array(band.bins)];
  for (const { passing, hasLead } of cuts) {
    if (!passing || !hasLead) continue;
    const { usual, before } = unpackPassing(passing, band);
    for (let bin = 0; bin < band.bins; bin++) {
      leads[bin] += Math.min(before[bin], LOUDEST_LEAD * usual[bin]) / (1 + usual[bin]);
      usuals[bin] += usual[bin] / (1 + usual[bin]);
    }
  }
  return { leads: smoothed(leads, POOLED_BINS), usuals: smoothed(usuals, POOLED_BINS) };
}

function scaledPassing(passing: Uint8Array, hasLead: boolean | undefined, shares: Float32Array): Uint8Array {
  const multiples = unpackPassing(passing, { firstBin: 0, bins: shares.length });
  const { usual, swing, before, after } = multiples;
  for (const values of hasLead ? [usual, swing, after] : [usual, swing, before, after])
    for (let bin = 0; bin < shares.length; bin++) values[bin] *= shares[bin];
  return packPassing(multiples);
}

/**
 * The margins also hold the bird's own unmarked notes, and each call's echo. Neither lies over a call's start, as another
 * animal's sound often does. So in each bin, passing sounds count only as far as they are seen to lead up to calls.
 */
export function withoutOwnSounds<Cut extends Seen>(cuts: readonly Cut[]): Cut[] {
  const band = { firstBin: 0, bins: cuts[0]?.noise.length ?? 0 };
  const disturbed = cuts.filter(({ passing }) => passing);
  if (disturbed.length === 0) return [...cuts];
  const all = tally(disturbed, band);
  const overall = all.leads.map((lead, bin) => (all.usuals[bin] > 0 ? lead / all.usuals[bin] : 0));
  const scaled = new Map<Cut, Uint8Array | undefined>();
  for (const group of groupBy(disturbed, ({ call }) => call.recording).values()) {
    const { leads, usuals } = tally(group, band);
    const shares = leads.map((lead, bin) => {
      const leading = (lead + COLLECTION_CALLS * overall[bin]) / (usuals[bin] + COLLECTION_CALLS);
      return Math.min((leading / HEEDLESS) ** 2, 1);
    });
    for (const cut of group) scaled.set(cut, cut.passing && scaledPassing(cut.passing, cut.hasLead, shares));
  }
  return cuts.map((cut) => (scaled.has(cut) ? { ...cut, passing: scaled.get(cut) } : cut));
}
