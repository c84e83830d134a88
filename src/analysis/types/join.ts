// Joins small clusters into types. Two are one type if calls lie between them, or if they hardly differ.
import { distance } from '../../numerics/floats.js';
import type { Matrix } from '../../numerics/matrix.js';
import { clamp, mean } from '../../numerics/summary.js';
import { centroidOf, membersBy, scatterOf, type Nearest } from './clusters.js';

/** The most neighbours of a call that count. */
export const NEIGHBOURS = 60;
/** Only clusters that have each other among so many neighbours are tried. */
const ADJACENT = 20;
/**
 * Clusters whose calls lie closer than `alike` are joined with nothing between them. Past that, the mixing that it
 * takes rises at `slope`, up to `most`. Where an even spread of calls is cut in two, the mixing is 0.125 or more.
 */
const NEEDED = { alike: 0.3, slope: 0.3, most: 0.08 };
/** Two are also joined if their closest calls lie within this share of the distance between them: a chain leads across. */
const BRIDGE = { share: 0.5, pairs: 3, weight: 0.05 };

/** A stray call has nearest neighbours too. They count only within this distance, or so many times their own spacing. */
const RELATED = { distance: 0.9, spacings: 1.5 };
/** Up to this distance, a small cluster belongs to a large one whose own calls lie nearly as far apart. */
const WITHIN = { distance: 0.55, share: 0.9 };

interface Cluster {
  readonly members: readonly number[];
  readonly centroid: Float64Array;
  readonly scatter: number;
}

/** `leaves` numbers each point's small cluster. The result numbers its type, with gaps. */
export function joinLeaves(points: Matrix, leaves: readonly number[], nearest: readonly Nearest[]): number[] {
  const numbers = [...leaves];
  const clusterOf = (members: readonly number[]): Cluster => {
    const centroid = centroidOf(points, members);
    return { members, centroid, scatter: scatterOf(points, members, centroid) };
  };
  const clusters = membersBy(leaves).map(clusterOf);

  const reachOf = (point: number): number => Math.max(RELATED.distance, RELATED.spacings * nearest[point].distances[1]);
  /** Among the `reach` calls at one cluster's border, the share of their `reach` neighbours that lie in the other. */
  const mixing = (own: number, other: number, reach: number): number => {
    const shares = clusters[own].members.map((member) => {
      const { calls, distances } = nearest[member];
      let [inside, across] = [0, 0];
      for (let rank = 0; rank < Math.min(reach, calls.length); rank++)
        if (numbers[calls[rank]] === own) inside++;
        else if (numbers[calls[rank]] === other && distances[rank] < reachOf(calls[rank])) across++;
      return across / Math.max(inside + across, 1);
    });
    return mean(Float64Array.from(shares).sort().subarray(-reach));
  };
  const gap = (own: number, other: number): number => {
    const across = clusters[own].members.flatMap((member) =>
      nearest[member].distances
        .filter((_, rank) => numbers[nearest[member].calls[rank]] === other)
        .slice(0, BRIDGE.pairs),
    );
    return across.length < BRIDGE.pairs ? Infinity : mean(Float64Array.from(across).sort().subarray(0, BRIDGE.pairs));
  };
  const surplus = (a: number, b: number): number => {
    const [first, second] = [clusters[a], clusters[b]];
    // A gap counts in proportion to the clusters, so that neither more calls nor a stray one changes the answer.
    const reach = clamp(Math.floor(0.75 * Math.min(first.members.length, second.members.length)), 3, NEIGHBOURS);
    const apart = Math.sqrt(distance(first.centroid, second.centroid) ** 2 + first.scatter + second.scatter);
    const larger = first.members.length < second.members.length ? second : first;
    const alike = clamp(Math.sqrt(2 * larger.scatter) / WITHIN.share, NEEDED.alike, WITHIN.distance);
    const needed = Math.min(NEEDED.most, NEEDED.slope * (apart - alike));
    const bridged =
      BRIDGE.share * Math.min(apart, 1) - (first.members.length < second.members.length ? gap(a, b) : gap(b, a));
    return Math.max((mixing(a, b, reach) + mixing(b, a, reach)) / 2 - needed, BRIDGE.weight * bridged);
  };

  const links = clusters.map(() => new Map<number, number>());
  const link = (a: number, b: number): void => {
    if (a === b || links[a].has(b)) return;
    const value = surplus(a, b);
    links[a].set(b, value);
    links[b].set(a, value);
  };
  numbers.forEach(
    (own, point) => own >= 0 && nearest[point].calls.slice(0, ADJACENT).forEach((other) => link(own, numbers[other])),
  );
  for (;;) {
    let best = { a: -1, b: -1, value: 0 };
    links.forEach((others, a) => others.forEach((value, b) => value > best.value && (best = { a, b, value })));
    const { a, b } = best;
    if (a < 0) return numbers;
    for (const member of clusters[b].members) numbers[member] = a;
    clusters[a] = clusterOf([...clusters[a].members, ...clusters[b].members]);
    const adjacent = [...links[a].keys(), ...links[b].keys()];
    for (const other of adjacent) for (const gone of [a, b]) links[other].delete(gone);
    for (const gone of [a, b]) links[gone].clear();
    for (const other of adjacent) if (other !== b) link(a, other);
  }
}
