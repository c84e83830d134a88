// The diffusion map of Coifman and Lafon (2006), on a sparse graph and with a bandwidth that follows the density.
import { defineTask, type Context } from '../core/tasks.js';
import { zeros, type Matrix } from '../numerics/matrix.js';
import { nearestNeighbours, type Neighbours } from '../numerics/neighbours.js';
import { clamp } from '../numerics/summary.js';
import { degrees, neighbourGraph, rescaled } from './graph.js';
import { walkModes } from './spectrum.js';

/** Even a far point keeps this much of each edge. Otherwise it would take a whole coordinate for itself. */
const LEAST_WEIGHT = 0.02;

export function diffusionCoordinates(neighbours: Neighbours, count: number, dims: number): Matrix {
  const coordinates = zeros(count, dims);
  const { k, distances } = neighbours;
  if (k === 0) return coordinates;
  const reach = (point: number): number => distances[point * k + k - 1];
  const kernel = neighbourGraph(neighbours, k, (from, to, distance) =>
    Math.max(LEAST_WEIGHT, distance > 0 ? Math.exp(-(distance / reach(from)) * (distance / reach(to))) : 1),
  );
  const { values, vectors } = walkModes(
    rescaled(
      kernel,
      degrees(kernel).map((density) => 1 / density),
    ),
    Math.min(dims, count - 1),
  );
  values.forEach((value, axis) => {
    // Diffusing until the first mode that is not a separate part has fallen to 1/e gives faster modes less room.
    const slowest = values.find((other) => other < 1 - 1e-6) ?? 0;
    const length = Math.exp(-(1 - value) / (1 - slowest) / 4);
    for (let i = 0; i < count; i++) coordinates.data[i * dims + axis] = length * vectors.data[axis * count + i];
  });
  return coordinates;
}

export const diffusionTask = defineTask(
  'manifold/diffusion',
  ({ neighbours, count, dims }: { neighbours: Neighbours; count: number; dims: number }): Matrix =>
    diffusionCoordinates(neighbours, count, dims),
);

/** The first `dims` diffusion coordinates of each point. They are free of units, and of order 1. */
export async function diffusionMap(points: Matrix, dims: number, context: Context): Promise<Matrix> {
  const neighbours = await nearestNeighbours(points, clamp(Math.round(1.5 * Math.sqrt(points.rows)), 4, 20), context);
  return context.runner.run(diffusionTask, { neighbours, count: points.rows, dims });
}
