// The first stage of a model: the calls of one type by themselves, on their own grid and axes.
import type { Context } from '../../core/tasks.js';
import type { AlignedModel, PlannedModel } from '../analysis.js';
import { centreOnMean } from '../pca/centre.js';
import { scoresOf } from '../pca/pca.js';
import { neighbourhoods } from './neighbourhoods.js';

export async function alignModel(plan: PlannedModel, context: Context): Promise<AlignedModel> {
  const { key, members, unsorted, settings, grid, features, pca } = plan;
  const calls = pca?.calls ?? (unsorted ? plan : await centreOnMean(plan, context)).calls;
  const { scores, explainedVariance, axes, diffusion } = pca ?? (await scoresOf({ ...plan, calls }, context));
  const neighbours = await neighbourhoods(plan, context);
  return {
    key,
    members,
    unsorted,
    settings,
    grid,
    features,
    calls,
    scores,
    explainedVariance,
    axes,
    diffusion,
    neighbours,
  };
}
