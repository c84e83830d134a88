// Works out again, from the stored clips, the parts of results that a project need not keep.
import type { Context } from '../core/tasks.js';
import type { Model, Overview, Pca } from './analysis.js';
import { clipOf } from './common/clip.js';
import { fitModel } from './modelling/fit.js';
import { outlinePoints } from './pca/pca.js';
import { featuresFrom } from './similarity/similarity.js';
import { filterCalls, type FilteredCall } from './spectrograms/filter-calls.js';
import { fitDecoder } from './synthesis/decoder.js';
import { featuresOf } from './types/features.js';

/** Raise this when anything in a cache changes its form or meaning. Caches with another number are dropped. */
export const CACHE_REVISION = 3;

export type OverviewCache = Pick<Overview, 'points' | 'features' | 'extents'>;
export type ModelCache = Pick<Model, 'points' | 'places' | 'neighbours' | 'decoder'>;

async function pointsOf(
  { settings, calls, grid, scores }: Omit<Pca, 'points'>,
  context: Context,
  filtered?: readonly FilteredCall[],
): Promise<Pca['points']> {
  if (settings.method === 'paper') return scores;
  const points = await outlinePoints(filtered ?? (await filterCalls(calls.map(clipOf), grid, context)), context);
  return points.columns > 0 ? points : scores;
}

export async function overviewCacheOf(
  overview: Omit<Pca, 'points'> & Pick<Overview, 'similarity'>,
  context: Context,
): Promise<OverviewCache> {
  const filtered = await filterCalls(overview.calls.map(clipOf), overview.grid, context);
  return {
    points: await pointsOf(overview, context, filtered),
    ...(await featuresOf(filtered, overview.grid, context)),
    ...(overview.similarity && { features: featuresFrom(overview.similarity) }),
  };
}

export async function modelCacheOf(model: Omit<Model, keyof ModelCache>, context: Context): Promise<ModelCache> {
  const points = await pointsOf(model, context);
  const { places, neighbours } = await fitModel({ ...model, points }, model, context);
  const { decoder } = await fitDecoder({ ...model, points, places, neighbours }, context);
  return { points, places, neighbours, decoder };
}
