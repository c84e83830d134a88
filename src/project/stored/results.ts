// Between results as they are computed and as they are stored.
import type { Model, Overview, Pca, Results, Sorting } from '../../analysis/analysis.js';
import { REVISIONS } from '../../analysis/common/revisions.js';
import { modelKeys } from '../../analysis/fingerprint.js';
import { CACHE_REVISION, modelCacheOf, overviewCacheOf } from '../../analysis/restore.js';
import { isFinished } from '../../analysis/results.js';
import { sortCalls } from '../../analysis/types/sort.js';
import type { Context } from '../../core/tasks.js';
import { selectRows } from '../../numerics/matrix.js';
import {
  cacheSchema,
  resultsSchema,
  type StoredCache,
  type StoredLayout,
  type StoredResults,
} from './results-schema.js';

/** Passing through the schemas leaves only what the format has. */
export function storeResults({ overview, models: all }: Results): StoredResults {
  const models = all.filter(isFinished);
  return resultsSchema.parse({
    ...overview,
    clips: overview.calls,
    layout: overview,
    sorting: overview,
    models: models.map((model) => ({ revisions: REVISIONS, ...model, layout: model })),
    cache: cacheSchema.parse({ revision: CACHE_REVISION, overview, models }),
  });
}

function pcaFrom({ settings, clips }: StoredResults, layout: StoredLayout, members: readonly number[]): Pca {
  return { ...layout, settings, calls: members.map((index, i) => ({ ...clips[index], ...layout.calls[i] })) };
}

function usableCache({ cache, clips, models, settings }: StoredResults): StoredCache | undefined {
  const { data } = cacheSchema.safeParse(cache);
  const fits = (found: StoredCache): boolean =>
    Object.values(found.overview).every(({ rows }) => rows === clips.length) &&
    models.every(
      ({ members: { length } }, i) =>
        found.models[i]?.neighbours.length === length &&
        [found.models[i].decoder.points, found.models[i].decoder.places].every((rows) => rows.length === length) &&
        (settings.method !== 'paper' || length === 1 || found.models[i].decoder.places[0].length > 0) &&
        found.models[i].neighbours.flat().every((call) => call < length),
    );
  return data?.revision === CACHE_REVISION && fits(data) ? data : undefined;
}

/** Results without types get a map and a tree. It is cut at one type, so that their one model still stands. */
async function asOneType(
  overview: Pick<Overview, 'features' | 'calls' | 'settings'>,
  context: Context,
): Promise<Pick<Sorting, 'map' | 'tree'>> {
  const { map, tree } = await sortCalls(overview, overview.settings.seed ?? 0, context);
  return { map, tree: { ...tree, found: 1 } };
}

/** Only the models that were finished come back. The rest are to be planned again. */
export async function restoreResults(stored: StoredResults, context: Context): Promise<Results> {
  const cache = usableCache(stored);
  const { madeFrom, revisions, recordings, otherMarks, origin, warnings, problems, similarity } = stored;
  const kept = {
    ...pcaFrom(stored, stored.layout, [...stored.clips.keys()]),
    ...({ madeFrom, revisions, recordings, otherMarks, origin, warnings, problems, similarity } as Omit<
      Overview,
      keyof Pca | keyof Sorting
    >),
  };
  const cached = cache?.overview ?? (await overviewCacheOf(kept, context));
  const { map, tree } = stored.sorting ?? (await asOneType({ ...kept, ...cached }, context));
  const { newCalls } = stored;
  const overview: Overview = { ...kept, ...cached, map, tree, ...(newCalls !== undefined && { newCalls }) };
  const keyOf = modelKeys(overview);
  const models: Model[] = [];
  for (const [i, { layout, calls, ...rest }] of stored.models.entries()) {
    const pca = pcaFrom(stored, layout, rest.members);
    const [key, features] = [keyOf(rest), selectRows(overview.features, rest.members)];
    const model = {
      ...pca,
      ...rest,
      key,
      features,
      calls: pca.calls.map((call, member) => ({ ...call, ...calls[member] })),
    };
    models.push({ ...model, ...(cache?.models[i] ?? (await modelCacheOf(model, context))) });
  }
  return { overview, models };
}
