// Where original, denoised and synthetic calls lie on the map of the whole collection, or on one type's own.
import type { DenoisedModel, AlignedModel, Overview, Results, SyntheticCall } from '../analysis/analysis.js';
import { weightedRow } from '../analysis/common/rows.js';
import { syntheticCount } from '../analysis/made-calls.js';
import { carriedToPlaces } from '../analysis/modelling/neighbourhoods.js';
import { isDenoised, isFinished, isAligned } from '../analysis/results.js';
import { aroundAt, countOf, unnamedAt } from '../analysis/synthesis/packed.js';
import { pacer } from '../core/pace.js';
import { ranges } from '../core/tasks.js';
import { row, selectRows, type Matrix } from '../numerics/matrix.js';
import { MOST_AXES, numberedModels } from './result-views.js';
import type { Place, PointDetails, Space } from './views.js';

const SPACES = ['neighbours', 'pca', 'diffusion'] as const;
/** They take about a millisecond. */
const POINTS_AT_ONCE = 500;

/** How one model's calls lie in a space. */
interface Placing {
  readonly originals: Matrix;
  readonly denoised: () => Matrix;
  readonly synthetic: (call: Omit<SyntheticCall, 'id'>) => ArrayLike<number>;
}

const coordinatesOf = (overview: Overview, space: Space): Matrix =>
  ({ neighbours: overview.map, pca: overview.scores, diffusion: overview.diffusion })[space];

/** On a model's own axes every call is placed exactly. Elsewhere a made call lies among the real ones that it is like. */
function placing(overview: Overview, model: AlignedModel, space: Space, byItself: boolean): Placing {
  const isWhole = model.members.length === overview.calls.length && model.members.every((call, i) => call === i);
  if (space === 'diffusion' && (byItself || isWhole))
    return {
      originals: model.diffusion,
      denoised: () => (isFinished(model) ? model.denoisedDiffusion : model.diffusion),
      synthetic: (call) => call.diffusion,
    };
  if (space === 'pca' && (byItself || isWhole))
    return {
      originals: model.scores,
      denoised: () => (isDenoised(model) ? model.denoisedScores : model.scores),
      synthetic: (call) => call.scores,
    };
  const all = coordinatesOf(overview, space);
  const columns = Math.min(MOST_AXES, all.columns);
  const originals = selectRows(all, model.members);
  const leading = { rows: originals.rows, columns, data: originals.data.filter((_, at) => at % all.columns < columns) };
  return {
    originals,
    denoised: () => (isFinished(model) ? carriedToPlaces(leading, model) : leading),
    synthetic: ({ blend }) => weightedRow(leading, blend),
  };
}

interface Wanted {
  readonly space: Space;
  readonly x: number;
  readonly y: number;
  /** The key of the one model to show. */
  readonly only?: string;
}

/** Laid out as `PointDetails` says. An axis that does not exist reads as 0, and a call that is not shown as NaN. */
export async function mapPoints(
  results: Results,
  { space, x, y, only }: Wanted,
): Promise<{ values: Float32Array; details: PointDetails }> {
  const { overview } = results;
  const [made, pause] = [syntheticCount(results.models), pacer()];
  const count = overview.calls.length;
  const values = new Float32Array(4 * count + 3 * made).fill(NaN);
  const put = (point: number, place: ArrayLike<number>): void => values.set([place[x] ?? 0, place[y] ?? 0], 2 * point);
  const placings = new Map<string, Placing>();
  for (const model of results.models.filter(({ key }) => only === undefined || key === only)) {
    const placed = isAligned(model) ? placing(overview, model, space, only !== undefined) : undefined;
    const originals = placed?.originals ?? selectRows(coordinatesOf(overview, space), model.members);
    const denoised = placed?.denoised() ?? originals;
    if (placed) placings.set(model.key, placed);
    model.members.forEach((index, member) => {
      put(index, row(originals, member));
      put(count + index, row(denoised, member));
    });
    await pause();
  }
  for (const { model, first } of numberedModels(results)) {
    const placed = placings.get(model.key);
    for (const { start, end } of ranges(countOf(model.synthetic), POINTS_AT_ONCE)) {
      for (let i = start; i < end; i++) {
        if (placed) put(2 * count + first + i, placed.synthetic(unnamedAt(model.synthetic, i)));
        values[4 * count + 2 * made + first + i] = model.members[aroundAt(model.synthetic, i)];
      }
      await pause();
    }
  }
  return { values, details: { calls: count, synthetic: made } };
}

/** Where some synthetic calls of one model lie in every space. */
export function placesOf(
  overview: Overview,
  model: DenoisedModel,
  calls: readonly SyntheticCall[],
  byItself: boolean,
): Place[] {
  const [neighbours, pca, diffusion] = SPACES.map((space) => {
    const { synthetic } = placing(overview, model, space, byItself);
    return calls.map((call) => Array.from(synthetic(call)).slice(0, MOST_AXES));
  });
  return calls.map((_, i) => ({ neighbours: neighbours[i], pca: pca[i], diffusion: diffusion[i] }));
}
