import type { Context } from '../../core/tasks.js';
import type { Interpolated } from '../../manifold/types.js';
import { clamp } from '../../numerics/summary.js';
import type { Analysis, Blend } from '../analysis.js';
import { tour } from '../common/tour.js';
import { describeBlends, type Fitted } from './describe.js';
import { blendable } from './partners.js';
import { blendAtPoint, blendTowards } from './sample.js';
import { qualityOf, tally } from './tally.js';

/** Blends are mixed as thoroughly as they can be while their spread stays at this share of the real calls'. */
const WANTED_SPREAD = 0.88;
const TRIAL_BLENDS = 72;

/** Tries both extremes on some of the points, all in one part, since differences between parts would hide the loss. */
async function chooseMixing(
  analysis: Fitted,
  interpolated: Interpolated,
  points: readonly number[],
  context: Context,
): Promise<number> {
  const { calls, model, settings } = analysis;
  const partOf = (index: number): number => calls[interpolated.around[index]].part;
  const largest = points.reduce((least, index) => Math.min(least, partOf(index)), Infinity);
  const inPart = points.filter((index) => partOf(index) === largest);
  const count = Math.min(TRIAL_BLENDS, inPart.length);
  const trial = Array.from({ length: count }, (_, i) => inPart[Math.floor((i * inPart.length) / count)]);
  const blendsAt = (mixing: number): Blend[] =>
    trial.map((index) => blendTowards(interpolated, index, model, settings.seed ?? 0, mixing));
  const sets = [trial.map((index) => interpolated.around[index]), blendsAt(0), blendsAt(1)];
  const [real, ...made] = await Promise.all(sets.map((items) => tally(analysis, items, context)));
  const [widest, narrowest] = made.map((set) => qualityOf(set, real).spread);
  return narrowest >= WANTED_SPREAD ? 1 : clamp((widest - WANTED_SPREAD) / Math.abs(widest - narrowest), 0, 1);
}

type Maker = (index: number) => { blend: Blend; uncertainty?: number };

async function blendMaker(
  analysis: Fitted,
  interpolated: Interpolated,
  points: number[],
  context: Context,
): Promise<Maker> {
  if (analysis.method === 'paper')
    return (index) => ({ blend: blendAtPoint(interpolated, index), uncertainty: interpolated.radius90[index] });
  const model = { ...analysis.model, neighbours: await blendable(analysis, context) };
  const mixing = await chooseMixing({ ...analysis, model }, interpolated, points, context);
  return (index) => ({ blend: blendTowards(interpolated, index, model, analysis.settings.seed ?? 0, mixing) });
}

/** One synthetic call for each interpolated point, but none around a call that has no neighbours to blend with. */
export async function synthesise(
  analysis: Fitted,
  interpolated: Interpolated,
  context: Context,
): Promise<Pick<Analysis, 'synthetic' | 'syntheticQuality'>> {
  const { calls, model, method } = analysis;
  const pointsAround = calls.map((): number[] => []);
  interpolated.around.forEach((call, index) => pointsAround[call].push(index));
  const order = tour(model.neighbours).filter(
    (call) => pointsAround[call].length > 0 && (method === 'paper' || model.neighbours[call].length > 0),
  );
  if (order.length === 0) return { synthetic: [] };
  const make = await blendMaker(
    analysis,
    interpolated,
    order.flatMap((call) => pointsAround[call]),
    context,
  );
  const groups = order.map((call) =>
    pointsAround[call].map((index, number, { length }) => {
      const suffix = String(number + 1).padStart(String(length).length, '0');
      return { id: `synthetic-${calls[call].call.id}-${suffix}`, ...make(index) };
    }),
  );
  const made = await describeBlends(analysis, groups, context, 'Making synthetic calls');
  return {
    synthetic: made.synthetic.sort((a, b) => a.around - b.around),
    syntheticQuality: qualityOf(made, await tally(analysis, [...calls.keys()], context)),
  };
}
