import type { Context } from '../../core/tasks.js';
import type { ManifoldFit } from '../../manifold/types.js';
import { distance } from '../../numerics/floats.js';
import { fromRows, row, selectRows, type Matrix } from '../../numerics/matrix.js';
import { closeNeighbours } from '../../numerics/neighbours.js';
import { sum } from '../../numerics/summary.js';
import type { FittedModel } from '../analysis.js';
import { nearestRows, weightedRow } from '../common/rows.js';

const NEIGHBOURS = 24;
/** A call's place is the guide, but what sets it apart from that place counts this much too. */
const OWN_DETAIL = 0.5;

/**
 * Each call's nearest calls in its own part. An outlier has neighbours, but is no one's. A clip with nothing audible
 * in it has none, so that it can never be drawn towards a bird.
 */
export async function neighbourhoods(
  points: Matrix,
  { denoised, part, parts, outliers }: ManifoldFit,
  audible: readonly boolean[],
  context: Context,
): Promise<number[][]> {
  const guide = { ...points, data: denoised.data.map((value, i) => value + OWN_DETAIL * (points.data[i] - value)) };
  const neighbours = audible.map((): number[] => []);
  for (const index of parts.keys()) {
    const members = [...audible.keys()].filter((call) => audible[call] && part[call] === index);
    const trusted = members.filter((call) => !outliers[call]);
    if (trusted.length > 1) {
      const { k, indices } = await closeNeighbours(selectRows(guide, trusted), NEIGHBOURS, context);
      trusted.forEach(
        (call, i) => (neighbours[call] = Array.from(indices.subarray(i * k, (i + 1) * k), (j) => trusted[j])),
      );
    }
    for (const call of members.filter((member) => outliers[member]))
      neighbours[call] = nearestRows(guide, row(guide, call), NEIGHBOURS, trusted);
  }
  return neighbours;
}

/** Extends coordinates of the calls to their places on the manifold, by inverse-distance weights. */
export function carriedToPlaces(
  coordinates: Matrix,
  { points, places, neighbours }: Pick<FittedModel, 'points' | 'places' | 'neighbours'>,
): Matrix {
  return fromRows(
    neighbours.map((others, call) => {
      const calls = [call, ...others];
      const closeness = calls.map((other) => (distance(row(places, call), row(points, other)) + 1e-9) ** -4);
      return weightedRow(coordinates, { calls, weights: closeness.map((value) => value / sum(closeness)) });
    }),
  );
}
