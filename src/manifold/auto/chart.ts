// A chart of the default method. It is placed by the last round's estimates, and regresses the original points.
import { offsetsFrom, scaleRows, squaredLengths, times, transposed, transposeTimes } from '../../numerics/blocks.js';
import { row, type Matrix } from '../../numerics/matrix.js';
import type { Neighbours } from '../../numerics/neighbours.js';
import { scratch, scratchCopy } from '../../numerics/workspace.js';
import { centreRows, evenSample, principalDirections } from '../geometry.js';

/** All that is needed to make any point's chart. In shared memory. */
export interface Atlas {
  readonly dim: number;
  readonly points: Matrix;
  /** Where each point is thought to lie on the manifold, judged without its own noise. */
  readonly estimates: Matrix;
  /** Among the estimates. */
  readonly neighbours: Neighbours;
  /** 0 for a suspected outlier, which steers no chart, and otherwise 1. */
  readonly trust: Float64Array;
  /** Radii that the user has fixed. */
  readonly epsilon?: number;
  readonly delta?: number;
}

/** The size of a neighbourhood. */
export interface Span {
  readonly count: number;
  /** The median distance to that many neighbours. */
  readonly radius: number;
}

/** In scratch. */
export interface Chart {
  readonly origin: Float64Array;
  readonly radius: number;
  /** Orthonormal rows spanning the plane. */
  readonly basis: Matrix;
  readonly members: readonly number[];
  /** The square root of each member's weight. */
  readonly roots: Float64Array;
  /** The members' estimates: coordinates in the plane, and squared distances from the origin. */
  readonly tangent: Matrix;
  readonly squaredChords: Float64Array;
}

/** Up to this many rows or columns, a full eigendecomposition is quicker than iterating. */
const SMALL = 12;

/** It follows the density, but only so far: at an edge or in a sparse patch it would reach round to another sheet. */
export function chartRadius({ neighbours: { k, distances }, dim, delta }: Atlas, point: number, span: Span): number {
  const reach = (count: number): number => distances[point * k + Math.min(count, k) - 1] * (1 + 0.5 / count);
  const wanted = delta ?? Math.min(reach(span.count), Math.max(span.radius, reach(Math.ceil(span.count / 2))));
  return Math.max(wanted, reach(dim + 2), 1e-100);
}

/** Subspace iteration, started from a few of the offsets themselves. */
function leadingDirections(offsets: Matrix, count: number): Matrix {
  const block = count + 3;
  if (Math.min(offsets.rows, offsets.columns) <= Math.max(SMALL, block))
    return principalDirections(offsets, count).basis;
  const start = evenSample([...Array(offsets.rows).keys()], block);
  let basis = offsetsFrom(new Float64Array(offsets.columns), offsets, start);
  for (let turn = 0; turn < 3; turn++) {
    const scores = times(offsets, transposed(principalDirections(basis, block).basis));
    basis = transposeTimes(scores, offsets);
  }
  return principalDirections(basis, count).basis;
}

/** With `heldOut`, the point itself has no say in the plane or the regression. */
export function makeChart(atlas: Atlas, point: number, span: Span, heldOut: boolean): Chart {
  const { estimates, neighbours, trust, dim } = atlas;
  const origin = row(estimates, point);
  const radius = chartRadius(atlas, point, span);
  const planeRadius = atlas.epsilon ? chartRadius({ ...atlas, delta: atlas.epsilon }, point, span) : radius;
  const members = heldOut ? [] : [point];
  const first = point * neighbours.k;
  for (let at = first; at < first + neighbours.k && neighbours.distances[at] < Math.max(radius, planeRadius); at++)
    members.push(neighbours.indices[at]);
  const offsets = offsetsFrom(origin, estimates, members);
  const squaredChords = squaredLengths(offsets);
  // In many dimensions even the nearest neighbour is most of the way out, so the weights are measured from it.
  const rootsWithin = (limit: number): Float64Array => {
    const roots = scratch(1, members.length).data;
    const range = limit ** 2 - neighbours.distances[first] ** 2;
    for (let i = 0; i < members.length; i++)
      roots[i] = Math.sqrt(trust[members[i]] * Math.min(1, Math.max(0, limit ** 2 - squaredChords[i]) / range) + 1e-9);
    return roots;
  };
  const roots = rootsWithin(radius);
  const planeRoots = planeRadius === radius ? roots : rootsWithin(planeRadius);
  const spread = scaleRows(
    centreRows(
      scratchCopy(offsets),
      planeRoots.map((root) => root * root),
    ),
    planeRoots,
  );
  const basis = leadingDirections(spread, dim);
  return { origin, radius, basis, members, roots, tangent: times(offsets, transposed(basis)), squaredChords };
}
