// The work of --predict and --predict-from.
import type { Overview } from '../analysis/analysis.js';
import type { Call } from '../collection/collection.js';
import type { Context } from '../core/tasks.js';
import type { ExportOptions } from '../export/dataset.js';
import { knownCallsOf, openEarlier } from '../project/known-calls.js';
import { columnToPredict, nameCalls } from '../statistics/naming/name-calls.js';
import type { Naming } from '../statistics/naming/types.js';

/** Refuses at once what cannot be predicted, and gives the work that is left for after the analysis. */
export async function prepareNaming(
  calls: readonly Call[],
  { predict = [], predictFrom, visit, bird }: ExportOptions,
  context: Context,
): Promise<(overview: Overview) => Promise<Naming[]>> {
  const earlier = predictFrom === undefined ? undefined : await openEarlier(predictFrom, predict, context);
  const all = [...calls, ...(earlier?.calls ?? [])];
  const columns = new Set(all.length > 0 ? predict.map((request) => columnToPredict(all, request)) : []);
  return async (overview) => {
    const namings: Naming[] = [];
    for (const column of columns) {
      const known = earlier && (await knownCallsOf(earlier, column, overview.grid, context));
      namings.push(await nameCalls(overview, column, { visit, bird, known }, context));
    }
    return namings;
  };
}
