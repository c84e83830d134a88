import { defineTask, mapTask, ranges, type Context, type Range } from '../core/tasks.js';
import { sharedZeros, type Matrix } from './matrix.js';
import { sortByKeys } from './sorting.js';
import { buildTree, searchLeaf, sharedIndices, type Found, type Search, type Tree } from './tree.js';
import { withScratch } from './workspace.js';

/** Point `i`'s neighbours are at `i·k … (i + 1)·k`, nearest first. A point is not its own neighbour. */
export interface Neighbours {
  /** As asked for, or one fewer than the points if that is less. */
  readonly k: number;
  readonly indices: Uint32Array;
  readonly distances: Float64Array;
}

function searchLeaves(tree: Tree, leaves: Range, search: Search, take: (found: Found) => void): void {
  for (let leaf = leaves.start; leaf < leaves.end; leaf++)
    withScratch(() => searchLeaf(tree, leaf, search).forEach(take));
}

export const neighboursTask = defineTask(
  'numerics/neighbours',
  ({ tree, leaves, candidates, into }: { tree: Tree; leaves: Range; candidates: number; into: Neighbours }): void => {
    searchLeaves(tree, leaves, { most: into.k + 1, candidates }, ({ point, indices, squaredDistances }) => {
      sortByKeys(squaredDistances, indices);
      for (let j = 0, at = point * into.k; at < (point + 1) * into.k; j++) {
        if (indices[j] === point) continue;
        into.indices[at] = indices[j];
        into.distances[at++] = Math.sqrt(squaredDistances[j]);
      }
    });
  },
);

async function findNeighbours(points: Matrix, k: number, candidates: number, context: Context): Promise<Neighbours> {
  k = Math.max(0, Math.min(k, points.rows - 1));
  const into = { k, indices: sharedIndices(points.rows * k), distances: sharedZeros(points.rows, k).data };
  const tree = buildTree(points);
  await mapTask(
    neighboursTask,
    ranges(tree.leaves.rows, 4).map((leaves) => ({ tree, leaves, candidates, into })),
    context,
  );
  return into;
}

/** Each row's `k` nearest other rows, exactly. The result is in shared memory. */
export function nearestNeighbours(points: Matrix, k: number, context: Context): Promise<Neighbours> {
  return findNeighbours(points, k, Infinity, context);
}

/**
 * The same in near-linear time. It is exact for up to about a thousand points, and for any number in a few dimensions.
 * Otherwise some neighbours are stood in for by points a little farther away.
 */
export function closeNeighbours(points: Matrix, k: number, context: Context): Promise<Neighbours> {
  return findNeighbours(points, k, 1280 + 3 * k, context);
}

/** Point `i`'s ball is the first `counts[i]` of `indices[i·width …]`, in no order. */
export interface Balls {
  readonly width: number;
  readonly counts: Uint32Array;
  readonly indices: Uint32Array;
}

export function ball({ width, counts, indices }: Balls, point: number): Uint32Array {
  return indices.subarray(point * width, point * width + counts[point]);
}

export const ballsTask = defineTask(
  'numerics/balls',
  ({ tree, leaves, radius, into }: { tree: Tree; leaves: Range; radius: number; into: Balls }): void => {
    searchLeaves(tree, leaves, { most: into.width, radius }, ({ point, indices }) => {
      into.counts[point] = indices.length;
      into.indices.set(indices, point * into.width);
    });
  },
);

/** The points closer than `radius` to each point, itself included; only the nearest where there are over `most`. */
export async function findBalls(tree: Tree, radius: number, most: number, context: Context): Promise<Balls> {
  const width = Math.min(most, tree.count);
  const into = { width, counts: sharedIndices(tree.count), indices: sharedIndices(tree.count * width) };
  await mapTask(
    ballsTask,
    ranges(tree.leaves.rows, 4).map((leaves) => ({ tree, leaves, radius, into })),
    context,
  );
  return into;
}
