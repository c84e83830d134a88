// Synthetic calls that stand for a place on an axis, a group or a value of a covariate. `indices` says which of the
// analysis's calls the statistics were about.
import type { Analysis, Overview, Recipe } from '../analysis/analysis.js';
import { nearestRows } from '../analysis/common/rows.js';
import { blendNear } from '../analysis/synthesis/paths.js';
import { centroidOf } from '../analysis/types/clusters.js';
import { quantile } from '../numerics/summary.js';
import { scoresOnAxis } from './axes.js';
import type { ContinuousComparison, GroupComparison } from './types.js';

/** The places along an axis that are shown, as quantiles of the calls on it. */
export const AXIS_QUANTILES = [0.03, 0.25, 0.5, 0.75, 0.97];

/** A blend draws on the calls nearest its place: this share of them, and no fewer than this. */
const NEARBY = { share: 0.1, fewest: 8 };

function nearestTo(target: number, values: readonly (number | null)[], indices: readonly number[]): number[] {
  const known = values.flatMap((value, i) =>
    value === null ? [] : { index: indices[i], away: Math.abs(value - target) },
  );
  known.sort((a, b) => a.away - b.away);
  // Calls as near as the last one are kept too, or the order of the table would choose between them.
  const last = known[Math.min(known.length, Math.max(NEARBY.fewest, Math.round(NEARBY.share * known.length))) - 1];
  return known.filter(({ away }) => away <= last.away).map(({ index }) => index);
}

/** The place at a step along an axis, and the calls around it. */
function placeOnAxis(
  overview: Overview,
  indices: readonly number[],
  axis: number,
  step: number,
): { place: Float64Array; near: number[] } {
  const all = scoresOnAxis(overview.scores, axis);
  const along = indices.map((index) => all[index]);
  const target = quantile(along, AXIS_QUANTILES[step]);
  const near = nearestTo(target, along, indices);
  return { place: centroidOf(overview.scores, near).with(axis, target), near };
}

export function alongAxis(analysis: Analysis, indices: readonly number[], axis: number, step: number): Recipe {
  const { place, near } = placeOnAxis(analysis, indices, axis, step);
  return blendNear(analysis, place, near);
}

/** The real call nearest that place. */
export function realAlongAxis(overview: Overview, indices: readonly number[], axis: number, step: number): number {
  const { place, near } = placeOnAxis(overview, indices, axis, step);
  return nearestRows(overview.scores, place, 1, near)[0];
}

export const callsInGroup = ({ values }: GroupComparison, indices: readonly number[], group: number): number[] =>
  indices.filter((_, i) => values[i] === group);

/** The blend of a group's own calls that comes nearest its centroid. */
export function typicalOf(analysis: Analysis, calls: readonly number[]): Recipe {
  return blendNear(analysis, centroidOf(analysis.scores, calls), calls);
}

/** The blend nearest the regression's position at `at[step]`, of calls recorded near that value. */
export function predictedAt(
  analysis: Analysis,
  indices: readonly number[],
  { at, position, values }: ContinuousComparison,
  step: number,
): Recipe {
  return blendNear(
    analysis,
    position.map(({ mean }) => mean[step]),
    nearestTo(at[step], values, indices),
  );
}
