// What was permuted, in words.
import type { Scheme } from '../design/scheme.js';
import type { Level } from '../design/structure.js';
import { count, setsNamed } from '../format.js';
import type { Permanova, Permuted } from '../types.js';

function counted({ name, column, count: sets }: Level): string {
  return `${count(sets)} ${setsNamed(name)}${name === 'bird' || name === 'visit' ? ` (column ${column})` : ''}`;
}

export function describeScheme(
  { units, blocks }: Scheme,
  column: string,
  { exact, permutations }: Permuted,
): Pick<Permanova, 'unit' | 'units' | 'within' | 'blocks' | 'scheme'> {
  const what =
    units.name === 'call'
      ? `The ${counted(units)} were permuted singly`
      : units.divided
        ? `Calls were permuted in ${count(units.count)} whole sets, one for each ${units.name} and ${column}`
        : `The ${counted(units)} were permuted whole`;
  const where = blocks ? `, within each of the ${counted(blocks)}` : '';
  const times = exact ? `in every possible way (${count(permutations + 1)})` : `${count(permutations)} times at random`;
  return {
    unit: units.name,
    units: units.count,
    within: blocks?.name,
    blocks: blocks?.count,
    scheme: `${what}${where}, ${times}.`,
  };
}
