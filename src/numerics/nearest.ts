// The exact search of some rows for those nearest a few points. neighbours.ts finds every row's own neighbours.
import { ranges } from '../core/tasks.js';
import { getRows } from './blocks.js';
import { squaredDistances } from './dense.js';
import { fromRows, row, selectRows, type Matrix } from './matrix.js';
import { selectSmallest, sortByKeys } from './sorting.js';

/** Nearest first. */
export interface Nearest {
  readonly rows: number[];
  readonly distances: number[];
}

/** The distances of so many points to every row are held at once. */
const POINTS_AT_ONCE = 256;

function nearestTo(points: Matrix, matrix: Matrix, among: readonly number[], count: number): Nearest[] {
  const [others, wanted] = [selectRows(matrix, among), Math.min(count, among.length)];
  const [keys, items, all] = [new Float64Array(among.length), new Uint32Array(among.length), Uint32Array.from(among)];
  return ranges(points.rows, POINTS_AT_ONCE).flatMap(({ start, end }) => {
    const squared = squaredDistances(getRows(points, start, end - start), others);
    return Array.from({ length: squared.rows }, (_, i) => {
      keys.set(row(squared, i));
      items.set(all);
      selectSmallest(keys, items, 0, keys.length, wanted);
      sortByKeys(keys, items, 0, wanted);
      return { rows: [...items.subarray(0, wanted)], distances: Array.from(keys.subarray(0, wanted), Math.sqrt) };
    });
  });
}

/** For each of some rows, the nearest `count` among some others. A row is not its own neighbour. */
export function nearestAmong(
  matrix: Matrix,
  some: readonly number[],
  among: readonly number[],
  count: number,
): Nearest[] {
  return nearestTo(selectRows(matrix, some), matrix, among, count + 1).map(({ rows, distances }, i) => {
    const isOther = (_: number, rank: number): boolean => rows[rank] !== some[i];
    return { rows: rows.filter(isOther).slice(0, count), distances: distances.filter(isOther).slice(0, count) };
  });
}

/** The rows nearest one point. Only as many columns count as the point has. */
export function nearestRows(
  matrix: Matrix,
  point: ArrayLike<number>,
  count: number,
  among: readonly number[] = Array.from({ length: matrix.rows }, (_, index) => index),
): number[] {
  const leading = fromRows(among.map((index) => row(matrix, index).subarray(0, point.length)));
  return nearestTo(fromRows([point]), leading, [...among.keys()], count)[0].rows.map((place) => among[place]);
}
