import { InputError } from '../core/errors.js';
import { fitManifold } from '../manifold/fit.js';
import { geometricRmse as rmseOfMatrices } from '../manifold/geometry.js';
import { interpolate } from '../manifold/interpolate.js';
import type { ManifoldOptions, PartSummary } from '../manifold/types.js';
import { fromRows, row, type Matrix } from '../numerics/matrix.js';
import { withThreads, type Control } from './control.js';

type Points = readonly ArrayLike<number>[];

export interface DenoiseOptions extends ManifoldOptions, Control {
  /** New points to make around each point. Default: 0. */
  readonly interpolate?: number;
}

interface Estimate {
  readonly point: number[];
  /** Index into `parts`. */
  readonly part: number;
  /** Predictive variance in each direction off the manifold. */
  readonly variance: number;
  /** With probability 0.9, the true manifold passes within this distance. */
  readonly radius90: number;
}

export interface DenoisedPoints {
  /** One for each input point, in order. */
  readonly denoised: (Estimate & { readonly outlier: boolean })[];
  /** Each with the index of the input point that it was made around. */
  readonly interpolated: (Estimate & { readonly around: number })[];
  /** Largest first. */
  readonly parts: readonly PartSummary[];
  readonly warnings: readonly string[];
}

function toMatrix(points: Points, columns: number | undefined = points[0]?.length): Matrix {
  if (points.length === 0) throw new InputError('There are no points.');
  points.forEach((point, index) => {
    if (point.length !== columns)
      throw new InputError(`Point ${index} has ${point.length} coordinates, not ${columns}.`);
    if (!Array.from(point).every(Number.isFinite))
      throw new InputError(`Point ${index} has a coordinate that is not a finite number.`);
  });
  return fromRows(points);
}

/** Fits a manifold to noisy points by MrGap (Dunson and Wu), moves them onto it, and makes new points on it. */
export async function denoisePoints(points: Points, options: DenoiseOptions = {}): Promise<DenoisedPoints> {
  const { threads, signal, onProgress, interpolate: count = 0, ...settings } = options;
  if (!Number.isInteger(count) || count < 0)
    throw new InputError(`interpolate is ${count}. Give a whole number, 0 or more.`);
  const matrix = toMatrix(points);
  return withThreads({ threads, signal, onProgress }, async (context) => {
    const fit = await fitManifold(matrix, settings, context);
    const made = await interpolate(fit, count, context);
    return {
      denoised: Array.from(fit.part, (part, i) => {
        const [variance, radius90] = [fit.variance[i], fit.radius90[i]];
        return { point: [...row(fit.denoised, i)], part, variance, radius90, outlier: fit.outliers[i] === 1 };
      }),
      interpolated: Array.from(made.around, (around, i) => {
        const [variance, radius90] = [made.variance[i], made.radius90[i]];
        return { point: [...row(made.points, i)], part: fit.part[around], variance, radius90, around };
      }),
      parts: fit.parts,
      warnings: fit.warnings,
    };
  });
}

/** The root-mean-square distance from each point to the nearest of a dense sample of the true shape. */
export function geometricRmse(points: Points, reference: Points): number {
  return rmseOfMatrices(toMatrix(points), toMatrix(reference, points[0].length));
}
