import type { Context } from '../core/tasks.js';
import { sharedZeros } from '../numerics/matrix.js';
import type { FittedManifold } from './fit.js';
import { interpolatePaper } from './paper/interpolate.js';
import type { Interpolated } from './types.js';

export async function interpolate(fit: FittedManifold, count: number, context: Context): Promise<Interpolated> {
  const total = fit.denoised.rows * count;
  const made = {
    points: sharedZeros(total, fit.denoised.columns),
    variance: sharedZeros(1, total).data,
    radius90: sharedZeros(1, total).data,
  };
  if (count > 0) await interpolatePaper(fit.model, { ...made, count, seed: fit.seed, stream: 0 }, context);
  return { ...made, around: Uint32Array.from({ length: total }, (_, i) => Math.floor(i / count)) };
}
