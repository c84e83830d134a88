// Sets of calls, as points.
import { ranges } from '../../core/tasks.js';
import { squaredDistances } from '../../numerics/dense.js';
import { row, selectRows, type Matrix } from '../../numerics/matrix.js';
import { selectSmallest, sortByKeys } from '../../numerics/sorting.js';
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

export interface Nearest {
  readonly calls: number[];
  readonly distances: number[];
}

/** For each of some calls, the nearest `count` among some others, nearest first. A call is not its own neighbour. */
export function nearestAmong(
  points: Matrix,
  calls: readonly number[],
  among: readonly number[],
  count: number,
): Nearest[] {
  const others = selectRows(points, among);
  const wanted = Math.min(count + 1, among.length);
  const [keys, items] = [new Float64Array(among.length), new Uint32Array(among.length)];
  const all = Uint32Array.from(among);
  return ranges(calls.length, 256).flatMap(({ start, end }) => {
    const block = calls.slice(start, end);
    const squared = squaredDistances(selectRows(points, block), others);
    return block.map((call, i) => {
      keys.set(row(squared, i));
      items.set(all);
      selectSmallest(keys, items, 0, keys.length, wanted);
      sortByKeys(keys, items, 0, wanted);
      const kept = Array.from({ length: wanted }, (_, rank) => rank)
        .filter((rank) => items[rank] !== call)
        .slice(0, count);
      return {
        calls: kept.map((rank) => items[rank]),
        distances: kept.map((rank) => Math.sqrt(Math.max(keys[rank], 0))),
      };
    });
  });
}
