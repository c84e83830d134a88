// Where original, denoised and synthetic calls lie on the map of the whole collection, or on one type's own.
import type { DenoisedModel, AlignedModel, Overview, Results, SyntheticCall } from '../analysis/analysis.js';
import { weightedRow } from '../analysis/common/rows.js';
import { syntheticCount } from '../analysis/made-calls.js';
import { carriedToPlace } from '../analysis/modelling/neighbourhoods.js';
import { isDenoised, isFinished, isAligned } from '../analysis/results.js';
import { aroundAt, countOf, unnamedAt } from '../analysis/synthesis/packed.js';
import { inTurns } from '../core/pace.js';
import { fromRows, row, type Matrix } from '../numerics/matrix.js';
import { MOST_AXES, numberedModels } from './result-views.js';
import type { Place, PointDetails, Space } from './views.js';

const SPACES = ['neighbours', 'pca', 'diffusion'] as const;
/** How one model's calls lie in a space. */
interface Placing {
  readonly originals: Matrix;
  readonly denoised: (member: number) => ArrayLike<number>;
  readonly synthetic: (call: Omit<SyntheticCall, 'id'>) => ArrayLike<number>;
}

const coordinatesOf = (overview: Overview, space: Space): Matrix =>
  ({ neighbours: overview.map, pca: overview.scores, diffusion: overview.diffusion })[space];

const leadingAxes = (all: Matrix, members: readonly number[]): Matrix =>
  fromRows(members.map((index) => row(all, index).subarray(0, MOST_AXES)));

/** On a model's own axes every call is placed exactly. Elsewhere a made call lies among the real ones that it is like. */
function placing(overview: Overview, model: AlignedModel, space: Space, byItself: boolean): Placing {
  const isWhole = model.members.length === overview.calls.length && model.members.every((call, i) => call === i);
  if (space === 'diffusion' && (byItself || isWhole))
    return {
      originals: model.diffusion,
      denoised: (member) => row(isFinished(model) ? model.denoisedDiffusion : model.diffusion, member),
      synthetic: (call) => call.diffusion,
    };
  if (space === 'pca' && (byItself || isWhole))
    return {
      originals: model.scores,
      denoised: (member) => row(isDenoised(model) ? model.denoisedScores : model.scores, member),
      synthetic: (call) => call.scores,
    };
  const originals = leadingAxes(coordinatesOf(overview, space), model.members);
  return {
    originals,
    denoised: (member) => (isFinished(model) ? carriedToPlace(originals, model, member) : row(originals, member)),
    synthetic: ({ blend }) => weightedRow(originals, blend),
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
  const made = syntheticCount(results.models);
  const count = overview.calls.length;
  const values = new Float32Array(4 * count + 3 * made).fill(NaN);
  const put = (point: number, place: ArrayLike<number>): void => values.set([place[x] ?? 0, place[y] ?? 0], 2 * point);
  const placings = new Map<string, Placing>();
  for (const model of results.models.filter(({ key }) => only === undefined || key === only)) {
    const placed = isAligned(model) ? placing(overview, model, space, only !== undefined) : undefined;
    const originals = placed?.originals ?? leadingAxes(coordinatesOf(overview, space), model.members);
    if (placed) placings.set(model.key, placed);
    await inTurns(model.members.length, (member) => {
      put(model.members[member], row(originals, member));
      put(count + model.members[member], placed?.denoised(member) ?? row(originals, member));
    });
  }
  for (const { model, first } of numberedModels(results)) {
    const placed = placings.get(model.key);
    await inTurns(countOf(model.synthetic), (i) => {
      if (placed) put(2 * count + first + i, placed.synthetic(unnamedAt(model.synthetic, i)));
      values[4 * count + 2 * made + first + i] = model.members[aroundAt(model.synthetic, i)];
    });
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
