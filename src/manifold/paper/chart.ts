import { addProduct, offsetsFrom, squaredLengths, times, transposed } from '../../numerics/blocks.js';
import { row, type Matrix } from '../../numerics/matrix.js';
import { ball, type Balls } from '../../numerics/neighbours.js';
import type { Scratch } from '../../numerics/workspace.js';
import { principalDirections } from '../geometry.js';

export interface Scales {
  readonly dim: number;
  readonly epsilon: number;
  readonly delta: number;
}

/** All that is needed to make any point's chart. The balls reach at least as far as both scales. */
export interface Atlas extends Scales {
  readonly points: Matrix;
  readonly balls: Balls;
}

/** Points as a chart sees them, one in each row. */
export interface Sample {
  /** The paper's w: coordinates in the chart's plane. */
  readonly tangent: Matrix;
  /** The paper's z, kept in the coordinates of the whole space so that no basis of the normal space is needed. */
  readonly normal: Matrix;
}

/** A patch of the manifold as the graph of a function over a plane (Dunson and Wu, section 2.5). In scratch. */
export interface Chart extends Sample {
  readonly origin: Float64Array;
  /** Orthonormal rows spanning the plane: the first d columns of the paper's U. */
  readonly basis: Matrix;
}

/** Overwrites `offsets`. */
export function splitOffsets(offsets: Scratch<Matrix>, basis: Matrix): Sample {
  const tangent = times(offsets, transposed(basis));
  return { tangent, normal: addProduct(offsets, -1, tangent, basis) };
}

/** Both balls are open and include the point itself, as in the computations behind the paper's results. */
export function makeChart({ points, balls, dim, epsilon, delta }: Atlas, point: number): Chart {
  const origin = row(points, point);
  const members = ball(balls, point);
  const all = offsetsFrom(origin, points, members);
  const squared = squaredLengths(all);
  const within = (radius: number): Scratch<Matrix> => {
    const inside: number[] = [];
    for (let i = 0; i < members.length; i++) if (squared[i] < radius * radius) inside.push(members[i]);
    return inside.length === members.length ? all : offsetsFrom(origin, points, inside);
  };
  const { basis } = principalDirections(within(epsilon), dim);
  return { origin, basis, ...splitOffsets(within(delta), basis) };
}
