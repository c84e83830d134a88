import type { Context } from '../../core/tasks.js';
import { fitManifold } from '../../manifold/fit.js';
import type { ManifoldFit } from '../../manifold/types.js';
import type { FittedModel, Pca, PlannedModel } from '../analysis.js';
import { clipOf } from '../common/clip.js';
import { gridSettings } from '../common/grid.js';
import { centreOnMean } from '../pca/centre.js';
import { centreOnGrid, scoresOf } from '../pca/pca.js';
import { filterCalls, MODEL_BYTES } from '../spectrograms/filter-calls.js';
import { carriedToPlaces, neighbourhoods } from './neighbourhoods.js';

const FEWEST_FOR_MANIFOLD = 5;

/** The calls of one type by themselves: centred on each other, on their own grid and axes. */
export async function pcaOfType(
  { pca, calls, grid, settings, unsorted }: PlannedModel,
  context: Context,
): Promise<Pca> {
  if (pca) return pca;
  const cuts = calls.map((call) => ({
    ...clipOf(call),
    call: call.call,
    startSeconds: call.clipStartSeconds,
    hasMargin: call.snrDb !== undefined,
    clipped: false,
    damaged: false,
  }));
  const { hopSeconds, lengthSeconds } = gridSettings(grid);
  const own = await centreOnGrid(
    { band: grid, cuts, missed: [] },
    await filterCalls(cuts, grid, context, MODEL_BYTES),
    { ...settings, hopSeconds, lengthSeconds },
    context,
  );
  // What was found out about each call stays as the overview has it.
  const aligned = {
    ...own,
    settings,
    grid,
    calls: calls.map((call, i) => ({ ...call, centreSeconds: own.calls[i].centreSeconds })),
  };
  const centred = unsorted ? aligned : await centreOnMean(aligned, context);
  return { ...centred, ...(await scoresOf(centred, context)) };
}

/** Leaves each point where it is. Calls that are not of one type are outliers to each other. */
function withoutManifold({ points }: Pca, unsorted: boolean): ManifoldFit {
  const size = points.rows;
  const unknown = new Float64Array(size).fill(NaN);
  return {
    method: 'auto',
    denoised: points,
    variance: unknown,
    radius90: unknown,
    outliers: new Uint8Array(size).fill(Number(unsorted)),
    part: new Uint32Array(size),
    parts: [{ size, dim: 0, epsilon: 0, delta: 0, rounds: [], localEigenvalues: [] }],
    warnings: [],
  };
}

/** Fits a manifold to calls of one type, and finds each one's neighbours on it. */
export async function fitModel(
  pca: Pca,
  plan: Pick<PlannedModel, 'key' | 'members' | 'unsorted' | 'pca'>,
  context: Context,
): Promise<FittedModel> {
  const { key, members, unsorted } = plan;
  const { settings, grid, scores, explainedVariance, axes, points, diffusion } = pca;
  const { dim = 1 } = settings;
  // A dimension that the whole collection cannot have is an error. One that a small type cannot have is not.
  const isEnough =
    plan.pca !== undefined || (points.rows >= Math.max(FEWEST_FOR_MANIFOLD, dim + 2) && points.columns > dim);
  const manifold = isEnough && !unsorted ? await fitManifold(points, settings, context) : undefined;
  const fit = manifold ?? withoutManifold(pca, unsorted);
  const { denoised: places, parts } = fit;
  const audible = pca.calls.map((call) => call.audible);
  const neighbours = points.columns > 0 ? await neighbourhoods(points, fit, audible, context) : audible.map(() => []);
  const calls = pca.calls.map((call, i) => ({
    ...call,
    part: fit.part[i],
    outlier: (fit.outliers[i] === 1 && !unsorted) || !call.audible,
    uncertainty: fit.radius90[i],
  }));
  const denoisedDiffusion = carriedToPlaces(diffusion, { points, places, neighbours });
  const found = { calls, parts, places, denoisedDiffusion, neighbours };
  const doubts = { clear: manifold?.clear ?? true, warnings: manifold?.methodWarnings ?? [] };
  return {
    key,
    members,
    unsorted,
    settings,
    grid,
    scores,
    explainedVariance,
    axes,
    points,
    diffusion,
    ...found,
    ...doubts,
  };
}
