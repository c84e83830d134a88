// The last stage of a model: one synthetic call for each point that MrGap interpolates.
import type { Context } from '../../core/tasks.js';
import { interpolate } from '../../manifold/interpolate.js';
import { row } from '../../numerics/matrix.js';
import type { DenoisedModel, Model } from '../analysis.js';
import { tour } from '../common/tour.js';
import { DEFAULT_SYNTHETIC } from '../settings.js';
import { describeBlends, type Named } from './describe.js';
import { withFit, type TypeFit } from './manifold.js';
import { aroundAt, joinPacks, pack } from './packed.js';
import { blendAt, overshootOf } from './sample.js';
import { qualityOf, tallyReal } from './tally.js';
import type { DecodingModel } from './types.js';

/** Gives the blends around one of the fit's points. */
type Maker = (point: number) => Omit<Named, 'id'>[];

async function paperBlends({ calls, manifold }: TypeFit, count: number, context: Context): Promise<Maker> {
  const { points, radius90 } = await interpolate(manifold, count, context);
  const madeAt = (call: number, index: number): Omit<Named, 'id'> => ({
    blend: { calls: [call], weights: [1], scores: [...row(points, index)] },
    uncertainty: radius90[index],
  });
  return (i) => Array.from({ length: count }, (_, number) => madeAt(calls[i], i * count + number));
}

/** Among up to this many calls, a good share are at an edge, and MrGap's points around those would often pass it. */
const FEW_CALLS = 200;

/** Where calls are few, twice as many points are drawn, and those that keep within the calls' range are preferred. */
async function decodedBlends(
  model: DecodingModel,
  { calls, manifold }: TypeFit,
  count: number,
  context: Context,
): Promise<Maker> {
  const drawn = calls.length <= FEW_CALLS ? 2 * count : count;
  const { points, radius90 } = await interpolate(manifold, drawn, context);
  const overshoot = overshootOf(calls.map((call) => model.decoder.points[call]));
  return (i) =>
    Array.from({ length: drawn }, (_, number) => i * drawn + number)
      .map((index) => ({ point: [...row(points, index)], uncertainty: radius90[index] }))
      .map((made) => ({ ...made, beyond: overshoot(made.point) }))
      .sort((a, b) => a.beyond - b.beyond)
      .slice(0, count)
      .map(({ point, uncertainty }, number) => ({ blend: blendAt(point, calls[i], number, model), uncertainty }));
}

/** A type with no fit has no synthetic calls, and nor has a call that took no part in it. */
export async function synthesise(denoised: DenoisedModel, fit: TypeFit | undefined, context: Context): Promise<Model> {
  const { synthetic: count = DEFAULT_SYNTHETIC, method } = denoised.settings;
  const fitted = withFit(denoised, fit);
  const { reaches, ...real } = await tallyReal(fitted, context);
  const model = { ...fitted, decoder: { ...fitted.decoder, reaches } };
  if (count === 0 || !fit) return { ...model, synthetic: pack([]) };
  const blendsAround = await (method === 'paper'
    ? paperBlends(fit, count, context)
    : decodedBlends(model, fit, count, context));
  const pointOf = new Map(fit.calls.map((call, point) => [call, point]));
  const idOf = (call: number, number: number): string =>
    `synthetic-${model.calls[call].call.id}-${String(number + 1).padStart(String(count).length, '0')}`;
  const groupOf = (call: number): Named[] =>
    blendsAround(pointOf.get(call) as number).map((made, number) => ({ ...made, id: idOf(call, number) }));
  const order = tour(model.neighbours).filter((call) => pointOf.has(call));
  const made = await describeBlends(model, order, groupOf, context, 'Making synthetic calls');
  const synthetic = joinPacks(made.packs.sort((a, b) => aroundAt(a, 0) - aroundAt(b, 0)));
  return { ...model, synthetic, syntheticQuality: qualityOf(made, real) };
}
