import type { Context } from '../../core/tasks.js';
import { distance } from '../../numerics/floats.js';
import { selectRows, type Matrix } from '../../numerics/matrix.js';
import { closeNeighbours } from '../../numerics/neighbours.js';
import { sum } from '../../numerics/summary.js';
import type { Model, PlannedModel } from '../analysis.js';
import { weightedRow } from '../common/rows.js';

/** The faintest calls gain from this many, and hardly from more. */
const NEIGHBOURS = 24;
/** Unrelated calls lie this far apart or more. That they share a label or a type does not make them alike. */
const UNRELATED = 1.1;

/**
 * Each call's nearest calls among those that are really like it. An unsorted call has none, and nor has a clip with
 * nothing audible in it, so that it can never be drawn towards a bird.
 */
export async function neighbourhoods(
  { calls, features, unsorted }: Pick<PlannedModel, 'calls' | 'features' | 'unsorted'>,
  context: Context,
  farthest: number = UNRELATED,
): Promise<number[][]> {
  const neighbours = calls.map((): number[] => []);
  const heard = [...calls.keys()].filter((call) => calls[call].audible);
  if (unsorted || heard.length < 2) return neighbours;
  const { k, indices, distances } = await closeNeighbours(selectRows(features, heard), NEIGHBOURS, context);
  indices.forEach((other, at) => distances[at] < farthest && neighbours[heard[Math.floor(at / k)]].push(heard[other]));
  return neighbours;
}

/** Extends coordinates of the calls to one call's place on the manifold, by inverse-distance weights. */
export function carriedToPlace(
  coordinates: Matrix,
  { decoder: { points, places }, neighbours }: Pick<Model, 'decoder' | 'neighbours'>,
  call: number,
): number[] {
  const place = places[call];
  const calls = [
    call,
    ...neighbours[call].filter((other) => place.length > 0 && points[other].length === place.length),
  ];
  const closeness = calls.map((other) => (distance(place, points[other]) + 1e-9) ** -4);
  const total = sum(closeness);
  return weightedRow(coordinates, { calls, weights: closeness.map((value) => value / total) });
}
