import type { Neighbours } from '../numerics/neighbours.js';

/** An undirected, weighted graph. Point `i`'s edges are `starts[i] … starts[i + 1]`, and each is held at both ends. */
export interface Graph {
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  readonly weights: Float64Array;
}

/** Joins each point to its first `k` neighbours. A pair who both choose each other get twice the weight. */
export function neighbourGraph(
  neighbours: Neighbours,
  k: number,
  weigh: (from: number, to: number, distance: number) => number,
): Graph {
  const count = neighbours.indices.length / neighbours.k;
  const starts = new Uint32Array(count + 1);
  for (let i = 0; i < count; i++) for (let j = 0; j < k; j++) starts[neighbours.indices[i * neighbours.k + j] + 1]++;
  for (let i = 0; i < count; i++) starts[i + 1] += starts[i] + k;
  const next = starts.slice();
  const [ends, weights] = [new Uint32Array(2 * count * k), new Float64Array(2 * count * k)];
  for (let i = 0; i < count; i++)
    for (let at = i * neighbours.k; at < i * neighbours.k + k; at++) {
      const other = neighbours.indices[at];
      weights[next[i]] = weights[next[other]] = weigh(i, other, neighbours.distances[at]);
      ends[next[i]++] = other;
      ends[next[other]++] = i;
    }
  return { starts, ends, weights };
}

export function degrees({ starts, weights }: Graph): Float64Array {
  const totals = new Float64Array(starts.length - 1);
  for (let i = 0; i < totals.length; i++) for (let at = starts[i]; at < starts[i + 1]; at++) totals[i] += weights[at];
  return totals;
}

/** Multiplies each edge's weight by the factors of both its ends. */
export function rescaled({ starts, ends, weights }: Graph, factors: Float64Array): Graph {
  const scaled = new Float64Array(weights.length);
  for (let i = 0; i < factors.length; i++)
    for (let at = starts[i]; at < starts[i + 1]; at++) scaled[at] = weights[at] * factors[i] * factors[ends[at]];
  return { starts, ends, weights: scaled };
}

/** The edges among `members`, renumbered in their order. Each gets a faint loop, so that none is without an edge. */
export function subgraph({ starts, ends, weights }: Graph, members: readonly number[]): Graph {
  const place = new Int32Array(starts.length).fill(-1);
  members.forEach((member, i) => (place[member] = i));
  const room = members.reduce((total, member) => total + starts[member + 1] - starts[member] + 1, 0);
  const kept = {
    starts: new Uint32Array(members.length + 1),
    ends: new Uint32Array(room),
    weights: new Float64Array(room),
  };
  let filled = 0;
  members.forEach((member, i) => {
    kept.ends[filled] = i;
    kept.weights[filled++] = 1e-3;
    for (let at = starts[member]; at < starts[member + 1]; at++) {
      if (place[ends[at]] < 0) continue;
      kept.ends[filled] = place[ends[at]];
      kept.weights[filled++] = weights[at];
    }
    kept.starts[i + 1] = filled;
  });
  return kept;
}
