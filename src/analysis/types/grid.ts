// The band and length that suit some of a collection's calls.
import { clamp, quantile } from '../../numerics/summary.js';
import type { CentredCall, Grid, Overview } from '../analysis.js';
import { gridFor, longestSeconds } from '../common/grid.js';

const FEWEST_BINS = 12;

/** How far the marked call extends from its centre, in seconds. */
const reachOf = ({ call, centreSeconds }: CentredCall): number =>
  Math.max(centreSeconds - call.startSeconds, call.endSeconds - centreSeconds);

/** It lies within the collection's band, and keeps to whatever the user has set. */
export function gridOfCalls(
  { grid, calls, extents, settings }: Pick<Overview, 'grid' | 'calls' | 'extents' | 'settings'>,
  members: readonly number[],
): Grid {
  const [lows, highs] = [0, 1].map((side) => members.map((call) => extents.data[2 * call + side]));
  const [bottom, top] = [grid.firstBin, grid.firstBin + grid.bins];
  const low = settings.lowHz === undefined ? Math.floor(0.8 * quantile(lows, 0.05)) - 1 : bottom;
  const high = settings.highHz === undefined ? Math.ceil(1.15 * quantile(highs, 0.95)) + 2 : top;
  const firstBin = clamp(low, bottom, Math.max(bottom, top - FEWEST_BINS));
  const { sampleRate, windowSamples, fftSize } = grid;
  const band = {
    sampleRate,
    windowSamples,
    fftSize,
    firstBin,
    bins: Math.min(top, Math.max(high, firstBin + FEWEST_BINS)) - firstBin,
  };
  const longest = longestSeconds(band, settings) / 2;
  return gridFor(
    band,
    members.map((call) => Math.min(reachOf(calls[call]), longest)),
    settings,
  );
}
