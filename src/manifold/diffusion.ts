// The diffusion map of Coifman and Lafon (2006), on a sparse graph and with a bandwidth that follows the density.
import { defineTask, type Context } from '../core/tasks.js';
import { zeros, type Matrix } from '../numerics/matrix.js';
import { closeNeighbours, type Neighbours } from '../numerics/neighbours.js';
import { clamp } from '../numerics/summary.js';
import { degrees, neighbourGraph, rescaled } from './graph.js';
import { walkModes } from './spectrum.js';

/** Even a far point keeps this much of each edge. Otherwise it would take a whole coordinate for itself. */
const LEAST_WEIGHT = 0.02;
/** The mode of a separate part never decays. This keeps it within a few times the size of the others. */
const LEAST_RATE = 0.02;

export const diffusionTask = defineTask(
  'manifold/diffusion',
  ({ neighbours, dims }: { neighbours: Neighbours; dims: number }): Matrix => {
    const { k, distances } = neighbours;
    const count = distances.length / k;
    const reach = (point: number): number => distances[point * k + k - 1];
    const kernel = neighbourGraph(neighbours, k, (from, to, distance) =>
      Math.max(LEAST_WEIGHT, distance > 0 ? Math.exp(-(distance / reach(from)) * (distance / reach(to))) : 1),
    );
    const walk = rescaled(
      kernel,
      degrees(kernel).map((density) => 1 / density),
    );
    const { values, vectors } = walkModes(walk, Math.min(dims, count - 1), 8);
    const rates = values.map((value) => Math.max(1 - value, LEAST_RATE * (1 - values[values.length - 1]), 1e-9));
    const coordinates = zeros(count, dims);
    rates.forEach((rate, axis) => {
      // Summing over all diffusion times leaves no time to choose, and gives each mode about the same slope.
      const length = Math.sqrt(rates[0] / rate);
      for (let i = 0; i < count; i++) coordinates.data[i * dims + axis] = length * vectors.data[axis * count + i];
    });
    return coordinates;
  },
);

/** The first `dims` diffusion coordinates of each point. They are free of units, and of order 1. */
export async function diffusionMap(points: Matrix, dims: number, context: Context): Promise<Matrix> {
  if (points.rows < 2) return zeros(points.rows, dims);
  const neighbours = await closeNeighbours(points, clamp(Math.round(1.2 * Math.sqrt(points.rows)), 4, 20), context);
  return context.runner.run(diffusionTask, { neighbours, dims });
}
