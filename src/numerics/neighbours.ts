import { defineTask, mapTask, ranges, type Context, type Range } from '../core/tasks.js';
import { sharedZeros, type Matrix } from './matrix.js';
import { buildTree, searchLeaf, sharedIndices, type Tree } from './tree.js';

/** Point `i`'s neighbours are at `i·k … (i + 1)·k`, nearest first. A point is not its own neighbour. */
export interface Neighbours {
  /** As asked for, or one fewer than the points if that is less. */
  readonly k: number;
  readonly indices: Uint32Array;
  readonly distances: Float64Array;
}

export const neighboursTask = defineTask(
  'numerics/neighbours',
  ({ tree, leaves, into }: { tree: Tree; leaves: Range; into: Neighbours }): void => {
    for (let leaf = leaves.start; leaf < leaves.end; leaf++)
      for (const { point, indices, squaredDistances } of searchLeaf(tree, leaf, into.k + 1)) {
        const others: number[] = [];
        for (let j = 0; j < indices.length; j++) if (indices[j] !== point) others.push(j);
        others.sort((a, b) => squaredDistances[a] - squaredDistances[b] || indices[a] - indices[b]);
        for (let j = 0; j < into.k; j++) {
          into.indices[point * into.k + j] = indices[others[j]];
          into.distances[point * into.k + j] = Math.sqrt(squaredDistances[others[j]]);
        }
      }
  },
);

/** Each row's `k` nearest other rows, exactly. The result is in shared memory. */
export async function nearestNeighbours(
  points: Matrix,
  k: number,
  context: Context,
  stage?: string,
): Promise<Neighbours> {
  k = Math.max(0, Math.min(k, points.rows - 1));
  const into = { k, indices: sharedIndices(points.rows * k), distances: sharedZeros(points.rows, k).data };
  const tree = buildTree(points);
  const inputs = ranges(tree.leaves.rows, 4).map((leaves) => ({ tree, leaves, into }));
  await mapTask(neighboursTask, inputs, context, stage);
  return into;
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
    for (let leaf = leaves.start; leaf < leaves.end; leaf++)
      for (const { point, indices } of searchLeaf(tree, leaf, into.width, radius)) {
        into.counts[point] = indices.length;
        into.indices.set(indices, point * into.width);
      }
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
