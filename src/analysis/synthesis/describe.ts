// Says where synthetic calls lie, which real call each is most like, and how far it can be trusted.
import { inBatches, mapConcurrently, type Context } from '../../core/tasks.js';
import { distance, dot } from '../../numerics/floats.js';
import { row } from '../../numerics/matrix.js';
import type { Blend, DenoisedModel, SyntheticCall } from '../analysis.js';
import { nearestRows, weightedRow } from '../common/rows.js';
import { MAP_AXES } from '../pca/pca.js';
import { inputsFor } from './donors.js';
import { locateTask, type Found } from './locate.js';
import type { Tally } from './tally.js';

export interface Described extends Tally {
  readonly synthetic: SyntheticCall[];
}

/** Its nearest real call is sought among this many near its first call on the map, and those it was made from. */
const SHORTLIST = 24;
const GROUPS_PER_TASK = 3;
const BLENDS_AT_ONCE = 10;

/** The uncertainty of its calls' places, widened by how far those places lie from the blend's. */
function uncertaintyOf(model: DenoisedModel, blend: Blend): number {
  const { places } = model;
  const middle = weightedRow(places, blend);
  const squares = blend.calls.map(
    (call) => model.calls[call].uncertainty ** 2 + distance(middle, row(places, call)) ** 2,
  );
  return Math.sqrt(dot(squares, blend.weights));
}

/** Multiples of one power of two add exactly, so the sum does not depend on the order in which threads end. */
function addRounded(total: Float64Array, values: Float32Array): void {
  for (let cell = 0; cell < total.length; cell++) total[cell] += Math.round(values[cell] * 2 ** 30) / 2 ** 30;
}

/** Each group holds blends that share most of their calls, with the id of each. */
export async function describeBlends(
  model: DenoisedModel,
  groups: readonly (readonly { readonly id: string; readonly blend: Blend; readonly uncertainty?: number }[])[],
  context: Context,
  stage?: string,
): Promise<Described> {
  const { denoisedScores, denoisedDiffusion } = model;
  const axes = { ...model.axes, components: model.axes.components.slice(0, MAP_AXES) };
  const total = new Float64Array(axes.mean.length);
  const describeBatch = async (batch: typeof groups): Promise<Found[]> => {
    const sent = batch.flatMap((group) => {
      const blends = group.map(({ blend }) => blend);
      const near = nearestRows(denoisedScores, weightedRow(denoisedScores, blends[0]), SHORTLIST);
      const candidates = [...new Set([...blends.flatMap(({ calls }) => calls), ...near])];
      return inBatches(blends, BLENDS_AT_ONCE).map((some) => ({ blends: some, candidates }));
    });
    const inputs = inputsFor(
      model,
      sent.flatMap(({ blends, candidates }) => [...blends, ...candidates]),
    );
    const result = await context.runner.run(locateTask, { inputs, axes, groups: sent });
    addRounded(total, result.total);
    return result.found;
  };
  const described = (await mapConcurrently(inBatches(groups, GROUPS_PER_TASK), describeBatch, context, stage)).flat();
  return {
    synthetic: groups.flat().map(({ id, blend, uncertainty = uncertaintyOf(model, blend) }, i) => {
      const { scores, nearest, nearestDistance } = described[i];
      const diffusion = weightedRow(denoisedDiffusion, blend);
      return { id, blend, around: blend.calls[0], uncertainty, diffusion, scores, nearest, nearestDistance };
    }),
    covered: described.map(({ covered }) => covered),
    total,
  };
}
