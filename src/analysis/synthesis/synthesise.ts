import type { Context } from '../../core/tasks.js';
import { fitManifold, mapParts } from '../../manifold/fit.js';
import { interpolate } from '../../manifold/interpolate.js';
import { row } from '../../numerics/matrix.js';
import type { DenoisedModel, Model } from '../analysis.js';
import { tour } from '../common/tour.js';
import { DEFAULT_SYNTHETIC } from '../settings.js';
import { fitDecoder, type PartManifold } from './decoder.js';
import { describeBlends, type Named } from './describe.js';
import { blendAt, overshootOf } from './sample.js';
import { qualityOf } from './tally.js';
import type { DecodingModel } from './types.js';

/** The paper's method makes its points among the principal components. */
async function paperManifolds(
  { calls, parts, points, settings }: DenoisedModel,
  context: Context,
): Promise<PartManifold[]> {
  if (parts[0].dim === 0) return [];
  return [{ calls: [...calls.keys()], manifold: await fitManifold(points, settings, context) }];
}

type Made = Omit<Named, 'id'>[];

async function paperBlends({ calls, manifold }: PartManifold, count: number, context: Context): Promise<Made[]> {
  const { points, radius90 } = await interpolate(manifold, count, context);
  const madeAt = (call: number, index: number): Made[number] => ({
    blend: { calls: [call], weights: [1], scores: [...row(points, index)] },
    uncertainty: radius90[index],
  });
  return calls.map((call, i) => Array.from({ length: count }, (_, number) => madeAt(call, i * count + number)));
}

/** Among up to this many calls, a good share are at an edge, and MrGap's points around those would often pass it. */
const FEW_CALLS = 200;

/** Where calls are few, twice as many points are drawn, and those that keep within the calls' range are preferred. */
async function decodedBlends(
  model: DecodingModel,
  { calls, manifold }: PartManifold,
  count: number,
  context: Context,
): Promise<Made[]> {
  const drawn = calls.length <= FEW_CALLS ? 2 * count : count;
  const { points } = await interpolate(manifold, drawn, context);
  const overshoot = overshootOf(calls.map((call) => model.decoder.points[call]));
  return calls.map((call, i) =>
    Array.from({ length: drawn }, (_, number) => [...row(points, i * drawn + number)])
      .map((point) => ({ point, beyond: overshoot(point) }))
      .sort((a, b) => a.beyond - b.beyond)
      .slice(0, count)
      .map(({ point }, number) => ({ blend: blendAt(point, call, number, model) })),
  );
}

/** One synthetic call for each point that MrGap interpolates. A part with no manifold has none. */
export async function synthesise(denoised: DenoisedModel, context: Context): Promise<Model> {
  const { synthetic: count = DEFAULT_SYNTHETIC, method } = denoised.settings;
  const { decoder, manifolds, real } = await fitDecoder(denoised, context);
  const model = { ...denoised, decoder };
  if (count === 0) return { ...model, synthetic: [] };
  const parts = method === 'paper' ? await paperManifolds(model, context) : manifolds;
  const blendsOf = (part: PartManifold, own: Context): Promise<Made[]> =>
    method === 'paper' ? paperBlends(part, count, own) : decodedBlends(model, part, count, own);
  const blends = await mapParts(parts, blendsOf, context, 'Interpolating');
  const around = new Map(parts.flatMap(({ calls }, part) => calls.map((call, i) => [call, blends[part][i]])));
  if (around.size === 0) return { ...model, synthetic: [] };
  const idOf = (call: number, number: number): string =>
    `synthetic-${model.calls[call].call.id}-${String(number + 1).padStart(String(count).length, '0')}`;
  const groups = tour(model.neighbours)
    .map((call) => (around.get(call) ?? []).map((made, number) => ({ ...made, id: idOf(call, number) })))
    .filter((group) => group.length > 0);
  const made = await describeBlends(model, groups, context, 'Making synthetic calls');
  const synthetic = made.synthetic.sort((a, b) => a.around - b.around);
  return { ...model, synthetic, syntheticQuality: qualityOf(made, real) };
}
