// The dimension, from a gap in the mean eigenvalues of local covariance matrices (Dunson and Wu, supplement).
// Small neighbourhoods show only noise and large ones show curvature, so the first size to show a gap decides.
import { defineTask, type Context } from '../core/tasks.js';
import { offsetsFrom } from '../numerics/blocks.js';
import { squaredDistances } from '../numerics/dense.js';
import { row, selectRows, type Matrix } from '../numerics/matrix.js';
import { createRandom, permutation } from '../numerics/random.js';
import { rankOrder } from '../numerics/sorting.js';
import { clamp, sum } from '../numerics/summary.js';
import { withScratch } from '../numerics/workspace.js';
import { diffusionMap } from './diffusion.js';
import { centreRows, evenSample, principalDirections } from './geometry.js';
import type { DimensionSource } from './types.js';

const LARGEST_DIMENSION = 10;
/** Without a clear gap, more than this adds more parameters to a chart than its neighbours can fix. */
const LARGEST_GUESS = 5;
/** A fit needs this many points, and as many again for each dimension. */
export const POINTS_FOR_EACH_DIMENSION = 10;
const DIFFUSION_COORDINATES = 14;
const MOST_POINTS = 2000;
const MOST_FOR_DIFFUSION = 1200;

export interface Dimension {
  readonly dim: number;
  /** Whether a gap stood out. If not, `dim` is only the likeliest. */
  readonly clear: boolean;
  /** At the size below, as shares of the local variance. */
  readonly localEigenvalues: readonly number[];
  /** How many points a neighbourhood needs for the manifold to stand out from the noise. */
  readonly neighbourhood: number;
}

interface Level {
  readonly size: number;
  readonly shares: readonly number[];
}

/** Each centre's neighbours among `points`, nearest first. */
function rankAround(points: Matrix, centres: number): Uint32Array[] {
  const table = squaredDistances(
    selectRows(
      points,
      Array.from({ length: centres }, (_, i) => i),
    ),
    points,
  );
  return Array.from({ length: centres }, (_, centre) => rankOrder(row(table, centre)));
}

function meanShares(points: Matrix, rankings: readonly Uint32Array[], size: number): Level {
  const shares = new Array<number>(Math.min(LARGEST_DIMENSION + 1, points.columns, size - 1)).fill(0);
  for (const ranking of rankings)
    withScratch(() => {
      const members = evenSample(ranking.subarray(0, size), points.columns > 32 ? 48 : 128);
      const { values } = principalDirections(centreRows(offsetsFrom(row(points, ranking[0]), points, members)), 0);
      const total = sum(values) * rankings.length || 1;
      for (let i = 0; i < shares.length; i++) shares[i] += Math.max(values[i], 0) / total;
    });
  return { size, shares };
}

/** The gap after `dim` eigenvalues, over the least that is not owed to chance in so few points. Above 1 is clear. */
function gapStrength({ size, shares }: Level, dim: number): number {
  // A gap down to nothing only says that the points, noise and all, lie in a subspace.
  if (!(shares[dim] > 1e-12) || 3 * dim > Math.max(size, 3)) return 0;
  return shares[dim - 1] / shares[dim] / Math.max(2, 1.5 * (1 + 3.5 / Math.sqrt(size)));
}

const DIMENSIONS = Array.from({ length: LARGEST_DIMENSION }, (_, i) => i + 1);

/** The fewest directions that hold half of the local variance, or all of it if that takes no more than three. */
function likeliest(level: Level): number {
  const rank = level.shares.filter((share) => share > 1e-12).length;
  if (rank <= 3) return Math.max(1, Math.min(rank, level.shares.length - 1));
  return DIMENSIONS.find((dim) => sum(level.shares.slice(0, dim)) >= 0.5) ?? LARGEST_DIMENSION;
}

/** `points` must be in random order. With `given`, only the neighbourhood is in question. */
function readDimension(points: Matrix, given?: number): Dimension {
  const rankings = rankAround(points, Math.min(points.rows, points.columns > 32 ? 32 : 100));
  let level = meanShares(points, rankings, Math.min(12, points.rows));
  const grow = (): Level | undefined =>
    3 * level.size <= points.rows ? meanShares(points, rankings, Math.round(1.5 * level.size)) : undefined;
  let middling = level;
  let faint: Dimension | undefined;
  for (let next: Level | undefined = level; next; next = grow()) {
    level = next;
    if (level.size <= 40) middling = level;
    const dim = (given ? [given] : DIMENSIONS).find((candidate) => gapStrength(level, candidate) >= 1);
    if (dim === undefined) {
      const nearly = DIMENSIONS.find((candidate) => level.size > 20 && gapStrength(level, candidate) >= 0.8);
      if (nearly && nearly >= (faint?.dim ?? 0))
        faint = { dim: nearly, clear: true, localEigenvalues: level.shares, neighbourhood: level.size };
      continue;
    }
    // From far enough away a very noisy tube looks like a curve. Its faint gap at a smaller size is the true one.
    if (!given && faint && faint.dim > dim && 2 * faint.neighbourhood < level.size) return faint;
    // A gap that has only just opened leaves the chart's plane poorly fixed, so go on while it widens.
    while (gapStrength(level, dim) < 2 && (next = grow()) && gapStrength(next, dim) > gapStrength(level, dim))
      level = next;
    return { dim, clear: true, localEigenvalues: level.shares, neighbourhood: level.size };
  }
  return {
    dim: given ?? likeliest(middling),
    clear: false,
    localEigenvalues: middling.shares,
    neighbourhood: middling.size,
  };
}

export const dimensionTask = defineTask(
  'manifold/dimension',
  ({ points, given }: { points: Matrix; given?: number }): Dimension => readDimension(points, given),
);

export async function estimateDimension(
  points: Matrix,
  { dim: given, dimFrom }: { readonly dim?: number; readonly dimFrom?: DimensionSource },
  context: Context,
): Promise<Dimension> {
  const order = permutation(points.rows, createRandom(0));
  const sample = selectRows(points, order.subarray(0, MOST_POINTS));
  const direct = await context.runner.run(dimensionTask, { points: sample, given });
  let found = direct;
  if (!given && (dimFrom ? dimFrom === 'diffusion' : !direct.clear)) {
    const mapped = await diffusionMap(
      selectRows(points, order.subarray(0, MOST_FOR_DIFFUSION)),
      DIFFUSION_COORDINATES,
      context,
    );
    const diffused = await context.runner.run(dimensionTask, { points: mapped });
    // The slowest modes of any cloud, however shapeless, are smooth. So they never vouch for a manifold.
    if (dimFrom || diffused.clear) found = diffused;
  }
  const supported = direct.clear
    ? LARGEST_DIMENSION
    : Math.min(LARGEST_GUESS, Math.floor(points.rows / POINTS_FOR_EACH_DIMENSION) - 1);
  const most = Math.min(points.columns - 1, points.rows - 2, given ?? supported);
  return {
    dim: clamp(found.dim, 1, Math.max(1, most)),
    clear: direct.clear,
    localEigenvalues: found.localEigenvalues,
    neighbourhood:
      direct.clear && direct.neighbourhood > 12
        ? (direct.neighbourhood * points.rows) / sample.rows
        : direct.neighbourhood,
  };
}
