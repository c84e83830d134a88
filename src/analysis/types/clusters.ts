// Sets of calls, as points.
import { row, type Matrix } from '../../numerics/matrix.js';
import { addInto } from '../../numerics/summary.js';

export function centroidOf(points: Matrix, members: readonly number[]): Float64Array {
  const total = new Float64Array(points.columns);
  for (const member of members) addInto(total, row(points, member));
  return total.map((value) => value / members.length);
}

/** The items with each number, for the numbers from 0 up. */
export function membersBy(numbers: ArrayLike<number>): number[][] {
  const sets: number[][] = [];
  for (let item = 0; item < numbers.length; item++) if (numbers[item] >= 0) (sets[numbers[item]] ??= []).push(item);
  return Array.from(sets, (members) => members ?? []);
}
