import type { Context } from '../../core/tasks.js';
import { fitManifold } from '../../manifold/fit.js';
import type { FittedModel, Pca } from '../analysis.js';
import { carriedToPlaces, neighbourhoods } from './neighbourhoods.js';

/** Fits a manifold to calls of one type, and finds each one's neighbours on it. */
export async function fitModel(
  pca: Pca,
  { key, members }: Pick<FittedModel, 'key' | 'members'>,
  context: Context,
): Promise<FittedModel> {
  const { settings, grid, scores, explainedVariance, axes, points, diffusion } = pca;
  const manifold = await fitManifold(points, settings, context, 'calls');
  const { denoised: places, parts, warnings } = manifold;
  const audible = pca.calls.map((call) => call.audible);
  const neighbours = await neighbourhoods(points, manifold, audible, context);
  const calls = pca.calls.map((call, i) => ({
    ...call,
    part: manifold.part[i],
    outlier: manifold.outliers[i] === 1 || !call.audible,
    uncertainty: manifold.radius90[i],
  }));
  const denoisedDiffusion = carriedToPlaces(diffusion, { points, places, neighbours });
  const fit = { calls, parts, places, denoisedDiffusion, neighbours, warnings, manifold };
  return { key, members, settings, grid, scores, explainedVariance, axes, points, diffusion, ...fit };
}
