import type {
  DenoisedCall,
  DenoisingVerdict,
  Model,
  PartialModel,
  Pca,
  Results,
  Recipe,
} from '../analysis/analysis.js';
import { inOverview, syntheticCount } from '../analysis/made-calls.js';
import { allWarnings, isDenoised, isFinished, isAligned, overallQuality, rankedParts } from '../analysis/results.js';
import { callAt, countOf, rangeAround, unpack } from '../analysis/synthesis/packed.js';
import { typesOf, type CallType } from '../analysis/types/names.js';
import { paletteOf } from '../analysis/types/palette.js';
import { pacer } from '../core/pace.js';
import { distance } from '../numerics/floats.js';
import { row } from '../numerics/matrix.js';
import { nearestRows } from '../numerics/nearest.js';
import { itemAt } from './http.js';
import type { CallDetail, ResultCall, ResultsView, TypeView } from './views.js';

export const MOST_AXES = 6;
const SIMILAR_CALLS = 6;

type DenoisingFacts = DenoisingVerdict & Pick<DenoisedCall, 'removedFraction'>;

export function denoisingFacts({
  removedFraction,
  borrowedFraction,
  overlapped,
  unusual,
}: DenoisedCall): DenoisingFacts {
  return { removedFraction, borrowedFraction, overlapped, unusual };
}

function resultCalls({ overview, models }: Results, types: readonly CallType[], numbers: number[][]): ResultCall[] {
  const typeOf = new Int32Array(overview.calls.length);
  types.forEach(({ members }, type) => members.forEach((call) => (typeOf[call] = type)));
  const calls = overview.calls.map(({ call, snrDb, clipped, damaged }, index): ResultCall => ({
    type: typeOf[index],
    id: call.id,
    snrDb,
    clipped,
    damaged,
  }));
  for (const model of models.filter(isDenoised))
    model.members.forEach((index, member) => Object.assign(calls[index], denoisingFacts(model.calls[member])));
  models.filter(isFinished).forEach((model, number) =>
    model.members.forEach((index, member) => {
      const { part, outlier, uncertainty } = model.calls[member];
      Object.assign(calls[index], {
        part: numbers[number][part],
        outlier,
        uncertainty: Number.isNaN(uncertainty) ? undefined : uncertainty,
      });
    }),
  );
  return calls;
}

const axesOf = ({ scores, diffusion }: Pca): ResultsView['axes'] => ({
  neighbours: 2,
  pca: Math.min(MOST_AXES, scores.columns),
  diffusion: Math.min(MOST_AXES, diffusion.columns),
});

/** A type's model is the one that holds its calls. */
export const modelOfType = ({ models }: Results, { members }: CallType): PartialModel =>
  models.find((model) => model.members[0] === members[0]) as PartialModel;

function typeView(results: Results, type: CallType): TypeView {
  const model = modelOfType(results, type);
  const own = isAligned(model) && {
    axes: axesOf(model),
    explainedVariance: model.explainedVariance.slice(0, MOST_AXES),
  };
  const version = `${model.key.slice(0, 12)}${own ? '' : '-planned'}`;
  return { name: type.name, size: type.members.length, grid: model.grid, version, ...own };
}

/** The summary of results, without their sound, scores or synthetic calls, which are fetched as they are needed. */
export async function resultsView(results: Results): Promise<ResultsView> {
  const { settings, grid, explainedVariance, problems } = results.overview;
  const finished = results.models.filter(isFinished);
  const { parts, numbers } = rankedParts(finished);
  const pause = pacer();
  const types = typesOf(results.overview);
  await pause();
  const warnings = allWarnings(results);
  await pause();
  const calls = resultCalls(results, types, numbers);
  await pause();
  return {
    ...{ settings, grid, explainedVariance, parts, problems },
    method: settings.method ?? 'auto',
    newCalls: results.overview.newCalls,
    palette: paletteOf(types, results.overview).map((name) => name ?? ''),
    finished: finished.length === results.models.length,
    syntheticQuality: overallQuality(finished),
    warnings,
    types: types.map((type) => typeView(results, type)),
    calls,
    syntheticCount: syntheticCount(finished),
    axes: axesOf(results.overview),
  };
}

/** The page numbers the synthetic calls model by model. Each finished one, with the number of its first. */
export function numberedModels({ models }: Results): { model: Model; first: number }[] {
  let count = 0;
  return models
    .filter(isFinished)
    .map((model) => ({ model, first: (count += countOf(model.synthetic)) - countOf(model.synthetic) }));
}

export function recipeNumbered(results: Results, index: number): Recipe {
  const found = numberedModels(results).filter(({ model, first }) => index < first + countOf(model.synthetic));
  const { model, first } = itemAt(found, 0);
  return { model, blend: callAt(model.synthetic, index - first).blend };
}

export function callDetail(results: Results, call: number): CallDetail {
  const { calls, features: points } = results.overview;
  itemAt(calls, call);
  const similar = nearestRows(points, row(points, call), SIMILAR_CALLS + 1)
    .filter((index) => index !== call)
    .slice(0, SIMILAR_CALLS)
    .map((index) => ({ index, distance: distance(row(points, call), row(points, index)) }));
  const synthetic = numberedModels(results).flatMap(({ model, first }) => {
    const span = rangeAround(model.synthetic, model.members.indexOf(call));
    return unpack(model.synthetic, span).map((made, i) => {
      const { id, nearest, nearestDistance, uncertainty } = inOverview(model, made);
      return { index: first + span.start + i, id, nearest, nearestDistance, uncertainty };
    });
  });
  return { similar, synthetic };
}
