import { InputError } from '../core/errors.js';
import { checkLimits, type Limit } from '../core/limits.js';
import type { ManifoldOptions } from './types.js';

const COUNT: Limit = { least: 1, most: Infinity, whole: true };
/** The square of such a value stays within a double. */
const SCALE: Limit = { least: 1e-130, most: 1e130 };

export const MANIFOLD_LIMITS = {
  dim: COUNT,
  rounds: COUNT,
  epsilon: SCALE,
  delta: SCALE,
  seed: { least: -Infinity, most: Infinity },
} as const satisfies Record<string, Limit>;

/** What can be checked without the points. */
export function checkManifoldOptions(options: ManifoldOptions): void {
  const { method, gp } = options;
  if (method !== undefined && method !== 'auto' && method !== 'paper')
    throw new InputError(`The method is ${String(method)}, but it must be auto or paper.`);
  checkLimits(options, MANIFOLD_LIMITS);
  for (const round of gp ?? []) checkLimits(round, { amplitude: SCALE, rho: SCALE, noiseVariance: SCALE });
}

/** While a user fills in the settings one by one, these may not yet agree. */
export function checkFixedRounds({ method, rounds, gp }: ManifoldOptions): void {
  if (gp && method !== 'paper')
    throw new InputError('Fixed Gaussian-process parameters (gp) belong to the paper method. Choose that method too.');
  if (gp && (gp.length === 0 || gp.length > (rounds ?? Infinity)))
    throw new InputError(
      `There are ${gp.length} sets of gp parameters, but there must be at least 1, and at most one for each round.`,
    );
}
