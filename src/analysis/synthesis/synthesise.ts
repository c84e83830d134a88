import type { Context } from '../../core/tasks.js';
import { fitManifold } from '../../manifold/fit.js';
import { interpolate } from '../../manifold/interpolate.js';
import type { Interpolated } from '../../manifold/types.js';
import { clamp } from '../../numerics/summary.js';
import type { Blend, DenoisedModel, Model } from '../analysis.js';
import { tour } from '../common/tour.js';
import { DEFAULT_SYNTHETIC } from '../settings.js';
import { describeBlends } from './describe.js';
import { blendable } from './partners.js';
import { blendAtPoint, blendTowards } from './sample.js';
import { qualityOf, tally } from './tally.js';

/** Blends are mixed as thoroughly as they can be while their spread stays at this share of the real calls'. */
const WANTED_SPREAD = 0.88;
const TRIAL_BLENDS = 72;

/** Tries both extremes on some of the points, all in one part, since differences between parts would hide the loss. */
async function chooseMixing(
  model: DenoisedModel,
  interpolated: Interpolated,
  points: readonly number[],
  context: Context,
): Promise<number> {
  const { calls, settings } = model;
  const partOf = (index: number): number => calls[interpolated.around[index]].part;
  const largest = points.reduce((least, index) => Math.min(least, partOf(index)), Infinity);
  const inPart = points.filter((index) => partOf(index) === largest);
  const count = Math.min(TRIAL_BLENDS, inPart.length);
  const trial = Array.from({ length: count }, (_, i) => inPart[Math.floor((i * inPart.length) / count)]);
  const blendsAt = (mixing: number): Blend[] =>
    trial.map((index) => blendTowards(interpolated, index, model, settings.seed ?? 0, mixing));
  const sets = [trial.map((index) => interpolated.around[index]), blendsAt(0), blendsAt(1)];
  const [real, ...made] = await Promise.all(sets.map((items) => tally(model, items, context)));
  const [widest, narrowest] = made.map((set) => qualityOf(set, real).spread);
  return narrowest >= WANTED_SPREAD ? 1 : clamp((widest - WANTED_SPREAD) / Math.abs(widest - narrowest), 0, 1);
}

type Maker = (index: number) => { blend: Blend; uncertainty?: number };

async function blendMaker(
  model: DenoisedModel,
  interpolated: Interpolated,
  points: number[],
  context: Context,
): Promise<{ make: Maker; warps?: DenoisedModel['warps'] }> {
  if (model.settings.method === 'paper')
    return {
      make: (index) => ({ blend: blendAtPoint(interpolated, index), uncertainty: interpolated.radius90[index] }),
    };
  const matched = { ...model, ...(await blendable(model, context)) };
  const mixing = await chooseMixing(matched, interpolated, points, context);
  const make: Maker = (index) => ({
    blend: blendTowards(interpolated, index, matched, model.settings.seed ?? 0, mixing),
  });
  return { make, warps: matched.warps };
}

/** One synthetic call for each interpolated point, but none around a call that has no neighbours to blend with. */
export async function synthesise({ manifold, ...model }: DenoisedModel, context: Context): Promise<Model> {
  const { calls, neighbours, settings } = model;
  const { synthetic: count = DEFAULT_SYNTHETIC, method } = settings;
  if (count === 0 || model.parts[0].dim === 0) return { ...model, synthetic: [] };
  const fit = manifold ?? (await fitManifold(model.points, settings, context, 'calls'));
  const interpolated = await interpolate(fit, count, context);
  const pointsAround = calls.map((): number[] => []);
  interpolated.around.forEach((call, index) => pointsAround[call].push(index));
  const order = tour(neighbours).filter(
    (call) => pointsAround[call].length > 0 && (method === 'paper' || neighbours[call].length > 0),
  );
  if (order.length === 0) return { ...model, synthetic: [] };
  const points = order.flatMap((call) => pointsAround[call]);
  const { make, warps } = await blendMaker(model, interpolated, points, context);
  const groups = order.map((call) =>
    pointsAround[call].map((index, number, { length }) => {
      const suffix = String(number + 1).padStart(String(length).length, '0');
      return { id: `synthetic-${calls[call].call.id}-${suffix}`, ...make(index) };
    }),
  );
  const made = await describeBlends({ ...model, warps }, groups, context, 'Making synthetic calls');
  return {
    ...model,
    warps,
    synthetic: made.synthetic.sort((a, b) => a.around - b.around),
    syntheticQuality: qualityOf(made, await tally(model, [...calls.keys()], context)),
  };
}
