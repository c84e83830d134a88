// Ward's hierarchical clustering, by the nearest-neighbour chain, and the cutting of its tree.
import type { Matrix } from './matrix.js';

/** Joins the cluster that holds one item to the cluster that holds another. */
export type Merge = readonly [number, number];

/**
 * `squared` holds the squared distances between the items, and is overwritten. An item may stand for several points,
 * at their mean. The merges come cheapest first, each with twice what it adds to the sum of squares.
 */
export function ward(
  { rows: count, data: costs }: Matrix,
  given?: readonly number[],
): { merge: Merge; cost: number }[] {
  const sizes = given ? Float64Array.from(given) : new Float64Array(count).fill(1);
  if (given)
    for (let a = 0; a < count; a++)
      for (let b = 0; b < count; b++) costs[a * count + b] *= (2 * sizes[a] * sizes[b]) / (sizes[a] + sizes[b]);
  const [merges, chain] = [[] as { merge: Merge; cost: number }[], [] as number[]];
  while (merges.length < count - 1) {
    if (chain.length === 0) chain.push(sizes.findIndex(Boolean));
    const a = chain[chain.length - 1];
    const before = chain.at(-2) ?? -1;
    let b = before;
    let cost = b < 0 ? Infinity : costs[a * count + b];
    for (let other = 0; other < count; other++)
      if (costs[a * count + other] < cost && sizes[other] > 0 && other !== a) cost = costs[a * count + (b = other)];
    if (b !== before) {
      chain.push(b);
      continue;
    }
    chain.length -= 2;
    merges.push({ merge: [a, b], cost });
    for (let other = 0; other < count; other++) {
      const size = sizes[other];
      if (size === 0 || other === a || other === b) continue;
      const joined =
        (sizes[a] + size) * costs[a * count + other] + (sizes[b] + size) * costs[b * count + other] - size * cost;
      costs[a * count + other] = costs[other * count + a] = joined / (sizes[a] + sizes[b] + size);
    }
    sizes[a] += sizes[b];
    sizes[b] = 0;
  }
  return merges.sort((first, second) => first.cost - second.cost);
}

/** Each item's cluster when the merges stop at `clusters` of them, numbered in order of their first items. */
export function cutAt(merges: readonly Merge[], clusters: number): number[] {
  const parents = Array.from({ length: merges.length + 1 }, (_, item) => item);
  const rootOf = (item: number): number => {
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  };
  for (const [a, b] of merges.slice(0, Math.max(0, parents.length - clusters))) parents[rootOf(a)] = rootOf(b);
  const numbers = new Map<number, number>();
  return parents.map((_, item) => {
    if (!numbers.has(rootOf(item))) numbers.set(rootOf(item), numbers.size);
    return numbers.get(rootOf(item)) as number;
  });
}
