// Spectral clustering by repeated bisection (Shi and Malik, 2000). It cuts wherever the graph is narrow, which gives
// more pieces than there are parts: parts.ts joins them again.
import { defineTask } from '../core/tasks.js';
import { row } from '../numerics/matrix.js';
import type { Neighbours } from '../numerics/neighbours.js';
import { rankOrder } from '../numerics/sorting.js';
import { clamp, sum } from '../numerics/summary.js';
import { degrees, neighbourGraph, subgraph, type Graph } from './graph.js';
import { walkModes } from './spectrum.js';

export const SMALLEST_PART = 5;
/** A cut is made if at most this share of the smaller side's edge weight crosses it. */
const MOST_CONDUCTANCE = 0.1;

interface Cut {
  readonly conductance: number;
  readonly order: readonly number[];
  readonly size: number;
}

/** An edge weighs by the neighbours that its ends share, so that a stray point between two parts binds them weakly. */
function sharedNeighbourGraph(neighbours: Neighbours, count: number): Graph {
  const k = Math.min(neighbours.k, clamp(Math.round(count / 8), 4, 10));
  const { indices } = neighbours;
  const markedBy = new Int32Array(count).fill(-1);
  return neighbourGraph(neighbours, k, (from, to) => {
    markedBy[from] = from;
    for (let j = 0; j < k; j++) markedBy[indices[from * neighbours.k + j]] = from;
    let shared = 1;
    for (let j = 0; j < k; j++) if (markedBy[indices[to * neighbours.k + j]] === from) shared++;
    return shared / (2 * k + 2 - shared);
  });
}

/** The narrowest cut at any level of one mode. */
function sweep(graph: Graph, mode: Float64Array): Cut {
  const order = [...rankOrder(mode)];
  const degree = degrees(graph);
  const total = sum(degree);
  const inside = new Uint8Array(mode.length);
  let best = { conductance: Infinity, order, size: 0 };
  for (let size = 1, crossing = 0, volume = 0; size <= order.length - SMALLEST_PART; size++) {
    const point = order[size - 1];
    for (let at = graph.starts[point]; at < graph.starts[point + 1]; at++)
      if (graph.ends[at] !== point) crossing += inside[graph.ends[at]] ? -graph.weights[at] : graph.weights[at];
    inside[point] = 1;
    volume += degree[point];
    // The constant prefers the most even of several clean cuts, which keeps the recursion shallow.
    const conductance = (crossing + 0.01) / Math.min(volume, total - volume);
    if (size >= SMALLEST_PART && conductance < best.conductance) best = { conductance, order, size };
  }
  return best;
}

function bisect(whole: Graph, members: readonly number[]): (readonly number[])[] {
  if (members.length < 2 * SMALLEST_PART) return [members];
  const graph = subgraph(whole, members);
  const { vectors } = walkModes(graph, 2, 2);
  const [first, second] = [sweep(graph, row(vectors, 0)), sweep(graph, row(vectors, 1))];
  const { conductance, order, size } = second.conductance < first.conductance ? second : first;
  if (conductance > MOST_CONDUCTANCE) return [members];
  return [order.slice(0, size), order.slice(size)].flatMap((side) =>
    bisect(
      whole,
      side.map((i) => members[i]),
    ),
  );
}

export const piecesTask = defineTask('manifold/pieces', (neighbours: Neighbours): (readonly number[])[] => {
  const count = neighbours.indices.length / neighbours.k;
  return bisect(
    sharedNeighbourGraph(neighbours, count),
    Array.from({ length: count }, (_, i) => i),
  );
});
