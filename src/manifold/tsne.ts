// A map in which each point lies among its nearest neighbours: t-SNE (van der Maaten and Hinton, 2008).
import { defineTask, type Context } from '../core/tasks.js';
import { zeros, type Matrix } from '../numerics/matrix.js';
import { closeNeighbours, type Neighbours } from '../numerics/neighbours.js';
import { createRandom } from '../numerics/random.js';
import { clamp } from '../numerics/summary.js';
import { Repulsion } from './repulsion.js';

/** About how many neighbours each point heeds. Few points heed few, or clusters of five would run together. */
const perplexityFor = (count: number): number => clamp(count / 12, 3, 15);

/** Strong attraction first gathers the clusters, which then settle. */
const PHASES = [
  { steps: 80, exaggeration: 8, momentum: 0.5 },
  { steps: 270, exaggeration: 1, momentum: 0.8 },
];
const START_SPREAD = 1e-2;

/** Each point's weights on its neighbours. They add up to 1, and have the perplexity asked for. */
function affinities({ k, distances }: Neighbours, perplexity: number): Float64Array {
  const weights = new Float64Array(distances.length);
  for (let first = 0; first < distances.length; first += k) {
    const excess = distances.slice(first, first + k).map((distance) => distance ** 2 - distances[first] ** 2);
    let [low, high, total] = [-10, 20, 1];
    for (let step = 0; step < 14; step++) {
      const sharpness = Math.exp((low + high) / 2) / (excess[k - 1] || 1);
      let mean = (total = 0);
      for (let j = 0; j < k; j++) {
        total += weights[first + j] = Math.exp(-sharpness * excess[j]);
        mean += weights[first + j] * sharpness * excess[j];
      }
      if (Math.log(total) + mean / total > Math.log(perplexity)) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    for (let j = 0; j < k; j++) weights[first + j] /= total;
  }
  return weights;
}

function attract({ k, indices }: Neighbours, weights: Float64Array, places: Float64Array, pulls: Float64Array): void {
  pulls.fill(0);
  for (let i = 0, edge = 0; i < places.length; i += 2) {
    let [pullX, pullY] = [0, 0];
    for (const last = edge + k; edge < last; edge++) {
      const j = 2 * indices[edge];
      const x = places[i] - places[j];
      const y = places[i + 1] - places[j + 1];
      const strength = weights[edge] / (1 + x * x + y * y);
      pullX += strength * x;
      pullY += strength * y;
      pulls[j] -= strength * x;
      pulls[j + 1] -= strength * y;
    }
    pulls[i] += pullX;
    pulls[i + 1] += pullY;
  }
}

export const tsneTask = defineTask(
  'manifold/tsne',
  ({ neighbours, start }: { neighbours: Neighbours; start: Matrix }): Matrix => {
    const count = start.rows;
    const places = start.data.slice();
    const weights = affinities(neighbours, Math.min(perplexityFor(count), neighbours.k));
    const repulsion = new Repulsion(count);
    const [pulls, pushes, speeds, gains] = [0, 0, 0, 1].map((value) => new Float64Array(2 * count).fill(value));
    for (const { steps, exaggeration, momentum } of PHASES)
      for (let step = 0; step < steps; step++) {
        attract(neighbours, weights, places, pulls);
        const total = repulsion.compute(places, pushes);
        for (let i = 0; i < places.length; i++) {
          // The step is the longest that is stable: the number of points over the exaggeration.
          const slope = pulls[i] / 2 - (count * pushes[i]) / (exaggeration * total);
          gains[i] = slope * speeds[i] < 0 ? gains[i] + 0.2 : Math.max(0.8 * gains[i], 0.01);
          speeds[i] = momentum * speeds[i] - gains[i] * slope;
          places[i] += speeds[i];
        }
      }
    return { ...start, data: places };
  },
);

export const neighboursForMap = (points: Matrix, context: Context): Promise<Neighbours> =>
  closeNeighbours(points, Math.round(3 * perplexityFor(points.rows)), context);

/** Two coordinates for each point. It starts from their first two columns, which are best their principal components. */
export async function neighbourMap(
  points: Matrix,
  seed: number,
  context: Context,
  known?: Neighbours,
): Promise<Matrix> {
  const { rows, columns, data } = points;
  const start = zeros(rows, 2);
  if (rows < 2 || columns === 0) return start;
  let squares = 0;
  for (let i = 0; i < rows; i++) squares += data[i * columns] ** 2;
  const [random, size] = [createRandom(seed), Math.sqrt(squares / rows) || 1];
  for (let i = 0; i < rows; i++)
    for (let axis = 0; axis < 2; axis++)
      start.data[2 * i + axis] =
        START_SPREAD * ((axis < columns ? data[i * columns + axis] / size : 0) + 0.05 * random.normal());
  const neighbours = known ?? (await neighboursForMap(points, context));
  return context.runner.run(tsneTask, { neighbours, start });
}
