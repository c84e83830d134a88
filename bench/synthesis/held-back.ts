// What MrGap earns: its points against Gaussian jitter of the same size, by how near their sounds come to calls that
// Pipit was not given. Distances are between traits, as read again from each sound.
import { analyse } from '../../src/analysis/analyse.js';
import type { Blend } from '../../src/analysis/analysis.js';
import { soundOf } from '../../src/analysis/common/clip.js';
import { syntheticSound } from '../../src/analysis/on-demand.js';
import { unpack } from '../../src/analysis/synthesis/packed.js';
import { blendAt } from '../../src/analysis/synthesis/sample.js';
import { encode } from '../../src/analysis/synthesis/trait-axes.js';
import { marksBesides, type Collection } from '../../src/collection/collection.js';
import type { Context } from '../../src/core/tasks.js';
import { distance } from '../../src/numerics/floats.js';
import { createRandom } from '../../src/numerics/random.js';
import { mean, median } from '../../src/numerics/summary.js';

const AROUND_EACH = 6;

type Points = readonly (readonly number[])[];

const nearness = (from: Points, to: Points): number =>
  median(from.map((point) => Math.min(...to.map((other) => distance(point, other)))));

/**
 * Every other call is given. For MrGap and then jitter: from a synthetic call to the nearest withheld one, and from a
 * withheld call to the nearest synthetic one. Each is a share of the same figure for the given calls themselves.
 */
export async function againstJitter(collection: Collection, context: Context): Promise<number[]> {
  const [model, withheld] = await Promise.all(
    [0, 1].map(async (half) => {
      const calls = collection.calls.filter((_, i) => i % 2 === half);
      const otherMarks = [...(collection.otherMarks ?? []), ...marksBesides(collection.calls, calls)];
      const settings = { types: 1, synthetic: half === 0 ? AROUND_EACH : 0 };
      return (await analyse({ ...collection, calls, otherMarks }, settings, context)).models[0];
    }),
  );
  const { points, spaces } = model.decoder;
  const [given, unseen] = [model, withheld].map(({ calls }) =>
    calls.map((call) => encode(soundOf(call, 'denoised'), spaces[0])),
  );
  const moves = unpack(model.synthetic).map(({ blend, around }) => distance(blend.point ?? [], points[around]) ** 2);
  const [random, deviation] = [createRandom(0), Math.sqrt(mean(moves) / spaces[0].axes.length)];
  const jittered = unpack(model.synthetic).map(({ around }, i) => {
    const point = points[around].map((value) => value + deviation * random.normal());
    return blendAt(point, around, i % AROUND_EACH, model);
  });
  const heard = (blends: readonly Blend[]): Promise<Points> =>
    Promise.all(blends.map(async (blend) => encode(await syntheticSound({ model, blend }, context.runner), spaces[0])));
  const made = [await heard(unpack(model.synthetic).map(({ blend }) => blend)), await heard(jittered)];
  return made.flatMap((own) => [
    nearness(own, unseen) / nearness(given, unseen),
    nearness(unseen, own) / nearness(unseen, given),
  ]);
}
