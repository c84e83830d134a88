// Finds the types in a collection, as a tree that can also be cut coarser or finer.
import { defineTask } from '../../core/tasks.js';
import { squaredDistances } from '../../numerics/dense.js';
import { fromRows, selectRows, type Matrix } from '../../numerics/matrix.js';
import { nearestAmong } from '../../numerics/nearest.js';
import { createRandom, permutation } from '../../numerics/random.js';
import { clamp } from '../../numerics/summary.js';
import type { TypeTree } from '../analysis.js';
import { JOINING_DISTANCE } from './belonging.js';
import { centroidOf, membersBy } from './clusters.js';
import { joinIntoTypes } from './join.js';
import { cutAt, ward, type Merge } from '../../numerics/ward.js';

/**
 * Joining takes time by the square of the calls. So a larger collection is sorted by so many calls at random, and so
 * many more of those that have fewer than three of them within the usual spread of a type.
 */
const SAMPLE = { random: 1500, rare: 1000, company: 3, near: 0.6 };

function sampleOf(features: Matrix): number[] {
  const all = Array.from(permutation(features.rows, createRandom(0)));
  if (all.length <= SAMPLE.random + SAMPLE.rare / 2) return all.sort((a, b) => a - b);
  const [chosen, rest] = [all.slice(0, SAMPLE.random), all.slice(SAMPLE.random)];
  const away = nearestAmong(features, rest, chosen, SAMPLE.company).map(({ distances }) => distances.at(-1) as number);
  const rare = [...rest.keys()].filter((i) => away[i] > SAMPLE.near).sort((a, b) => away[b] - away[a]);
  return [...chosen, ...rare.slice(0, SAMPLE.rare).map((i) => rest[i])].sort((a, b) => a - b);
}

/** The finest that a type can be cut: into clusters of three or more on average, and at most the root of its size. */
function leavesOf(features: Matrix, members: readonly number[]): number[][] {
  const points = selectRows(features, members);
  const merges = ward(squaredDistances(points, points)).map(({ merge }) => merge);
  const count = clamp(Math.floor(Math.min(members.length / 3, Math.sqrt(members.length))), 1, members.length);
  return membersBy(cutAt(merges, count)).map((leaf) => leaf.map((point) => members[point]));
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

/** `recordings` numbers each call's recording. Without it, each is taken to have its own. */
export function findTypes(features: Matrix, recordings?: readonly number[]): TypeTree {
  const leafOf = new Array<number>(features.rows).fill(features.columns === 0 ? 0 : -1);
  const sample = features.columns === 0 ? [] : sampleOf(features);
  const own = sample.map((call) => recordings?.[call] ?? call);
  const joined = sample.length > 0 ? joinIntoTypes(selectRows(features, sample), own) : [];
  if (joined.length === 0) return { leaves: leafOf, merges: [], found: 1 };
  const leaves: number[][] = [];
  const types = joined.map((points) => {
    const members = points.map((point) => sample[point]);
    return leavesOf(features, members).map((leaf) => leaves.push(leaf) - 1);
  });
  leaves.forEach((members, leaf) => members.forEach((call) => (leafOf[call] = leaf)));
  const sampled = new Set(sample);
  const rest = [...leafOf.keys()].filter((call) => !sampled.has(call));
  nearestAmong(features, rest, leaves.flat(), 1).forEach(({ rows: [nearest], distances: [away] }, i) => {
    if (away < JOINING_DISTANCE) leafOf[rest[i]] = leafOf[nearest];
  });
  return { leaves: leafOf, merges: mergesOf(features, membersBy(leafOf), types), found: types.length };
}

export const findTypesTask = defineTask(
  'analysis/find-types',
  ({ features, recordings }: { features: Matrix; recordings: readonly number[] }) => findTypes(features, recordings),
);
