import type { Context } from '../../core/tasks.js';
import { selectRows } from '../../numerics/matrix.js';
import type { DenoisedModel, FittedModel } from '../analysis.js';
import { clipOf, soundOf } from '../common/clip.js';
import { scoresOnAxes } from '../pca/rows.js';
import { filterCalls, MODEL_BYTES } from '../spectrograms/filter-calls.js';
import { denoiseCalls, type Denoised } from './denoise.js';
import { denoiseLiterally } from './literal.js';

/** Some of a model's calls, denoised. Each comes out the same whichever others are asked for with it. */
export async function denoiseSome(
  model: FittedModel,
  wanted: readonly number[],
  context: Context,
): Promise<Denoised[]> {
  const { settings, calls, grid, axes } = model;
  if (settings.method === 'paper') {
    const clips = wanted.map((call) => clipOf(calls[call]));
    return denoiseLiterally(clips, selectRows(model.places, wanted), { grid, axes }, context);
  }
  const neighbours = wanted.map((call) => (settings.prior === false ? [] : model.neighbours[call]));
  const needed = [...new Set([...wanted, ...neighbours.flat()])];
  const position = new Map(needed.map((call, i) => [call, i]));
  const clips = needed.map((index) => ({
    ...clipOf(calls[index]),
    lowHz: calls[index].call.lowHz,
    highHz: calls[index].call.highHz,
  }));
  const similar = neighbours.map((others) => others.map((other) => position.get(other) as number));
  const filtered = await filterCalls(clips, grid, context, MODEL_BYTES);
  return denoiseCalls(clips, filtered, similar, grid, context, settings.thoroughness);
}

export async function denoiseModel(model: FittedModel, context: Context): Promise<DenoisedModel> {
  const denoised = await denoiseSome(model, [...model.calls.keys()], context);
  const calls = model.calls.map((call, i) => ({ ...call, ...denoised[i] }));
  const sounds = { items: calls.map((call) => soundOf(call, 'denoised')), grid: model.grid };
  return { ...model, calls, denoisedScores: await scoresOnAxes(sounds, model.axes, context) };
}
