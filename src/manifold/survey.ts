// What comes before any chart: copies, far outliers and separate parts.
import { InputError } from '../core/errors.js';
import type { Context } from '../core/tasks.js';
import type { Matrix } from '../numerics/matrix.js';
import { nearestAmong } from '../numerics/nearest.js';
import { closeNeighbours, type Neighbours } from '../numerics/neighbours.js';
import { createRandom, permutation } from '../numerics/random.js';
import { clamp, median, quantile } from '../numerics/summary.js';
import { shareRows, squaredDistance } from './geometry.js';
import { partsTask } from './parts.js';
import { piecesTask, SMALLEST_PART } from './pieces.js';

const NEIGHBOURS = 20;
/** A point is a far outlier if its fourth neighbour is this many times as far as those of nearly all the rest. */
const FAR = 3;

export interface Survey {
  /** The rows of each part, largest part first. Copies and far outliers are in none. */
  readonly parts: readonly (readonly number[])[];
  /** For each row, the row of a part that stands for it: itself, its first copy, or the nearest to an outlier. */
  readonly standIn: Uint32Array;
  readonly outliers: Uint8Array;
}

/** The survey of points that are taken as they come, in one part. */
export function wholeSurvey(count: number): Survey {
  const rows = Array.from({ length: count }, (_, i) => i);
  return { parts: [rows], standIn: Uint32Array.from(rows), outliers: new Uint8Array(count) };
}

/** A copy predicts its twin perfectly, which would pass for an absence of noise. So each point is fitted once. */
function firstCopies({ rows, columns, data }: Matrix): Uint32Array {
  const compare = (a: number, b: number): number => {
    for (let axis = 0; axis < columns; axis++) {
      const difference = data[a * columns + axis] - data[b * columns + axis];
      if (difference !== 0) return difference;
    }
    return 0;
  };
  const order = Array.from({ length: rows }, (_, i) => i).sort(compare);
  const first = new Uint32Array(rows);
  order.forEach(
    (point, i) => (first[point] = i > 0 && compare(point, order[i - 1]) === 0 ? first[order[i - 1]] : point),
  );
  return first;
}

/** The median distance between two points. */
function typicalDistance(points: Matrix): number {
  const order = permutation(points.rows, createRandom(0));
  return Math.sqrt(
    median(Array.from(order, (point, i) => squaredDistance(points, point, points, order[(i + 1) % points.rows]))),
  );
}

function farOutliers(points: Matrix, { k, distances }: Neighbours): boolean[] {
  const count = points.rows;
  const rank = clamp(Math.floor((count - 1) / 3), 1, SMALLEST_PART - 1);
  const reach = Array.from({ length: count }, (_, i) => distances[i * k + rank - 1]);
  // Among very many points even the fringe of the noise is sparse by comparison, so the whole shape's size counts too.
  const limit = Math.max(FAR * quantile(reach, Math.min(0.9, 1 - 2 / count)), 0.15 * typicalDistance(points));
  const far = reach.map((distance) => distance > limit);
  return far.filter((flag) => !flag).length < SMALLEST_PART ? far.fill(false) : far;
}

export async function survey(points: Matrix, context: Context): Promise<Survey> {
  const first = firstCopies(points);
  const distinct = [...first.keys()].filter((i) => first[i] === i);
  if (distinct.length < SMALLEST_PART)
    throw new InputError(
      `Only ${distinct.length} of the ${points.rows} differ; the rest are identical copies. At least ${SMALLEST_PART} different ones are needed.`,
    );
  let kept = shareRows(points, distinct);
  let neighbours = await closeNeighbours(kept, NEIGHBOURS, context);
  const far = farOutliers(kept, neighbours);
  const inliers = distinct.filter((_, i) => !far[i]);
  if (inliers.length < distinct.length) {
    kept = shareRows(points, inliers);
    neighbours = await closeNeighbours(kept, NEIGHBOURS, context);
  }
  const pieces = await context.runner.run(piecesTask, neighbours);
  const parts = await context.runner.run(partsTask, { points: kept, neighbours, pieces });
  const outliers = distinct.filter((_, i) => far[i]);
  const nearest = new Map(nearestAmong(points, outliers, inliers, 1).map(({ rows }, i) => [outliers[i], rows[0]]));
  return {
    parts: parts.map((members) => members.map((i) => inliers[i])),
    standIn: first.map((point) => nearest.get(point) ?? point),
    outliers: Uint8Array.from(first, (point) => Number(nearest.has(point))),
  };
}
