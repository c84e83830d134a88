// Works out again, from the stored clips, the parts of results that a project need not keep.
import type { Context } from '../core/tasks.js';
import type { Model, Overview } from './analysis.js';
import { clipOf } from './common/clip.js';
import { featuresOf } from './likeness/features.js';
import { lookAtCalls } from './likeness/look.js';
import { neighbourhoods } from './modelling/neighbourhoods.js';
import { featuresFrom } from './similarity/similarity.js';
import { fitToScores, fitToTraits, withFit } from './synthesis/manifold.js';
import { tallyReal } from './synthesis/tally.js';

/** Raise this when a cache could no longer stand in for what is worked out here. Caches with another number are dropped. */
export const CACHE_REVISION = 3;

export type OverviewCache = Pick<Overview, 'features' | 'extents'>;
export type ModelCache = Pick<Model, 'neighbours' | 'decoder'>;

export async function overviewCacheOf(
  { calls, grid, similarity }: Pick<Overview, 'calls' | 'grid' | 'similarity'>,
  context: Context,
): Promise<OverviewCache> {
  const found = await featuresOf(await lookAtCalls(calls.map(clipOf), grid, context), context);
  return similarity ? { ...found, features: featuresFrom(similarity) } : found;
}

/** The model keeps the parts that it was stored with, whatever a new fit finds. */
export async function modelCacheOf(stored: Omit<Model, keyof ModelCache>, context: Context): Promise<ModelCache> {
  // Up to revision 2 every call had neighbours, and any of them may be a donor of a stored recipe.
  const farthest = (stored.revisions?.denoising ?? Infinity) <= 2 ? Infinity : undefined;
  const model = { ...stored, neighbours: await neighbourhoods(stored, context, farthest) };
  const fit = await (model.settings.method === 'paper' ? fitToScores : fitToTraits)(model, context);
  const { spaces: found, points, places } = withFit(model, fit).decoder;
  const spaces = model.parts.flatMap((_, part) => (found.length > 0 ? { ...(found[part] ?? found[0]), part } : []));
  const { reaches } = await tallyReal(model, context);
  return { neighbours: model.neighbours, decoder: { spaces, points, places, reaches } };
}
