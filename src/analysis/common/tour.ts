// Work on a call needs its neighbours' spectrograms. Taking the calls in an order that stays in one neighbourhood
// for a while lets a thread reuse those it has just made.
import { inBatches, mapConcurrently, type Context } from '../../core/tasks.js';

type Neighbours = readonly (readonly number[])[];

const CALLS_PER_BATCH = 6;

/** Every call once, each followed where possible by a near neighbour. */
export function tour(neighbours: Neighbours): number[] {
  const visited = new Set<number>();
  for (const start of neighbours.keys())
    for (const waiting = [start]; waiting.length > 0;) {
      const call = waiting.pop() as number;
      if (!visited.has(call))
        waiting.push(...neighbours[call].filter((other) => other < neighbours.length && !visited.has(other)).reverse());
      visited.add(call);
    }
  return [...visited];
}

/** Does `work` on small batches of calls along the tour. The results are in the calls' own order. */
export async function inTourOrder<Result>(
  neighbours: Neighbours,
  work: (batch: number[]) => Promise<Result[]>,
  context: Context,
  stage: string,
): Promise<Result[]> {
  const order = tour(neighbours);
  const batches = inBatches(order, CALLS_PER_BATCH);
  const results = new Array<Result>(order.length);
  (await mapConcurrently(batches, work, context, stage))
    .flat(1)
    .forEach((result, i) => (results[order[i]] = result as Result));
  return results;
}
