// Settles the band: the survey's, narrowed by the table's boxes, then widened to take in any clear call that it misses.
import { indexAtShare } from '../../audio/cells.js';
import type { Call } from '../../collection/collection.js';
import { defineTask, inBatches, mapTask, type Context } from '../../core/tasks.js';
import { median, quantile, sum } from '../../numerics/summary.js';
import type { GridOptions } from '../analysis.js';
import { filterFraming, isLong, type Transform } from '../common/clip.js';
import { bandFor, withinBox, type Band } from '../common/grid.js';
import { certainSpectrum } from '../common/wiener.js';
import type { CutCall } from './cut.js';
import { RUMBLE_BINS, type Survey } from './survey.js';

type Limits = Pick<Survey, 'lowHz' | 'highHz'>;

/** A call is clear if its loud cells hold this many times the background's energy in one frame of the whole range. */
const CLEAR = 10;
/** A long box holds other sounds too, so its loud cells must also average this many times the background in every cell. */
const CLEAR_IF_LONG = 3;
/** A lossy format leaves bins all but empty. None counts as quieter than this share of the middle one, or its artefacts would be calls. */
const QUIETEST_BIN = 0.1;
/** The band is widened for a call with more than the first share outside it, and is said to miss one with the second. */
const OUTSIDE = { widened: 0.15, missed: 0.5 };

/**
 * Each bin's share of a clear call's energy, within its box. Energy counts in multiples of the bin's background, so
 * that a gust of wind weighs little beside a bird.
 */
function sharesOf(cut: CutCall, transform: Transform): Float32Array | undefined {
  const { noise } = cut;
  const byBin = certainSpectrum(cut, transform);
  const { firstBin, bins } = withinBox(
    { ...transform, firstBin: RUMBLE_BINS, bins: noise.length - RUMBLE_BINS },
    cut.call,
  );
  const quietest = 1e-6 * Math.max(...byBin) + QUIETEST_BIN * median(noise) + Number.MIN_VALUE;
  const levels = byBin.map((power, bin) =>
    bin >= firstBin && bin < firstBin + bins ? power / (noise[bin] + quietest) : 0,
  );
  const total = sum(levels);
  const frames = (cut.samples.length * transform.sampleRate) / cut.sampleRate / filterFraming(transform).hopSamples;
  const least = isLong(cut, transform) ? CLEAR_IF_LONG * frames : CLEAR;
  return total > least * noise.length ? new Float32Array(levels.map((level) => level / total)) : undefined;
}

export const sharesTask = defineTask(
  'analysis/shares',
  ({ cuts, transform }: { cuts: CutCall[]; transform: Transform }) => cuts.map((cut) => sharesOf(cut, transform)),
);

/** A selection box can be far larger than its call, so boxes only narrow the band, unless they lie elsewhere altogether. */
function narrowedByBoxes(found: Limits, calls: readonly Call[]): Limits {
  const boxed = calls.filter(({ lowHz, highHz }) => lowHz !== undefined && highHz !== undefined && highHz > lowHz);
  if (boxed.length < 0.9 * calls.length) return found;
  const lowHz =
    0.9 *
    quantile(
      boxed.map((call) => call.lowHz ?? 0),
      0.05,
    );
  const highHz =
    1.1 *
    quantile(
      boxed.map((call) => call.highHz ?? 0),
      0.95,
    );
  const overlaps = lowHz < found.highHz / 1.2 && highHz > 1.2 * found.lowHz;
  return overlaps ? { lowHz: Math.max(found.lowHz, lowHz), highHz: Math.min(found.highHz, highHz) } : { lowHz, highHz };
}

/** `ceilingHz` is the highest frequency that every recording holds. `missed` lists the calls that lie mostly outside. */
export async function chooseBand(
  cuts: readonly CutCall[],
  transform: Transform,
  { found, given, ceilingHz }: { readonly found: Limits; readonly given: GridOptions; readonly ceilingHz: number },
  context: Context,
): Promise<{ band: Band; missed: string[] }> {
  const inputs = inBatches(cuts, 32).map((batch) => ({ cuts: batch, transform }));
  const spectra = (await mapTask(sharesTask, inputs, context)).flat();
  const binHz = transform.sampleRate / transform.fftSize;
  const usual = narrowedByBoxes(
    found,
    cuts.map(({ call }) => call),
  );
  const outside = (shares: Float32Array, low: number, high: number): number =>
    1 - sum(shares.subarray(Math.ceil(low), Math.floor(high) + 1));
  let { lowHz, highHz } = usual;
  for (const shares of spectra) {
    if (!shares || outside(shares, usual.lowHz / binHz, usual.highHz / binHz) <= OUTSIDE.widened) continue;
    lowHz = Math.min(lowHz, binHz * Math.max(0.85 * indexAtShare(shares, 0.02) - 1, 2));
    highHz = Math.max(highHz, binHz * (1.1 * indexAtShare(shares, 0.95) + 1));
  }
  // A limit that is given beyond the calls' other one leaves that one at the end of the range.
  if ((given.lowHz ?? 0) >= highHz) highHz = ceilingHz;
  if ((given.highHz ?? Infinity) <= lowHz) lowHz = 0;
  const band = bandFor(transform, given.lowHz ?? lowHz, given.highHz ?? highHz, ceilingHz);
  const isMissed = (shares: Float32Array | undefined): boolean =>
    shares !== undefined && outside(shares, band.firstBin, band.firstBin + band.bins - 1) > OUTSIDE.missed;
  return { band, missed: cuts.filter((_, i) => isMissed(spectra[i])).map(({ call }) => call.id) };
}
