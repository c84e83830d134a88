// Calls as the rows of a matrix.
import { distance } from '../../numerics/floats.js';
import { row, type Matrix } from '../../numerics/matrix.js';
import type { Blend } from '../analysis.js';

export function weightedRow(matrix: Matrix, { calls, weights }: Pick<Blend, 'calls' | 'weights'>): number[] {
  return Array.from({ length: matrix.columns }, (_, column) =>
    calls.reduce((total, call, i) => total + weights[i] * matrix.data[call * matrix.columns + column], 0),
  );
}

/** The rows nearest a point, nearest first. Only as many columns count as the point has. */
export function nearestRows(
  matrix: Matrix,
  point: ArrayLike<number>,
  count: number,
  among?: readonly number[],
): number[] {
  const best: { index: number; away: number }[] = [];
  for (let i = 0; i < (among?.length ?? matrix.rows); i++) {
    const index = among?.[i] ?? i;
    const away = distance(point, row(matrix, index));
    if (best.length === count && away >= best[count - 1].away) continue;
    best.splice(best.findLastIndex((other) => other.away <= away) + 1, 0, { index, away });
    best.length = Math.min(best.length, count);
  }
  return best.map(({ index }) => index);
}
