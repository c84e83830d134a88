// Which type follows which within songs, and which types groups have in common.
import { groupBy } from '../../core/group.js';
import type { Song } from './songs.js';

export interface Transition {
  readonly from: string;
  readonly to: string;
  readonly count: number;
  /** Its share of the transitions that leave `from`. */
  readonly probability: number;
}

export interface Repertoire {
  readonly group: string;
  /** Its calls that have a type. */
  readonly calls: number;
  /** Without those of which it has only a stray call. */
  readonly types: readonly string[];
  readonly transitions: readonly Transition[];
}

export interface Sharing {
  readonly first: Repertoire;
  readonly second: Repertoire;
  readonly shared: readonly string[];
  /** Twice the shared types over the sum of the two repertoires: 0 for none in common, and 1 for the same. */
  readonly index: number;
}

const inOrder = new Intl.Collator('en', { numeric: true }).compare;

function transitionsIn(steps: readonly (readonly [from: string, to: string])[]): Transition[] {
  return [...groupBy(steps, ([from]) => from)]
    .flatMap(([from, leaving]) =>
      [...groupBy(leaving, ([, to]) => to)].map(([to, { length: count }]) => {
        return { from, to, count, probability: count / leaving.length };
      }),
    )
    .sort((a, b) => inOrder(a.from, b.from) || inOrder(a.to, b.to));
}

/**
 * Where most of a group's calls are of types that it repeats, a type heard just once is more likely a neighbour's, or
 * missorted, than its own. A group with about one call of each type cannot be judged so, and keeps them all.
 */
function ownTypes(types: readonly string[]): string[] {
  const all = [...groupBy(types, (type) => type)];
  const repeated = all.filter(([, calls]) => calls.length > 1);
  const strays = all.length - repeated.length;
  return (2 * strays < types.length ? repeated : all).map(([type]) => type).sort(inOrder);
}

/**
 * `types` and `groups` name each call's, or are '' where it has none. A transition counts for a group that has both its
 * notes, and never passes over an unsorted note, or one that was left out.
 */
export function repertoiresOf(
  songs: readonly Song[],
  types: readonly string[],
  groups: readonly string[],
): Repertoire[] {
  const pairs = songs
    .flatMap(({ notes, adjacent }) => notes.slice(1).flatMap((next, i) => (adjacent[i] ? [[notes[i], next]] : [])))
    .filter(([a, b]) => types[a] && types[b] && groups[a] === groups[b]);
  const pairsOf = groupBy(pairs, ([note]) => groups[note]);
  const counted = [...types.keys()].filter((call) => types[call] && groups[call]);
  return [...groupBy(counted, (call) => groups[call])]
    .map(([group, calls]) => ({
      group,
      calls: calls.length,
      types: ownTypes(calls.map((call) => types[call])),
      transitions: transitionsIn((pairsOf.get(group) ?? []).map(([a, b]) => [types[a], types[b]])),
    }))
    .sort((a, b) => inOrder(a.group, b.group));
}

/** For every two groups. */
export function sharingAmong(repertoires: readonly Repertoire[]): Sharing[] {
  return repertoires.flatMap((first, at) => {
    const own = new Set(first.types);
    return repertoires.slice(at + 1).map((second) => {
      const shared = second.types.filter((type) => own.has(type));
      return { first, second, shared, index: (2 * shared.length) / (own.size + second.types.length) };
    });
  });
}
