// Says which type each call is in: by the tree, by the user's corrections, or by their labels.
import { groupBy } from '../../core/group.js';
import { nearestAmong } from '../../numerics/nearest.js';
import type { Overview, TypeTree } from '../analysis.js';
import { cutAt } from '../../numerics/ward.js';

type Sortable = Pick<Overview, 'settings' | 'calls' | 'tree' | 'features' | 'origin'> &
  Partial<Pick<Overview, 'revisions'>>;

export interface CallType {
  /** Empty for the unsorted calls. */
  readonly name: string;
  readonly members: readonly number[];
}

export const mostTypes = ({ merges, added = 0 }: TypeTree): number => merges.length + 1 - added;

/** The calls of each type when the tree is cut into so many, largest first. Asking for one type leaves no call unsorted. */
export function cutTree(tree: TypeTree, count?: number): number[][] {
  if (count === 1) return [[...tree.leaves.keys()]];
  const types = cutAt(tree.merges, (count ?? tree.found) + (tree.added ?? 0));
  const sorted = [...tree.leaves.keys()].filter((call) => tree.leaves[call] >= 0);
  return [...groupBy(sorted, (call) => types[tree.leaves[call]]).values()].sort((a, b) => b.length - a.length);
}

/** Up to revision 2, any cut that gave one type left no call unsorted, and stored models rest on that. */
function cutOf({ tree, revisions }: Sortable, count: number | undefined): number | undefined {
  return revisions && revisions.overview <= 2 && Math.min(count ?? tree.found, mostTypes(tree)) === 1 ? 1 : count;
}

/** `T1`, `T2` and so on, without those that are taken. A bare number would be read as a measurement. */
export function* freshNames(taken: Iterable<string>): Generator<string, never> {
  const used = new Set(taken);
  for (let number = 1; ; number++) if (!used.has(`T${number}`)) yield `T${number}`;
}

/** The app asks for these at every step of a run. An overview never changes, so they are worked out once for each. */
const known = {
  names: new WeakMap<Sortable, readonly string[]>(),
  types: new WeakMap<Sortable, readonly CallType[]>(),
};

function once<Value>(values: WeakMap<Sortable, Value>, overview: Sortable, make: (overview: Sortable) => Value): Value {
  if (!values.has(overview)) values.set(overview, make(overview));
  return values.get(overview) as Value;
}

/** Each call's type, or '' where it is unsorted. */
export const typeNames = (overview: Sortable): readonly string[] => once(known.names, overview, namesOf);

/**
 * A call that the user has sorted stays as it is. A new one goes with the nearest such call among those that the tree
 * puts with it, and where there is none it is of a new type.
 */
function namesOf(overview: Sortable): string[] {
  const { settings, calls, tree, features, origin } = overview;
  if (settings.types === 'labels') return calls.map(({ call }) => call.label);
  const names = calls.map(({ call }) => call.sortedAs);
  const taken = new Set([...names.filter((name) => name !== undefined), ...(origin?.typeNames ?? [])]);
  const fresh = freshNames([...taken, ...(tree.names ?? []), ...(tree.formerNames ?? [])]);
  const nameFor = (members: readonly number[]): string => {
    const kept = members.map((call) => tree.names?.[tree.leaves[call]]).find((name) => name && !taken.has(name));
    if (kept) taken.add(kept);
    return kept ?? fresh.next().value;
  };
  for (const members of cutTree(tree, cutOf(overview, settings.types))) {
    const open = members.filter((call) => names[call] === undefined);
    const named = members.filter((call) => names[call]);
    if (open.length === 0) continue;
    const name = named.length === 0 ? nameFor(members) : undefined;
    const nearest = name === undefined && features.columns > 0 ? nearestAmong(features, open, named, 1) : [];
    open.forEach((call, i) => (names[call] = name ?? names[nearest[i]?.rows[0] ?? named[0]]));
  }
  return names.map((name) => name ?? '');
}

/** Each call's type as Pipit found it, before any correction. */
export function foundNames(overview: Sortable): readonly string[] {
  const calls = overview.calls.map((each) => ({ ...each, call: { ...each.call, sortedAs: undefined } }));
  const types = overview.settings.types === 'labels' ? undefined : overview.settings.types;
  return typeNames({ ...overview, calls, settings: { types }, origin: undefined });
}

/** Every name that a type has or had. No new type takes one. */
export function namesInUse(overview: Sortable): string[] {
  const { tree, origin } = overview;
  const lists = [typeNames(overview), foundNames(overview), tree.names, tree.formerNames, origin?.typeNames];
  return [...new Set(lists.flatMap((names) => names ?? []))].filter(Boolean);
}

const byName = new Intl.Collator('en', { numeric: true }).compare;

/** In the order of their names, with the unsorted calls last. */
export const typesOf = (overview: Sortable): readonly CallType[] => once(known.types, overview, sortedTypes);

function sortedTypes(overview: Sortable): CallType[] {
  const names = typeNames(overview);
  return [...groupBy(names.keys(), (call) => names[call])]
    .map(([name, members]) => ({ name, members }))
    .sort((a, b) => Number(a.name === '') - Number(b.name === '') || byName(a.name, b.name));
}
