import { sideBySide, type Context } from '../../core/tasks.js';
import { neighbourMap, neighboursForMap } from '../../manifold/tsne.js';
import type { Overview, Sorting } from '../analysis.js';
import { findTypesTask } from './find.js';

/** The neighbour map and the tree of types. */
export async function sortCalls(
  { features, calls }: Pick<Overview, 'features' | 'calls'>,
  seed: number,
  context: Context,
): Promise<Pick<Sorting, 'map' | 'tree'>> {
  context.onProgress?.({ stage: 'Sorting the calls', fraction: 0 });
  const numbers = new Map(calls.map(({ call }, index) => [call.recording, index]));
  const recordings = calls.map(({ call }) => numbers.get(call.recording) as number);
  // The map and the tree each take one thread for a while, so what the threads can share is done first.
  const neighbours = features.columns > 0 ? await neighboursForMap(features, context) : undefined;
  const [map, tree] = await sideBySide(
    (own) => neighbourMap(features, seed, own, neighbours),
    (own) => own.runner.run(findTypesTask, { features, recordings }),
    context,
  );
  return { map, tree };
}
