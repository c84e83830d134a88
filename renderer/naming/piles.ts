// The calls that have no value, in the piles that they are reviewed by.
import { groupBy } from '../../src/core/group.js';
import type { Naming } from '../../src/statistics/naming/types.js';

export interface Pile {
  readonly key: string;
  readonly title: string;
  /** Whether they are one group of strangers, which can be given a name. */
  readonly isGroup: boolean;
  /** Most doubtful first. */
  readonly calls: readonly number[];
}

/** A name this probable is accepted in bulk. Nine in ten or more of such names are right. */
export const SURE = 0.9;

export function pilesOf({ names, values, predictions }: Naming): Pile[] {
  const open = [...values.keys()]
    .filter((call) => values[call] === '')
    .sort((a, b) => predictions[a].probability - predictions[b].probability);
  const named = groupBy(open, (call) => predictions[call].name);
  const groups = groupBy(named.get('') ?? [], (call) => predictions[call].stranger ?? 0);
  return [
    { key: 'all', title: 'All', isGroup: false, calls: open },
    ...names.map((name) => ({ key: `name ${name}`, title: `${name}?`, isGroup: false, calls: named.get(name) ?? [] })),
    ...[...groups]
      .filter(([group]) => group > 0)
      .sort(([a], [b]) => a - b)
      // Groups are numbered anew once one is named, so a pile is known by its first call.
      .map(([group, calls]) => ({
        key: `group ${calls.reduce((a, b) => Math.min(a, b))}`,
        title: `Stranger ${group}`,
        isGroup: true,
        calls,
      })),
    { key: 'alone', title: 'Like no other', isGroup: false, calls: groups.get(0) ?? [] },
  ].filter(({ calls }) => calls.length > 0);
}
