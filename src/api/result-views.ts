import type { FittedModel, Model, Results, SyntheticCall } from '../analysis/analysis.js';
import { nearestRows } from '../analysis/common/rows.js';
import {
  allWarnings,
  inOverview,
  isDenoised,
  isFinished,
  isFitted,
  overallQuality,
  rankedParts,
} from '../analysis/results.js';
import { distance } from '../numerics/floats.js';
import { row } from '../numerics/matrix.js';
import { sum } from '../numerics/summary.js';
import { itemAt } from './http.js';
import type { CallDetail, ResultCall, ResultsView } from './views.js';

export const MOST_AXES = 6;
const SIMILAR_CALLS = 6;

function resultCalls({ overview }: Results, fitted: readonly FittedModel[], numbers: number[][]): ResultCall[] {
  const calls = overview.calls.map(({ call, snrDb, clipped, damaged }): ResultCall => ({
    id: call.id,
    snrDb,
    clipped,
    damaged,
  }));
  fitted.forEach((model, number) =>
    model.members.forEach((index, member) => {
      const { part, outlier, uncertainty } = model.calls[member];
      const removedFraction = isDenoised(model) ? model.calls[member].removedFraction : undefined;
      calls[index] = { ...calls[index], part: numbers[number][part], outlier, uncertainty, removedFraction };
    }),
  );
  return calls;
}

/** The summary of results, without their sound, scores or synthetic calls, which are fetched as they are needed. */
export function resultsView(results: Results): ResultsView {
  const { settings, grid, explainedVariance, problems, scores, diffusion } = results.overview;
  const [fitted, finished] = [results.models.filter(isFitted), results.models.filter(isFinished)];
  const { parts, numbers } = rankedParts(fitted);
  return {
    ...{ settings, grid, explainedVariance, parts, problems },
    method: settings.method ?? 'auto',
    finished: finished.length === results.models.length,
    syntheticQuality: overallQuality(finished),
    warnings: allWarnings(results),
    calls: resultCalls(results, fitted, numbers),
    syntheticCount: sum(finished.map(({ synthetic }) => synthetic.length)),
    axes: { pca: Math.min(MOST_AXES, scores.columns), diffusion: Math.min(MOST_AXES, diffusion.columns) },
  };
}

/** The page numbers the synthetic calls model by model. */
export function listSynthetic({ models }: Results): { model: Model; call: SyntheticCall }[] {
  return models.filter(isFinished).flatMap((model) => model.synthetic.map((call) => ({ model, call })));
}

export function callDetail(results: Results, call: number): CallDetail {
  const { calls, points } = results.overview;
  itemAt(calls, call);
  const similar = nearestRows(points, row(points, call), SIMILAR_CALLS + 1)
    .filter((index) => index !== call)
    .slice(0, SIMILAR_CALLS)
    .map((index) => ({ index, distance: distance(row(points, call), row(points, index)) }));
  const synthetic = listSynthetic(results).flatMap(({ model, call: made }, index) => {
    if (model.members[made.around] !== call) return [];
    const { id, nearest, nearestDistance, uncertainty } = inOverview(model, made);
    return { index, id, nearest, nearestDistance, uncertainty };
  });
  return { similar, synthetic };
}
