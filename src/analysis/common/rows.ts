// Calls as the rows of a matrix.
import type { Matrix } from '../../numerics/matrix.js';
import type { Blend } from '../analysis.js';

export function weightedRow(matrix: Matrix, { calls, weights }: Pick<Blend, 'calls' | 'weights'>): number[] {
  const { columns, data } = matrix;
  const totals = new Array<number>(columns).fill(0);
  for (let i = 0; i < calls.length; i++)
    for (let column = 0; column < columns; column++) totals[column] += weights[i] * data[calls[i] * columns + column];
  return totals;
}
