// Finds the types in a collection, as a tree that can also be cut coarser or finer.
import { defineTask } from '../../core/tasks.js';
import { squaredDistances } from '../../numerics/dense.js';
import { fromRows, selectRows, type Matrix } from '../../numerics/matrix.js';
import { createRandom, permutation } from '../../numerics/random.js';
import { clamp, median } from '../../numerics/summary.js';
import type { TypeTree } from '../analysis.js';
import { centroidOf, membersBy, nearestAmong, type Nearest } from './clusters.js';
import { joinLeaves, NEIGHBOURS } from './join.js';
import { cutAt, ward, type Merge } from './ward.js';

/** A larger collection is sorted by so many calls at random, and so many more of those that are unlike all of them. */
const SAMPLE = { random: 1500, rare: 500 };
/** A call whose second neighbour is within `near` is in company. Up to `far` it is too, if two of its nearest have it among theirs. */
const COMPANY = { near: 0.5, usual: 1.2, far: 0.9, mutualAmong: 4 };
/** A call joins a type that has a call within this distance, or within so many times the type's own spacing. */
const JOINING = { distance: 0.75, spacings: 1.5 };
export const FEWEST_IN_TYPE = 4;

function sampleOf(features: Matrix): number[] {
  const all = Array.from(permutation(features.rows, createRandom(0)));
  if (all.length <= SAMPLE.random + SAMPLE.rare) return all.sort((a, b) => a - b);
  const [chosen, rest] = [all.slice(0, SAMPLE.random), all.slice(SAMPLE.random)];
  const near = nearestAmong(features, rest, chosen, FEWEST_IN_TYPE);
  const rare = rest.filter((_, i) => (near[i].distances.at(-1) as number) > COMPANY.near);
  return [...chosen, ...rare.slice(0, SAMPLE.rare)].sort((a, b) => a - b);
}

/** Stray calls would chain unlike types together, so they wait until the types are found. */
function inCompany(nearest: readonly Nearest[]): number[] {
  const spacings = nearest.map(({ distances }) => distances[1]);
  const near = Math.max(COMPANY.near, COMPANY.usual * median(spacings));
  const closest = (point: number): number[] => nearest[point].calls.slice(0, COMPANY.mutualAmong);
  const isMutual = (point: number): boolean =>
    closest(point).filter((other) => closest(other).includes(point)).length >= 2;
  return [...nearest.keys()].filter(
    (point) => spacings[point] <= near || (spacings[point] < COMPANY.far && isMutual(point)),
  );
}

/** Merges within each type come first, so that one cut of the tree gives just the types. */
function mergesOf(features: Matrix, leaves: readonly number[][], types: readonly number[][]): Merge[] {
  const among = (sets: readonly number[][], leafOf: readonly number[]): { merge: Merge; cost: number }[] => {
    const centroids = fromRows(sets.map((members) => centroidOf(features, members)));
    const merges = ward(
      squaredDistances(centroids, centroids),
      sets.map(({ length }) => length),
    );
    return merges.map(({ merge: [a, b], cost }) => ({ merge: [leafOf[a], leafOf[b]], cost }));
  };
  const within = types
    .flatMap((own) =>
      among(
        own.map((leaf) => leaves[leaf]),
        own,
      ),
    )
    .sort((a, b) => a.cost - b.cost);
  const between = among(
    types.map((own) => own.flatMap((leaf) => leaves[leaf])),
    types.map(([first]) => first),
  );
  return [...within, ...between].map(({ merge }) => merge);
}

/** Where a call is: in a small cluster, and so in a type. */
interface Place {
  readonly leaf: number;
  readonly type: number;
}

/** The places of the calls that shape the types, and each type's spacing. */
function coreOf(features: Matrix): { places: Map<number, Place>; spacings: Map<number, number> } {
  const sample = sampleOf(features);
  const everyone = [...sample.keys()];
  const close = nearestAmong(selectRows(features, sample), everyone, everyone, COMPANY.mutualAmong);
  const kept = inCompany(close);
  const points = selectRows(
    features,
    kept.map((point) => sample[point]),
  );
  const all = [...kept.keys()];
  const leafCount = clamp(Math.min(Math.floor(all.length / 3), Math.floor(2.5 * Math.sqrt(all.length))), 1, all.length);
  const leaves = cutAt(
    ward(squaredDistances(points, points)).map(({ merge }) => merge),
    leafCount,
  );
  const types = membersBy(joinLeaves(points, leaves, nearestAmong(points, all, all, NEIGHBOURS))).filter(
    ({ length }) => length >= FEWEST_IN_TYPE,
  );
  return {
    places: new Map(
      types.flatMap((members, type) =>
        members.map((point) => [sample[kept[point]], { leaf: leaves[point], type }] as const),
      ),
    ),
    spacings: new Map(
      types.map((members, type) => [type, median(members.map((point) => close[kept[point]].distances[1]))]),
    ),
  };
}

export function findTypes(features: Matrix): TypeTree {
  const calls = Array.from({ length: features.rows }, (_, call) => call);
  const single = { leaves: calls.map(() => 0), merges: [], found: 1 };
  if (features.columns === 0 || features.rows <= FEWEST_IN_TYPE) return single;
  const { places, spacings } = coreOf(features);
  if (places.size === 0) return single;
  const placed = nearestAmong(features, calls, [...places.keys()], 2).map(({ calls: near, distances }, call) => {
    const [own, first, second] = [call, ...near].map((other) => places.get(other)) as [Place | undefined, Place, Place];
    const isNear = distances[0] < Math.max(JOINING.distance, JOINING.spacings * (spacings.get(first.type) as number));
    return isNear && (!own || (first.type !== own.type && second.type === first.type)) ? first : own;
  });
  const leaves = membersBy(placed.map((place) => place?.leaf ?? -1)).filter(({ length }) => length > 0);
  const types = membersBy(leaves.map(([call]) => (placed[call] as Place).type)).filter(({ length }) => length > 0);
  const leafOf = calls.map(() => -1);
  leaves.forEach((members, leaf) => members.forEach((call) => (leafOf[call] = leaf)));
  return { leaves: leafOf, merges: mergesOf(features, leaves, types), found: types.length };
}

export const findTypesTask = defineTask('analysis/find-types', findTypes);
