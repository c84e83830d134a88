// How many parts there are. A narrow place in the graph is not enough, since a long curve is narrow everywhere.
// Two pieces are separate only if they are bound far more weakly than the two halves of either.
import { defineTask } from '../core/tasks.js';
import { dot } from '../numerics/floats.js';
import { row, type Matrix } from '../numerics/matrix.js';
import type { Neighbours } from '../numerics/neighbours.js';
import { rankOrder } from '../numerics/sorting.js';
import { median } from '../numerics/summary.js';
import { squaredDistance } from './geometry.js';

/** A join is compared with cuts through this many of the points next to it. */
const WITNESSES = 64;
/** Pieces bound more weakly than this are separate. A join like any other place has a binding of about 1. */
const LEAST_BINDING = 0.15;
/** A piece no larger than this has too few neighbours of its own for their count to be evidence. */
const CLUMP = 12;

/** The members of two pieces, each list starting where they come closest. */
type Sides = readonly (readonly number[])[];

/** The shortest edge between two pieces. */
interface Bridge {
  readonly from: number;
  readonly to: number;
  readonly length: number;
  /** Forgotten when a piece grows. */
  binding?: number;
}

function sortedBy(members: readonly number[], key: (member: number) => number): number[] {
  return Array.from(rankOrder(members.map(key)), (i) => members[i]);
}

function around({ k, indices }: Neighbours, point: number, depth: number): Uint32Array {
  return indices.subarray(point * k, point * k + depth);
}

/** The pairs, one from each side, who are both among each other's first `depth` neighbours. */
function mutualPairs([own, other]: Sides, neighbours: Neighbours, depth: number): number {
  const others = new Set(other);
  let pairs = 0;
  for (const member of own)
    for (const near of around(neighbours, member, depth))
      if (others.has(near) && around(neighbours, near, depth).includes(member)) pairs++;
  return pairs;
}

/** The mutual neighbours across the join, as a share of those across a parallel cut through either side. */
function mutualBinding(whole: Sides, points: Matrix, neighbours: Neighbours): number {
  const sides = whole.map((side) => side.slice(0, WITNESSES));
  const depth = Math.min(neighbours.k, sides[0].length - 1, sides[1].length - 1);
  const axis = new Float64Array(points.columns);
  sides.forEach((side, which) => {
    for (const member of side)
      row(points, member).forEach((value, i) => (axis[i] += ((which ? 1 : -1) * value) / side.length));
  });
  const within = sides.map((side) => {
    const order = sortedBy(side, (member) => dot(row(points, member), axis));
    return mutualPairs([order.slice(0, order.length >> 1), order.slice(order.length >> 1)], neighbours, depth);
  });
  return (
    mutualPairs(
      whole.toSorted((a, b) => a.length - b.length),
      neighbours,
      depth,
    ) /
    (Math.min(...within) + 1)
  );
}

/** Whether chance could have left `own` cut off, as a small clump, or as the sparse end of a curve or a surface. */
function isCutOffByChance(
  own: readonly number[],
  other: readonly number[],
  length: number,
  neighbours: Neighbours,
): boolean {
  const depth = Math.min(neighbours.k, CLUMP);
  const edge = own.slice(0, 8);
  const reach = (rank: number): number =>
    median(edge.map((point) => neighbours.distances[point * neighbours.k + rank - 1]));
  const spacing = reach(Math.ceil(depth / 4));
  // In many dimensions the distance to a neighbour hardly grows with its rank, and chance leaves only narrow gaps.
  const fewDimensions = reach(depth) > 1.7 * spacing;
  if (own.length <= CLUMP) return length < (fewDimensions ? 8 : 1.5) * spacing;
  // A sparse end finds its neighbours in the dense side, although the dense side does not look back.
  const links = edge.flatMap((point) => [...around(neighbours, point, depth)].filter((near) => other.includes(near)));
  return fewDimensions && links.length >= 4;
}

function measureBinding(sides: Sides, length: number, points: Matrix, neighbours: Neighbours): number {
  const byChance = sides.some((side, which) => isCutOffByChance(side, sides[1 - which], length, neighbours));
  return Math.max(mutualBinding(sides, points, neighbours), byChance ? LEAST_BINDING : 0);
}

/** Joins the most strongly bound pair of pieces, again and again. */
function joinPieces(points: Matrix, neighbours: Neighbours, pieces: Sides): number[][] {
  const groups = pieces.map((piece) => [...piece]);
  const groupOf = new Uint32Array(points.rows);
  groups.forEach((members, group) => members.forEach((member) => (groupOf[member] = group)));
  const side = (end: number): number[] =>
    sortedBy(groups[groupOf[end]], (member) => squaredDistance(points, member, points, end));
  const bridges = new Map<number, Bridge>();
  const offer = (from: number, to: number, length: number): void => {
    if (groupOf[from] === groupOf[to]) return;
    const key = Math.min(groupOf[from], groupOf[to]) * groups.length + Math.max(groupOf[from], groupOf[to]);
    const known = bridges.get(key);
    if (known && known.length <= length) known.binding = undefined;
    else bridges.set(key, { from, to, length });
  };
  neighbours.indices.forEach((to, at) => offer(Math.floor(at / neighbours.k), to, neighbours.distances[at]));
  for (;;) {
    let [strongest, most]: [Bridge | undefined, number] = [undefined, LEAST_BINDING];
    for (const bridge of bridges.values()) {
      bridge.binding ??= measureBinding([side(bridge.from), side(bridge.to)], bridge.length, points, neighbours);
      if (bridge.binding >= most) [strongest, most] = [bridge, bridge.binding];
    }
    if (!strongest) return groups.filter((members) => members.length > 0);
    const [kept, gone] = [groupOf[strongest.from], groupOf[strongest.to]].sort(
      (a, b) => groups[b].length - groups[a].length,
    );
    // A large piece already fills its side with witnesses, so growing does not change its other bindings.
    const stale = groups[kept].length < 2 * WITNESSES ? [kept, gone] : [gone];
    const moved = [...bridges].filter(
      ([, { from, to }]) => stale.includes(groupOf[from]) || stale.includes(groupOf[to]),
    );
    for (const member of groups[gone].splice(0)) groups[(groupOf[member] = kept)].push(member);
    for (const [key] of moved) bridges.delete(key);
    for (const [, { from, to, length }] of moved) offer(from, to, length);
  }
}

/** The members of each part, largest part first. */
export const partsTask = defineTask(
  'manifold/parts',
  ({ points, neighbours, pieces }: { points: Matrix; neighbours: Neighbours; pieces: Sides }): number[][] =>
    joinPieces(points, neighbours, pieces)
      .map((members) => members.sort((a, b) => a - b))
      .sort((a, b) => b.length - a.length || a[0] - b[0]),
);
