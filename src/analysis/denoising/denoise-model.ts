import type { Context } from '../../core/tasks.js';
import type { Matrix } from '../../numerics/matrix.js';
import type { DenoisedModel, AlignedModel } from '../analysis.js';
import { clipOf, isLong, soundOf } from '../common/clip.js';
import { scoresOnAxes } from '../pca/rows.js';
import { filterCalls, onDemand } from '../spectrograms/filter-calls.js';
import { denoiseCalls, type Denoised } from './denoise.js';
import { denoiseLiterally } from './literal.js';

/** Warping a song onto another is dear. So its prior comes from only the clearest few of its nearest. */
const FOR_SONGS = { nearest: 8, clearest: 3 };

function donorsFor({ calls, neighbours, grid }: AlignedModel, call: number): readonly number[] {
  if (!isLong(clipOf(calls[call]), grid)) return neighbours[call];
  const snrOf = (other: number): number => calls[other].snrDb ?? 0;
  return neighbours[call]
    .slice(0, FOR_SONGS.nearest)
    .sort((a, b) => snrOf(b) - snrOf(a))
    .slice(0, FOR_SONGS.clearest);
}

/** Some of a model's calls, denoised. Each comes out the same whichever others are asked for with it. */
export async function denoiseSome(
  model: AlignedModel,
  wanted: readonly number[],
  context: Context,
): Promise<Denoised[]> {
  const { settings, calls, grid } = model;
  // The paper's method has no control to try, and its model is denoised as soon as it is made.
  if (settings.method === 'paper') return wanted.map((call) => (model as DenoisedModel).calls[call]);
  const neighbours = wanted.map((call) => (settings.prior === false ? [] : donorsFor(model, call)));
  const needed = [...new Set([...wanted, ...neighbours.flat()])];
  const position = new Map(needed.map((call, i) => [call, i]));
  const clips = needed.map((index) => ({
    ...clipOf(calls[index]),
    lowHz: calls[index].call.lowHz,
    highHz: calls[index].call.highHz,
  }));
  const similar = neighbours.map((others) => others.map((other) => position.get(other) as number));
  // Songs have so few donors that no first look is needed to choose how many.
  const areSongs = wanted.every((call) => isLong(clipOf(calls[call]), grid));
  const filtered = areSongs ? clips.map(onDemand) : await filterCalls(clips, grid, context);
  return denoiseCalls(clips, filtered, similar, grid, context, settings.thoroughness);
}

async function withDenoised(
  model: AlignedModel,
  denoised: readonly Denoised[],
  context: Context,
): Promise<DenoisedModel> {
  const calls = model.calls.map((call, i) => ({ ...call, ...denoised[i] }));
  const sounds = { items: calls.map((call) => soundOf(call, 'denoised')), grid: model.grid };
  return { ...model, calls, denoisedScores: await scoresOnAxes(sounds, model.axes, context) };
}

export async function denoiseModel(model: AlignedModel, context: Context): Promise<DenoisedModel> {
  return withDenoised(model, await denoiseSome(model, [...model.calls.keys()], context), context);
}

/** The paper's method: each call takes the spectrogram of its row of `places`, which are principal components. */
export async function denoiseToPlaces(model: AlignedModel, places: Matrix, context: Context): Promise<DenoisedModel> {
  const { calls, grid, axes } = model;
  return withDenoised(model, await denoiseLiterally(calls.map(clipOf), places, { grid, axes }, context), context);
}
