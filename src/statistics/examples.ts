// The calls, real or synthetic, that stand for a place on an axis, a group or a value of a covariate. `indices` says which of the
// analysis's calls the statistics were about.
import type { Analysis, Grid, Overview, Recipe } from '../analysis/analysis.js';
import { blendNear } from '../analysis/synthesis/paths.js';
import { centroidOf } from '../analysis/types/clusters.js';
import { groupBy } from '../core/group.js';
import { selectRows } from '../numerics/matrix.js';
import { nearestRows } from '../numerics/nearest.js';
import { quantile } from '../numerics/summary.js';
import { scoresOnAxis } from './axes.js';
import type { Posed } from './design/question.js';
import type { Variable } from './design/variables.js';
import { covariateText } from './format.js';
import { centred, membersOf, squaredNorms } from './inference/grouping.js';
import { picked } from './sample.js';
import type { ContinuousComparison, Examples, GroupComparison } from './types.js';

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

/** Enough to show how a group varies, in one row. A covariate's range is shown in this many parts. */
const [CALLS_SHOWN, PARTS] = [3, 3];
/** About as many as a tile has pixels across. */
const FRAMES_SHOWN = 400;

function partsOf(variable: Variable): Examples[] {
  const { values } = variable;
  if (variable.kind === 'groups')
    return membersOf({ index: Uint32Array.from(values), count: variable.names.length }).map((calls, group) => ({
      name: variable.names[group],
      calls,
    }));
  const inOrder = [...values.keys()].sort((a, b) => values[a] - values[b]);
  return Array.from({ length: PARTS }, (_, part) => {
    const calls = inOrder.slice(...[part, part + 1].map((edge) => Math.round((edge * inOrder.length) / PARTS)));
    const ends = new Set(
      [calls[0], calls[calls.length - 1]].map((call) => covariateText(values[call], variable.scale)),
    );
    return { name: [...ends].join(' to '), calls };
  });
}

/** Each comes from another replicate where it can, so that one bird does not stand for its group. */
export function realExamples({ used, sample, variable, hypothesis }: Posed): Examples[] {
  const { units } = hypothesis.scheme;
  return partsOf(variable).map(({ name, calls }) => {
    const distances = squaredNorms(centred(selectRows(sample.scores, calls)));
    const nearest = picked(
      calls,
      [...calls.keys()].sort((a, b) => distances[a] - distances[b]),
    );
    const firsts = [...groupBy(nearest, (call) => units.index[call]).values()].map(([first]) => first);
    return { name, calls: picked(used, [...new Set([...firsts, ...nearest])].slice(0, CALLS_SHOWN)) };
  });
}

/** A song's grid has few frames, which show none of its notes. This spans the same, with enough to look at. */
export function gridToShow(grid: Grid): Grid {
  const hopSamples = Math.min(
    grid.hopSamples,
    Math.max(grid.windowSamples >> 2, Math.ceil((grid.frames * grid.hopSamples) / FRAMES_SHOWN)),
  );
  return { ...grid, hopSamples, frames: Math.round((grid.frames * grid.hopSamples) / hopSamples) };
}
