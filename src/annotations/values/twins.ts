import { quoted } from '../problems.js';
import type { Remark } from './remark.js';

const MOST_TWINS = 5;

/** What is left of a name without its case, accents, spacing, padding zeros and doubled letters. */
function skeleton(value: string): string {
  return value
    .normalize('NFKD')
    .replace(/(?<=[a-z])\p{M}/giu, '')
    .toLowerCase()
    .replace(/\p{L}{5,}/gu, (word) => word.replace(/(.)\1/gu, '$1'))
    .replace(/(?<=\p{L})[\s_.-]+(?=[\p{L}\p{N}])|(?<=\p{N})[\s_.-]+(?=\p{L})|(?<=\p{L})\.$/gu, '')
    .replace(/(?<=\p{L})0+(?=\d)/gu, '')
    .replace(/\s+/g, ' ');
}

/**
 * Warns of names that are nearly the same. They are not merged, because `a` and `A` can be two syllables, but a slip
 * would split one bird into two. `cells` are distinct.
 */
export function aboutTwins(cells: Iterable<string>): (Remark & { readonly twin: string })[] {
  const firsts = new Map<string, string>();
  const remarks: ReturnType<typeof aboutTwins> = [];
  for (const cell of cells) {
    if (!/\p{L}/u.test(cell)) continue;
    const first = firsts.get(skeleton(cell));
    if (first === undefined) firsts.set(skeleton(cell), cell);
    else {
      const cause = `${quoted(cell)} and ${quoted(first)} are nearly the same, but count as two values. If they are one, spell them alike.`;
      if (remarks.push({ cell, twin: first, severity: 'warning', cause, topic: 'twins' }) === MOST_TWINS) break;
    }
  }
  return remarks;
}
