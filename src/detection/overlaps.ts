import { groupBy } from '../core/group.js';
import { byStart, coincide, lengthOf } from './pieces.js';
import type { Span } from './types.js';

type Placed = Span & { readonly recording: string };

/** Gives a function that lists the items which coincide with a span of a recording, without looking at them all. */
export function coincidingWith<Item extends Placed>(items: readonly Item[]): (span: Placed) => Item[] {
  const recordings = new Map(
    [...groupBy(items, ({ recording }) => recording)].map(([name, own]) => [
      name,
      { inOrder: own.sort(byStart), longest: own.reduce((most, item) => Math.max(most, lengthOf(item)), 0) },
    ]),
  );
  return (span) => {
    const { inOrder = [], longest = 0 } = recordings.get(span.recording) ?? {};
    let [low, high] = [0, inOrder.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (inOrder[middle].startSeconds < span.startSeconds - longest) low = middle + 1;
      else high = middle;
    }
    const hits: Item[] = [];
    for (let at = low; inOrder[at]?.startSeconds < span.endSeconds; at++)
      if (coincide(inOrder[at], span)) hits.push(inOrder[at]);
    return hits;
  };
}
