// Turns the points that MrGap interpolates into blends.
import type { Interpolated } from '../../manifold/types.js';
import { distance } from '../../numerics/floats.js';
import { row } from '../../numerics/matrix.js';
import { createRandom, type Random } from '../../numerics/random.js';
import type { Blend, Model } from '../analysis.js';
import { T } from '../tune.js';

/** A blend takes this many partners from among this many neighbours. */
const PARTNERS = T('np', 2);
const CANDIDATES = T('nc', 8);
/** The share of the call that a blend is made around. More would be a copy of it; less, an average of the collection. */
const OWN_SHARE = { least: T('o0', 0.4), most: T('o1', 0.6) };

/** Draws neighbours without replacement, favouring those near the point. */
function partnersNear(point: Float64Array, candidates: readonly number[], { places }: Model, random: Random): number[] {
  return candidates
    .map((call) => ({ call, away: distance(point, row(places, call)) }))
    .sort((a, b) => a.away - b.away)
    .map(({ call }, rank) => ({ call, wait: -Math.log(1 - random.uniform()) * (rank + 1) ** T('rk', 1) }))
    .sort((a, b) => a.wait - b.wait)
    .slice(0, PARTNERS)
    .map(({ call }) => call);
}

/** A blend of the call that the point was made around with neighbours that lie towards the point. */
export function blendTowards({ points, around }: Interpolated, index: number, model: Model, seed: number): Blend {
  const random = createRandom(seed, around[index], index);
  const partners = partnersNear(
    row(points, index),
    model.neighbours[around[index]].slice(0, CANDIDATES),
    model,
    random,
  );
  const own = OWN_SHARE.least + (OWN_SHARE.most - OWN_SHARE.least) * random.uniform();
  const draws = partners.map(() => 0.2 + random.uniform());
  const scale = (1 - own) / draws.reduce((a, b) => a + b, 0);
  return { calls: [around[index], ...partners], weights: [own, ...draws.map((draw) => scale * draw)] };
}

/** The paper's synthetic call is the interpolated point itself. */
export function blendAtPoint({ points, around }: Interpolated, index: number): Blend {
  return { calls: [around[index]], weights: [1], scores: Array.from(row(points, index)) };
}
