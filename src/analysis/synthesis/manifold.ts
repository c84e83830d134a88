// The one MrGap fit of a type. It gives the parts, the outliers, each call's place and uncertainty, and the new points.
import { inBatches, mapTask, type Context } from '../../core/tasks.js';
import { fitManifold, type FittedManifold } from '../../manifold/fit.js';
import { evenSample } from '../../manifold/geometry.js';
import { fromRows, row, selectRows, type Matrix } from '../../numerics/matrix.js';
import { nearestRows } from '../../numerics/nearest.js';
import { closeNeighbours } from '../../numerics/neighbours.js';
import { median } from '../../numerics/summary.js';
import type { DenoisedModel, AlignedModel } from '../analysis.js';
import { soundOf } from '../common/clip.js';
import { weightedRow } from '../common/rows.js';
import { carriedToPlace } from '../modelling/neighbourhoods.js';
import { encodeTask, traitAxesTask } from './trait-axes.js';
import type { DecodingModel, TraitAxes, TraitSpace } from './types.js';

export interface TypeFit {
  /** The call of the model that each point is. */
  readonly calls: readonly number[];
  readonly points: Matrix;
  readonly manifold: FittedManifold;
  /** One for each part. The paper's method has none, since its points are spectrograms already. */
  readonly spaces: readonly TraitSpace[];
}

/** MrGap needs a point and four others. */
const FEWEST_CALLS = 5;
/** The axes are learnt from this many calls, which is twenty for each. */
const SAMPLE = 200;
/** A sound need come no nearer its point than this, which is 0.01% in pitch. */
const FINEST = 0.001;

/** Among more calls than this, points crowd closer than any ear could tell, and sounds are not made more exactly for it. */
const SPACED_AS = 60;

/** Well within the distance between the points around one call, which crowd together in few dimensions. */
const toleranceFor = (spacing: number, dim: number): number => Math.max((0.6 * spacing) / 80 ** (1 / dim), FINEST);

const hasEnough = (points: Matrix, dim: number = 1): boolean =>
  points.columns > dim &&
  new Set(Array.from({ length: points.rows }, (_, i) => row(points, i).join())).size >= Math.max(FEWEST_CALLS, dim + 2);

async function traitsOf(
  model: DenoisedModel,
  calls: readonly number[],
  context: Context,
): Promise<{ axes: TraitAxes; points: Matrix }> {
  const middle = weightedRow(model.features, { calls, weights: calls.map(() => 1 / calls.length) });
  const [typical] = nearestRows(model.features, middle, 1, calls);
  const soundAt = (call: number): ReturnType<typeof soundOf> => soundOf(model.calls[call], 'denoised');
  const sounds = [...new Set([typical, ...evenSample(calls, SAMPLE)])].map(soundAt);
  const { sampleRate, windowSamples, fftSize, firstBin, bins } = model.grid;
  const band = { sampleRate, windowSamples, fftSize, firstBin, bins };
  const axes = await context.runner.run(traitAxesTask, { sounds, band });
  const inputs = inBatches(calls, 32).map((batch) => ({ sounds: batch.map(soundAt), space: axes }));
  return {
    axes,
    points: fromRows((await mapTask(encodeTask, inputs, context, 'Reading timing, pitch and timbre')).flat()),
  };
}

/** To the traits of the denoised calls that have others like them. Undefined where those are too few, or all the same. */
export async function fitToTraits(model: DenoisedModel, context: Context): Promise<TypeFit | undefined> {
  const calls = [...model.calls.keys()].filter((call) => model.neighbours[call].length > 0);
  if (calls.length < FEWEST_CALLS) return undefined;
  const { axes, points } = await traitsOf(model, calls, context);
  if (!hasEnough(points)) return undefined;
  const { dim } = model.settings;
  const options = { ...model.settings, dim: dim && Math.min(dim, points.columns - 1, points.rows - 2) };
  const manifold = await fitManifold(points, options, context, { keepVariety: true });
  const spaces = manifold.parts.map(async ({ dim }, part): Promise<TraitSpace> => {
    const own = selectRows(
      manifold.denoised,
      evenSample(
        [...calls.keys()].filter((i) => manifold.part[i] === part),
        SPACED_AS,
      ),
    );
    return {
      ...axes,
      part,
      dim,
      tolerance: toleranceFor(median((await closeNeighbours(own, 2, context)).distances), dim),
    };
  });
  return { calls, points, manifold, spaces: await Promise.all(spaces) };
}

/** As the paper has it: to the principal components of the original calls' spectrograms. */
export async function fitToScores(
  { unsorted, scores: points, settings }: AlignedModel,
  context: Context,
): Promise<TypeFit | undefined> {
  if (unsorted || !hasEnough(points, settings.dim)) return undefined;
  const manifold = await fitManifold(points, settings, context);
  return { calls: [...manifold.part.keys()], points, manifold, spaces: [] };
}

/** The model with what its fit says of each call. One that took no part in the fit is an outlier in the largest part. */
export function withFit(model: DenoisedModel, fit: TypeFit | undefined): DecodingModel {
  const { manifold, calls: fitted = [], spaces = [] } = fit ?? {};
  const pointOf = new Map(fitted.map((call, point) => [call, point]));
  const calls = model.calls.map((call, i) => {
    const point = pointOf.get(i);
    if (!manifold || point === undefined)
      return { ...call, part: 0, outlier: !!manifold || !call.audible, uncertainty: NaN };
    const outlier = manifold.outliers[point] === 1 || !call.audible;
    return { ...call, part: manifold.part[point], outlier, uncertainty: manifold.radius90[point] };
  });
  const [points, places] = [fit?.points, manifold?.denoised].map((all) =>
    calls.map((_, i) => {
      if (all && pointOf.has(i)) return [...row(all, pointOf.get(i) as number)];
      return model.settings.method === 'paper' ? [...row(model.scores, i)] : [];
    }),
  );
  const decoder = { spaces, points, places, reaches: [] };
  const parts = manifold?.parts ?? [{ size: 0, dim: 0, epsilon: 0, delta: 0, rounds: [], localEigenvalues: [] }];
  return {
    ...model,
    calls,
    decoder,
    parts: parts.map((part, number) => ({ ...part, size: part.size + (number ? 0 : calls.length - fitted.length) })),
    denoisedDiffusion: fromRows(
      calls.map((_, call) => carriedToPlace(model.diffusion, { decoder, neighbours: model.neighbours }, call)),
    ),
    clear: manifold?.clear ?? true,
    warnings: manifold?.methodWarnings ?? [],
  };
}
