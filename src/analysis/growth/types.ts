// Sorts new calls into the types that there are, or into new ones, and keeps every type's name.
import type { Matrix } from '../../numerics/matrix.js';
import { nearestAmong } from '../../numerics/nearest.js';
import type { Overview, TypeTree } from '../analysis.js';
import { JOINING_DISTANCE } from '../types/belonging.js';
import { cutTree, foundNames, freshNames, namesInUse } from '../types/names.js';
import { indicesFrom } from './place.js';

/** Calls this near are of one type, whatever a sorting of the few that were compared says. */
const PLAINLY_ALIKE = 0.4;

function leafNamesOf({ leaves, merges, names: earlier }: TypeTree, names: readonly string[]): string[] {
  const byLeaf = Array.from({ length: merges.length + 1 }, (_, leaf) => earlier?.[leaf] ?? '');
  leaves.forEach((leaf, call) => leaf >= 0 && (byLeaf[leaf] ||= names[call]));
  return byLeaf;
}

export interface Grown {
  /** The old calls that stay, by their indices in the earlier overview. */
  readonly kept: readonly number[];
  /** A row for each of those, and then for each new call. */
  readonly features: Matrix;
  /** The types found among the landmarks and the new calls, by those rows. */
  readonly found: readonly (readonly number[])[];
}

/** `islands` holds the calls of each new type. */
export function grownTree(
  earlier: Overview,
  { kept, features, found }: Grown,
): { tree: TypeTree; islands: number[][] } {
  const { tree } = earlier;
  const leaves = kept.map((call) => tree.leaves[call]);
  const [fresh, sorted] = [
    indicesFrom(kept.length, features.rows),
    [...leaves.keys()].filter((call) => leaves[call] >= 0),
  ];
  const nearest = sorted.length > 0 ? nearestAmong(features, fresh, sorted, 1) : [];
  const gapOf = (call: number): number => nearest[call - kept.length]?.distances[0] ?? Infinity;
  const isOld = (call: number): boolean => call < kept.length && leaves[call] >= 0;
  const joined = new Set(found.filter((members) => members.some(isOld)).flat());
  const islands = found
    .map((members) => members.filter((call) => call >= kept.length && !joined.has(call) && gapOf(call) > PLAINLY_ALIKE))
    .filter(({ length }) => length > 1);
  for (const call of fresh)
    leaves[call] =
      joined.has(call) || gapOf(call) < JOINING_DISTANCE ? leaves[nearest[call - kept.length].rows[0]] : -1;

  const [names, merges] = [leafNamesOf(tree, foundNames(earlier)), [...tree.merges]];
  const unused = freshNames(namesInUse(earlier));
  for (const members of islands) {
    const leaf = names.push(unused.next().value) - 1;
    merges.push([0, leaf]);
    for (const call of members) leaves[call] = leaf;
  }
  return { tree: { ...tree, leaves, merges, names, added: (tree.added ?? 0) + islands.length }, islands };
}

/** A fresh sorting, in which a type keeps its name if most of its old calls were, and still are, together. */
export function withEarlierNames(overview: Overview, earlier: Overview): Overview {
  const before = foundNames(earlier);
  const nameOf = new Map(earlier.calls.map(({ call }, index) => [call.id, before[index]]));
  const old = overview.calls.map(({ call }) => nameOf.get(call.id) ?? '');
  const count = (names: readonly string[], name: string): number => names.filter((other) => other === name).length;
  const [formerNames, names] = [namesInUse(earlier), old.map(() => '')];
  const unused = freshNames(formerNames);
  for (const members of cutTree(overview.tree)) {
    const own = members.flatMap((call) => old[call] || []);
    const kept = [...new Set(own)].find((name) => 2 * count(own, name) > Math.max(own.length, count(old, name)));
    const name = kept ?? unused.next().value;
    for (const call of members) names[call] = name;
  }
  return { ...overview, tree: { ...overview.tree, names: leafNamesOf(overview.tree, names), formerNames } };
}
