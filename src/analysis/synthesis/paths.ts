// Routes along the manifold, and blends at chosen places.
import { InputError } from '../../core/errors.js';
import { distance, dot } from '../../numerics/floats.js';
import { fromRows, row, type Matrix } from '../../numerics/matrix.js';
import { nearestRows } from '../../numerics/nearest.js';
import { clamp, quantile, sum } from '../../numerics/summary.js';
import type { Analysis } from '../analysis.js';
import type { Blend, DecodingModel, Path, Recipe } from './types.js';

/** A step costs its length to this power. Above 1, a route keeps to where the calls are; at 2, it wanders among them. */
const STEP_POWER = 1.3;

/** Likeness says no more of two types than that they differ. The step between them counts this many times the rest, since most of the change is there. */
const CROSSING = 9;

/** Where the calls lie, and the links between them. */
interface Terrain extends Pick<DecodingModel, 'neighbours'> {
  readonly points: Matrix;
  readonly places: Matrix;
}

/** The manifold's own coordinates, if these calls all share them. Otherwise there is only their likeness to go by. */
function terrainOf({ calls, decoder, features, neighbours }: DecodingModel, among: readonly number[]): Terrain {
  const { length } = decoder.points[among[0]];
  const parts = new Set(among.map((call) => calls[call].part));
  const means = decoder.spaces.filter(({ part }) => parts.has(part)).map(({ mean }) => mean.join());
  if (length === 0 || new Set(means).size > 1 || among.some((call) => decoder.points[call].length !== length))
    return { neighbours, points: features, places: features };
  const [points, places] = [decoder.points, decoder.places].map((all) =>
    fromRows(all.map((own) => (own.length === length ? own : new Array<number>(length).fill(Infinity)))),
  );
  return { neighbours, points, places };
}

/** The closest pair, one from each set, that going back and forth between the sets finds. */
function bridge({ places }: Terrain, reached: number[], others: number[], goal: number): [number, number] {
  let [near, far] = [goal, goal];
  for (let turn = 0; turn < 3; turn++) {
    [near] = nearestRows(places, row(places, far), 1, reached);
    [far] = nearestRows(places, row(places, near), 1, others);
  }
  return [near, far];
}

/** Dijkstra's search. */
function cheapestRoute(model: Terrain, allowed: readonly number[], from: number, to: number): number[] {
  const links = new Map(allowed.map((call) => [call, [...model.neighbours[call]]]));
  for (const call of allowed) for (const other of model.neighbours[call]) links.get(other)?.push(call);
  const cameFrom = new Map<number, number>([[from, from]]);
  const frontier = new Map<number, number>([[from, 0]]);
  const settled = new Set<number>();
  while (!settled.has(to)) {
    if (frontier.size === 0) {
      const unreached = allowed.filter((call) => !settled.has(call));
      const [near, far] = bridge(model, [...settled], unreached, to);
      cameFrom.set(far, near);
      frontier.set(far, 0);
    }
    let [call, cost] = [-1, Infinity];
    frontier.forEach((otherCost, other) => {
      if (otherCost < cost) [call, cost] = [other, otherCost];
    });
    frontier.delete(call);
    settled.add(call);
    for (const next of links.get(call) ?? []) {
      if (settled.has(next) || !links.has(next)) continue;
      const through = cost + distance(row(model.places, call), row(model.places, next)) ** STEP_POWER;
      if (through >= (frontier.get(next) ?? Infinity)) continue;
      frontier.set(next, through);
      cameFrom.set(next, call);
    }
  }
  const route = [to];
  while (route[0] !== from) route.unshift(cameFrom.get(route[0]) as number);
  return route;
}

/** Nine calls in ten have a neighbour within this distance. A place farther than that from any call is in a gap. */
function usualReach({ points, neighbours }: Terrain, among: readonly number[]): number {
  const reaches = among
    .filter((call) => neighbours[call].length > 0)
    .map((call) => Math.min(...neighbours[call].map((other) => distance(row(points, call), row(points, other)))));
  return reaches.length > 0 ? quantile(reaches, 0.9) : 0;
}

/** The route between two calls. Calls in different parts are joined only when `acrossParts` asks for it. */
export function findPath(
  model: DecodingModel,
  from: number,
  to: number,
  { acrossParts = false }: { readonly acrossParts?: boolean } = {},
): Path {
  const { calls } = model;
  if (from === to) throw new InputError('Choose two different calls.');
  const parts = [calls[from].part, calls[to].part];
  if (parts[0] !== parts[1] && !acrossParts)
    throw new InputError(
      `${calls[from].call.id} and ${calls[to].call.id} are of different kinds, with no recorded calls between them. ` +
        'A path across that gap is made only when you ask for it.',
    );
  const isOnManifold = (i: number): boolean => model.parts[calls[i].part].dim > 0;
  const allowed = [...calls.keys()].filter(
    (i) => i === from || i === to || (parts.includes(calls[i].part) && isOnManifold(i) && !calls[i].outlier),
  );
  const terrain = terrainOf(model, allowed);
  const route = cheapestRoute(terrain, allowed, from, to);
  const lengths = route
    .slice(1)
    .map((call, i) => distance(row(terrain.points, route[i]), row(terrain.points, call)) || 1e-9);
  const steps = lengths.map((length, i) =>
    calls[route[i]].part === calls[route[i + 1]].part ? length : Math.max(length, CROSSING * (sum(lengths) - length)),
  );
  const positions = route.map((_, i) => sum(steps.slice(0, i)) / sum(steps));
  const reach = usualReach(terrain, allowed);
  const gaps = steps.flatMap((length, i) => {
    const isJoined = calls[route[i]].part === calls[route[i + 1]].part && isOnManifold(route[i]);
    if (isJoined && length <= 2 * reach) return [];
    const inset = clamp(reach / length, 0.01, isJoined ? 0.25 : 0.1) * (positions[i + 1] - positions[i]);
    return [{ from: positions[i] + inset, to: positions[i + 1] - inset }];
  });
  return { calls: route, positions, gaps };
}

function forMethod(model: DecodingModel, blend: Blend): Blend {
  if (model.settings.method !== 'paper') return blend;
  const places = blend.calls.map((call) => model.decoder.places[call]);
  const scores = places[0].map((_, axis) =>
    dot(
      blend.weights,
      places.map((place) => place[axis]),
    ),
  );
  return { ...blend, point: undefined, scores };
}

/**
 * The blend at a position from 0 to 1. It passes through the route's places on the manifold, but starts and ends at the
 * calls' own points, as it does on each side of a gap.
 */
export function blendOnPath(model: DecodingModel, { calls, positions, gaps }: Path, position: number): Blend {
  const step = clamp(
    positions.findLastIndex((other) => other <= position),
    0,
    calls.length - 2,
  );
  const share = clamp((position - positions[step]) / (positions[step + 1] - positions[step]), 0, 1);
  const { points, places } = model.decoder;
  const followsManifold = (i: number): boolean =>
    [i, i + 1].every((end) => points[calls[end]]?.length > 0) &&
    !gaps.some(({ from }) => from >= positions[i] && from < positions[i + 1]);
  const [start, end] = [step, step + 1].map(
    (i) => (followsManifold(i - 1) && followsManifold(i) ? places : points)[calls[i]],
  );
  const point = followsManifold(step) ? start.map((value, axis) => value + share * (end[axis] - value)) : undefined;
  return forMethod(model, { calls: calls.slice(step, step + 2), weights: [1 - share, share], point, mixed: true });
}

const BLENDED_CALLS = 6;

/** The place on one part's manifold that comes nearest to a point given by its first principal components. */
export function blendNear(analysis: Analysis, scores: ArrayLike<number>, among?: readonly number[]): Recipe {
  const point = Array.from(scores).slice(0, analysis.scores.columns);
  const all = among ?? [...analysis.calls.keys()];
  const trusted = all.filter(
    (call) => !analysis.calls[call].outlier && !analysis.models[analysis.calls[call].model].unsorted,
  );
  const nearest = nearestRows(analysis.scores, point, BLENDED_CALLS, trusted.length > 0 ? trusted : all);
  if (nearest.length === 0) throw new InputError('There are no calls to blend.');
  const calls = nearest.filter((call) => analysis.calls[call].part === analysis.calls[nearest[0]].part);
  const offsets = calls.map((call) => point.map((value, axis) => row(analysis.scores, call)[axis] - value));
  const gram = offsets.map((a) => offsets.map((b) => dot(a, b)));
  const scale = Math.max(...gram.flat()) || 1;
  // Multiplicative steps keep the weights positive. The small ridge shares them out, so that no blend is a bare copy.
  let weights = calls.map(() => 1 / calls.length);
  for (let step = 0; step < 200; step++) {
    const moved = weights.map((weight, i) => weight * Math.exp(-dot(gram[i], weights) / scale - 0.1 * weight));
    weights = moved.map((weight) => weight / sum(moved));
  }
  const model = analysis.models[analysis.calls[calls[0]].model];
  return { model, blend: forMethod(model, { calls: calls.map((call) => analysis.calls[call].member), weights }) };
}
