// Average linkage, in which a join can be refused. The nearest two clusters are tried first, and two that were
// refused are tried again once either has grown.
import { squaredDistances } from '../../numerics/dense.js';
import type { Matrix } from '../../numerics/matrix.js';
import { nearestAmong } from '../../numerics/nearest.js';
import { belongTogether, farthestJoined, NEIGHBOURS, type Cluster } from './belonging.js';

/** The points of each type, for those with two or more. `recordings` numbers each point's recording. */
export function joinIntoTypes(points: Matrix, recordings: readonly number[]): number[][] {
  const count = points.rows;
  const all = Array.from({ length: count }, (_, point) => point);
  // A cluster is known by its first member. A refused pair has its mean squared distance negated.
  const squares = squaredDistances(points, points).data;
  const clusterOf = all.map((point): Cluster => ({
    members: [point],
    squares: 0,
    recordings: new Set([recordings[point]]),
  }));
  const around = { nearest: nearestAmong(points, all, all, NEIGHBOURS), clusterOf };
  const open = [...all];
  const limits = new Float64Array(count).fill(farthestJoined(1) ** 2);
  const [partners, costs] = [new Int32Array(count), new Float64Array(count)];
  const offer = (a: number, b: number): void => {
    const cost = squares[a * count + b];
    if (cost < costs[a] && cost >= 0 && a !== b && cost < Math.max(limits[a], limits[b]))
      [partners[a], costs[a]] = [b, cost];
  };
  const findPartner = (a: number): void => {
    costs[a] = Infinity;
    for (const b of open) offer(a, b);
  };
  const join = (a: number, b: number): void => {
    const [first, second] = [clusterOf[a], clusterOf[b]];
    const [p, q] = [first.members.length, second.members.length];
    const joined = {
      members: [...first.members, ...second.members],
      squares: first.squares + second.squares + p * q * squares[a * count + b],
      recordings: new Set([...first.recordings, ...second.recordings]),
    };
    for (const member of joined.members) clusterOf[member] = joined;
    open.splice(open.indexOf(b), 1);
    limits[a] = farthestJoined(p + q) ** 2;
    for (const other of open)
      squares[a * count + other] = squares[other * count + a] =
        (p * Math.abs(squares[a * count + other]) + q * Math.abs(squares[b * count + other])) / (p + q);
    for (const other of open)
      if (other === a || partners[other] === a || partners[other] === b) findPartner(other);
      else offer(other, a);
  };

  all.forEach(findPartner);
  for (;;) {
    const a = open.reduce((best, other) => (costs[other] < costs[best] ? other : best));
    if (costs[a] === Infinity) break;
    const b = partners[a];
    if (belongTogether(clusterOf[a], clusterOf[b], Math.sqrt(costs[a]), around)) join(a, b);
    else {
      squares[a * count + b] = squares[b * count + a] = -costs[a] - Number.MIN_VALUE;
      [a, b].forEach(findPartner);
    }
  }
  return open.map((first) => clusterOf[first].members.toSorted((x, y) => x - y)).filter(({ length }) => length > 1);
}
