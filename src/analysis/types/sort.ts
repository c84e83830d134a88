import { sideBySide, type Context } from '../../core/tasks.js';
import { neighbourMap, neighboursForMap } from '../../manifold/tsne.js';
import type { Matrix } from '../../numerics/matrix.js';
import type { Sorting } from '../analysis.js';
import { findTypesTask } from './find.js';

/** The neighbour map and the tree of types. In `features`, calls of one type lie about 0.3 apart, and unrelated ones 1.4. */
export async function sortCalls(
  features: Matrix,
  seed: number,
  context: Context,
): Promise<Pick<Sorting, 'map' | 'tree'>> {
  context.onProgress?.({ stage: 'Sorting the calls', fraction: 0 });
  // The map and the tree each take one thread for a while, so what the threads can share is done first.
  const neighbours = features.columns > 0 ? await neighboursForMap(features, context) : undefined;
  const [map, tree] = await sideBySide(
    (own) => neighbourMap(features, seed, own, neighbours),
    (own) => own.runner.run(findTypesTask, features),
    context,
  );
  return { map, tree };
}
