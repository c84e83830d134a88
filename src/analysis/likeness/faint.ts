// Noise moves a faint note away from every other, its own kind included. So each is drawn towards the notes nearest
// it, by as much as its background could have moved it.
import type { Context } from '../../core/tasks.js';
import { fromRows, row, type Matrix } from '../../numerics/matrix.js';
import { closeNeighbours } from '../../numerics/neighbours.js';
import { sum } from '../../numerics/summary.js';
import { weightedRow } from '../common/rows.js';
import type { Standing } from '../spectrograms/filter-alone.js';

/** Enough to average their own noise away, and few enough to be of one rare type. */
const NEIGHBOURS = 5;
/**
 * The share of the way that a note goes, and the ratio of its energy to the background's at which it goes half as far.
 * This keeps a variable call one type in rain as loud as itself. A stronger pull ran a finch's syllables together there.
 */
const PULL = { most: 0.6, halfAt: 2 };

export async function allowingForNoise(
  points: Matrix,
  standings: readonly Standing[],
  context: Context,
): Promise<Matrix> {
  if (points.columns === 0 || points.rows < 2) return points;
  const { k, indices, distances } = await closeNeighbours(points, NEIGHBOURS, context);
  return fromRows(
    standings.map(({ callEnergy, noiseEnergy }, call) => {
      const calls = [...indices.subarray(call * k, (call + 1) * k)];
      const closeness = calls.map((_, rank) => (distances[call * k + rank] + 1e-9) ** -4);
      const around = weightedRow(points, { calls, weights: closeness.map((value) => value / sum(closeness)) });
      const pull = PULL.most / (1 + callEnergy / (PULL.halfAt * noiseEnergy + 1e-30));
      return row(points, call).map((value, axis) => value + pull * (around[axis] - value));
    }),
  );
}
