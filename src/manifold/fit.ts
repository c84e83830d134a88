import type { Context } from '../core/tasks.js';
import type { Matrix } from '../numerics/matrix.js';
import { shareRows } from './geometry.js';
import { fitPaper, type PaperModel } from './paper/denoise.js';
import type { ManifoldFit, ManifoldOptions } from './types.js';
import { checkOptions, checkPoints } from './validate.js';

/** A fit, with what `interpolate` needs. */
export interface FittedManifold extends ManifoldFit {
  readonly seed: number;
  readonly model: PaperModel;
}

export async function fitManifold(points: Matrix, options: ManifoldOptions, context: Context): Promise<FittedManifold> {
  checkPoints(points);
  checkOptions(options, points);
  const all = Array.from({ length: points.rows }, (_, i) => i);
  const { dim, epsilon, delta, rounds, ...fit } = await fitPaper(
    shareRows(points, all),
    options.dim ?? 1,
    options,
    context,
  );
  const parts = [{ size: points.rows, dim, epsilon, delta, rounds, localEigenvalues: [] }];
  return {
    ...fit,
    method: 'paper',
    seed: options.seed ?? 0,
    parts,
    part: new Uint32Array(points.rows),
    outliers: new Uint8Array(points.rows),
  };
}
