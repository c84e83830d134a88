// Turns the points that MrGap interpolates into blends.
import type { Interpolated } from '../../manifold/types.js';
import { distance } from '../../numerics/floats.js';
import { row } from '../../numerics/matrix.js';
import { createRandom, type Random } from '../../numerics/random.js';
import { sum } from '../../numerics/summary.js';
import type { Blend, DenoisedModel } from '../analysis.js';
import { MOST_CANDIDATES } from './partners.js';

const PARTNERS = 3;
/**
 * At mixing 0 and 1: how many neighbours the partners are drawn from, and the least and most share of the call that
 * the blend is made around.
 */
const CANDIDATES = [5, MOST_CANDIDATES];
const LEAST_OWN = [0.5, 0.1];
const MOST_OWN = [0.88, 0.45];
/** Averaged timing and pitch would bunch, so they follow the weights only this far, and lean to one call at random. */
const WARP_FOLLOWS = 0.4;

const shares = (values: readonly number[]): number[] => values.map((value) => value / sum(values));
const exponential = (random: Random): number => -Math.log(1 - random.uniform());

/** Draws without replacement, favouring the candidates near the point. */
function partnersNear(
  point: Float64Array,
  candidates: readonly number[],
  { places }: DenoisedModel,
  random: Random,
): number[] {
  return candidates
    .map((call) => ({ call, away: distance(point, row(places, call)) }))
    .sort((a, b) => a.away - b.away)
    .map(({ call }, rank) => ({ call, wait: exponential(random) * Math.sqrt(rank + 1) }))
    .sort((a, b) => a.wait - b.wait)
    .slice(0, PARTNERS)
    .map(({ call }) => call);
}

/**
 * A blend of the call that a point was made around with neighbours that lie towards the point. With more `mixing`,
 * from 0 to 1, it is less like that call and more like an average.
 */
export function blendTowards(
  { points, around }: Interpolated,
  index: number,
  model: DenoisedModel,
  seed: number,
  mixing: number,
): Blend {
  const random = createRandom(seed, around[index], index);
  const [reach, least, most] = [CANDIDATES, LEAST_OWN, MOST_OWN].map(([from, to]) => from + mixing * (to - from));
  // Steps of the golden ratio spread the shares evenly among the few blends around each call.
  const own = least + (most - least) * ((index * 0.618034) % 1);
  const partners = partnersNear(
    row(points, index),
    model.neighbours[around[index]].slice(0, Math.round(reach)),
    model,
    random,
  );
  const weights = [own, ...shares(partners.map(() => 0.1 + exponential(random))).map((share) => (1 - own) * share)];
  const leaning = shares(weights.map(() => exponential(random) ** 2 + 1e-6));
  const warpWeights = weights.map((weight, i) => WARP_FOLLOWS * weight + (1 - WARP_FOLLOWS) * leaning[i]);
  return { calls: [around[index], ...partners], weights, warpWeights };
}

/** The paper's synthetic call is the interpolated point itself. */
export function blendAtPoint({ points, around }: Interpolated, index: number): Blend {
  return { calls: [around[index]], weights: [1], scores: Array.from(row(points, index)) };
}
