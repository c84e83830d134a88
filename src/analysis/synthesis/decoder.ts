// Fits MrGap to each part's traits: the manifold on which every point can be turned into sound.
import { groupBy } from '../../core/group.js';
import { inBatches, mapTask, type Context } from '../../core/tasks.js';
import { fitManifold, mapParts, type FittedManifold } from '../../manifold/fit.js';
import { evenSample, squaredDistance } from '../../manifold/geometry.js';
import { fromRows, row, selectRows, type Matrix } from '../../numerics/matrix.js';
import { closeNeighbours } from '../../numerics/neighbours.js';
import { median, sum } from '../../numerics/summary.js';
import type { DenoisedModel } from '../analysis.js';
import { soundOf } from '../common/clip.js';
import { nearestRows, weightedRow } from '../common/rows.js';
import { tallyReal, type Tally } from './tally.js';
import { encodeTask, traitAxesTask } from './trait-axes.js';
import type { Decoder, TraitSpace } from './types.js';

/** A manifold, and the call of the model that each of its points is. */
export interface PartManifold {
  readonly calls: readonly number[];
  readonly manifold: FittedManifold;
}

const FEWEST_CALLS = 5;
/** The axes and the dimension are learnt from this many calls. */
const SAMPLE = 200;
/** What lies off the manifold is left out of synthetic calls. Up to this share of the variance can pass for jitter. */
const MOST_JITTER = 0.1;
/** Where it cannot, the manifold is widened until only this share is left out. */
const LEFT_OUT = 0.05;
/** A sound need come no nearer its point than this, which is 0.01% in pitch. */
const FINEST = 0.001;

/** Well within the distance between the points around one call, which crowd together in few dimensions. */
const toleranceFor = (spacing: number, dim: number): number => Math.max((0.6 * spacing) / 80 ** (1 / dim), FINEST);

const middleOf = (matrix: Matrix, calls: readonly number[]): number[] =>
  weightedRow(matrix, { calls, weights: calls.map(() => 1 / calls.length) });

const hasEnough = (points: Matrix): boolean =>
  points.columns >= 2 &&
  new Set(Array.from({ length: points.rows }, (_, i) => row(points, i).join())).size >= FEWEST_CALLS;

/** Along each axis, the sum of squares within the manifold's own parts. */
function variation(points: Matrix, { part }: FittedManifold): Float64Array {
  const squares = new Float64Array(points.columns);
  for (const members of groupBy([...part.keys()], (i) => part[i]).values()) {
    const middle = middleOf(points, members);
    for (const i of members) row(points, i).forEach((value, axis) => (squares[axis] += (value - middle[axis]) ** 2));
  }
  return squares;
}

/**
 * With the dimension that MrGap finds, if that leaves only jitter. Most real calls vary in more ways than it can make
 * out, and a manifold that left those out would make them all too alike. It then gets as many as they need.
 */
async function fitTraits(points: Matrix, { settings }: DenoisedModel, context: Context): Promise<FittedManifold> {
  const most = Math.min(points.columns - 1, points.rows - 2);
  const fit = (some: Matrix, dim?: number): Promise<FittedManifold> =>
    fitManifold(some, { seed: settings.seed, rounds: settings.rounds, dim: dim && Math.min(dim, most) }, context);
  if (settings.dim) return fit(points, settings.dim);
  const some = selectRows(points, evenSample([...Array(points.rows).keys()], SAMPLE));
  const sample = hasEnough(some) ? some : points;
  const trial = await fit(sample);
  const squares = variation(sample, trial).sort().reverse();
  const found = Math.max(...trial.parts.map(({ dim }) => dim));
  const jitter = sum(Array.from(trial.part, (_, i) => squaredDistance(sample, i, trial.denoised, i)));
  if (jitter <= MOST_JITTER * sum(squares)) return sample.rows === points.rows ? trial : fit(points, found);
  const needed = 1 + squares.findIndex((_, axis) => sum(squares.subarray(axis + 1)) <= LEFT_OUT * sum(squares));
  return fit(points, Math.max(found, needed));
}

interface FittedPart extends PartManifold {
  readonly space: TraitSpace;
  readonly points: Matrix;
}

async function fitPart(model: DenoisedModel, part: number, context: Context): Promise<FittedPart | undefined> {
  const calls = [...model.calls.keys()].filter((i) => model.calls[i].part === part && model.calls[i].audible);
  const trusted = calls.filter((call) => !model.calls[call].outlier);
  if (model.parts[part].dim === 0 || trusted.length < FEWEST_CALLS) return undefined;
  const [typical] = nearestRows(model.places, middleOf(model.places, trusted), 1, trusted);
  const soundAt = (call: number): ReturnType<typeof soundOf> => soundOf(model.calls[call], 'denoised');
  const sounds = [...new Set([typical, ...evenSample(trusted, SAMPLE)])].map(soundAt);
  const { sampleRate, windowSamples, fftSize, firstBin, bins } = model.grid;
  const band = { sampleRate, windowSamples, fftSize, firstBin, bins };
  const axes = await context.runner.run(traitAxesTask, { sounds, band });
  const inputs = inBatches(calls, 32).map((batch) => ({ sounds: batch.map(soundAt), space: axes }));
  const points = fromRows((await mapTask(encodeTask, inputs, context, 'Reading timing, pitch and timbre')).flat());
  if (!hasEnough(points)) return undefined;
  const manifold = await fitTraits(points, model, { ...context, onProgress: undefined });
  const { dim } = manifold.parts[0];
  const spacing = median((await closeNeighbours(manifold.denoised, 2, context)).distances);
  return { calls, manifold, points, space: { ...axes, part, dim, tolerance: toleranceFor(spacing, dim) } };
}

/** The decoder, with what only the making of new points needs. */
export async function fitDecoder(
  model: DenoisedModel,
  context: Context,
): Promise<{ decoder: Decoder; manifolds: PartManifold[]; real: Tally }> {
  const parts = model.settings.method === 'paper' ? [] : [...model.parts.keys()];
  const all = await mapParts(
    parts,
    (part, own) => fitPart(model, part, own),
    context,
    'Reading timing, pitch and timbre',
  );
  const manifolds = all.filter((part) => part !== undefined);
  const [points, places] = [0, 1].map(() => model.calls.map((): number[] => []));
  for (const part of manifolds)
    part.calls.forEach((call, i) => {
      points[call] = [...row(part.points, i)];
      places[call] = [...row(part.manifold.denoised, i)];
    });
  const { reaches, ...real } = await tallyReal(model, context);
  return { decoder: { spaces: manifolds.map(({ space }) => space), points, places, reaches }, manifolds, real };
}
