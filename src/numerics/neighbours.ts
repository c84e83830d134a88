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
