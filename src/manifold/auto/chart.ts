// A chart of the default method. It is placed by the last round's estimates, and regresses the original points.
import {
  getRows,
  offsetsFrom,
  scaleRows,
  squaredLengths,
  times,
  transposed,
  transposeTimes,
} from '../../numerics/blocks.js';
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
  /** Nearest first. */
  readonly members: readonly number[];
  /** The square root of each member's weight. */
  readonly roots: Float64Array;
  /** The members' estimates: coordinates in the plane, and squared distances from the origin. */
  readonly tangent: Matrix;
  readonly squaredChords: Float64Array;
}

/** Up to this many rows or columns, a full eigendecomposition is quicker than iterating. */
const SMALL = 12;
/** In many dimensions the plane is the costly step, and more members than this hardly change it. */
const MOST_FOR_PLANE = 96;

/** It follows the density, but only so far: at an edge or in a sparse patch it would reach round to another sheet. */
function chartRadius({ neighbours: { k, distances }, dim }: Atlas, point: number, span: Span, fixed?: number): number {
  const reach = (count: number): number => distances[point * k + Math.min(count, k) - 1] * (1 + 0.5 / count);
  const wanted = fixed ?? Math.min(reach(span.count), Math.max(span.radius, reach(Math.ceil(span.count / 2))));
  return Math.max(wanted, reach(dim + 2), 1e-100);
}

/** Subspace iteration, started from a few of the offsets themselves. */
function leadingDirections(offsets: Matrix, count: number): Matrix {
  // The kernels work four rows at a time, so the spare directions that round the block up are free.
  const block = 4 * Math.ceil((count + 2) / 4);
  if (Math.min(offsets.rows, offsets.columns) <= Math.max(SMALL, block))
    return principalDirections(offsets, count).basis;
  const start = evenSample([...Array(offsets.rows).keys()], block);
  let basis = offsetsFrom(new Float64Array(offsets.columns), offsets, start);
  for (let turn = 0; turn < 3; turn++)
    basis = transposeTimes(times(offsets, transposed(principalDirections(basis, block).basis)), offsets);
  return principalDirections(basis, count).basis;
}

/** The roots of weights that fall smoothly to nothing at `radius`, for those members that lie within it. */
function rootsWithin(
  radius: number,
  { members, squaredChords }: Pick<Chart, 'members' | 'squaredChords'>,
  atlas: Atlas,
  point: number,
): Float64Array {
  let count = members.length;
  while (squaredChords[count - 1] > radius * radius) count--;
  const roots = scratch(1, count).data;
  // In many dimensions even the nearest neighbour is most of the way out, so the weights are measured from it.
  const range = radius * radius - atlas.neighbours.distances[point * atlas.neighbours.k] ** 2;
  for (let i = 0; i < count; i++)
    roots[i] = Math.sqrt(atlas.trust[members[i]] * Math.min(1, (radius * radius - squaredChords[i]) / range) + 1e-9);
  return roots;
}

/** The weighted principal directions about the weighted mean, which no single point's noise can tilt. */
function fitPlane(offsets: Matrix, roots: Float64Array, dim: number): Matrix {
  const chosen = evenSample([...roots.keys()], offsets.columns > SMALL ? MOST_FOR_PLANE : Infinity);
  const sample =
    chosen.length < roots.length
      ? offsetsFrom(new Float64Array(offsets.columns), offsets, chosen)
      : scratchCopy(getRows(offsets, 0, roots.length));
  const [factors, weights] = [scratch(1, chosen.length).data, scratch(1, chosen.length).data];
  chosen.forEach((member, i) => (weights[i] = (factors[i] = roots[member]) ** 2));
  return leadingDirections(scaleRows(centreRows(sample, weights), factors), dim);
}

/** A smaller chart over the same plane. */
export function narrowChart(chart: Omit<Chart, 'radius' | 'roots'>, atlas: Atlas, point: number, span: Span): Chart {
  const radius = chartRadius(atlas, point, span, atlas.delta);
  const roots = rootsWithin(radius, chart, atlas, point);
  const { origin, basis, members, tangent, squaredChords } = chart;
  return {
    origin,
    basis,
    radius,
    roots,
    squaredChords,
    members: members.slice(0, roots.length),
    tangent: getRows(tangent, 0, roots.length),
  };
}

/** With `heldOut`, the point itself has no say in the plane or the regression. Otherwise it is the first member. */
export function makeChart(atlas: Atlas, point: number, span: Span, heldOut: boolean): Chart {
  const { k, indices, distances } = atlas.neighbours;
  const origin = row(atlas.estimates, point);
  const planeRadius = chartRadius(atlas, point, span, atlas.epsilon ?? atlas.delta);
  const reach = Math.max(planeRadius, chartRadius(atlas, point, span, atlas.delta));
  const members = heldOut ? [] : [point];
  for (let at = point * k; at < (point + 1) * k && distances[at] < reach; at++) members.push(indices[at]);
  const offsets = offsetsFrom(origin, atlas.estimates, members);
  const squaredChords = squaredLengths(offsets);
  const basis = fitPlane(offsets, rootsWithin(planeRadius, { members, squaredChords }, atlas, point), atlas.dim);
  return narrowChart(
    { origin, basis, members, squaredChords, tangent: times(offsets, transposed(basis)) },
    atlas,
    point,
    span,
  );
}
