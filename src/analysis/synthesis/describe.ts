// Says where synthetic calls lie, which real call each is most like, and how far it can be trusted.
import { inBatches, mapConcurrently, type Context } from '../../core/tasks.js';
import { distance, dot } from '../../numerics/floats.js';
import { weightedRow } from '../common/rows.js';
import { MAP_AXES } from '../pca/pca.js';
import { inputsFor, keyedSound } from './donors.js';
import { locateTask, type Found } from './locate.js';
import type { Tally } from './tally.js';
import type { Blend, DecodingModel, SyntheticCall } from './types.js';

export interface Named {
  readonly id: string;
  readonly blend: Blend;
  /** MrGap's own, for a point that it interpolated. Default: from its donors. */
  readonly uncertainty?: number;
}

export interface Described extends Tally {
  readonly synthetic: SyntheticCall[];
}

/** Its nearest real call is sought among its donors and this many neighbours of each of the first two. */
const SHORTLIST = 12;
const GROUPS_PER_TASK = 3;
const BLENDS_AT_ONCE = 10;

/** The uncertainty of its calls' places, widened by how far those places lie from the blend's. No fit spans two parts. */
function uncertaintyOf({ calls, decoder: { places } }: DecodingModel, blend: Blend): number {
  const own = blend.calls.map((call) => places[call]);
  if (blend.calls.some((call) => calls[call].part !== calls[blend.calls[0]].part)) return NaN;
  const middle = own[0].map((_, axis) =>
    dot(
      blend.weights,
      own.map((place) => place[axis]),
    ),
  );
  const squares = blend.calls.map((call, i) => calls[call].uncertainty ** 2 + distance(middle, own[i]) ** 2);
  return Math.sqrt(dot(squares, blend.weights));
}

/** Multiples of one power of two add exactly, so the sum does not depend on the order in which threads end. */
function addRounded(total: Float64Array, values: Float32Array): void {
  for (let cell = 0; cell < total.length; cell++) total[cell] += Math.round(values[cell] * 2 ** 30) / 2 ** 30;
}

/** V8 boxes each number of an array that came from a spread or another thread. This copy takes about half the memory. */
function unboxed(values: readonly number[]): number[] {
  const copy = new Array<number>(values.length);
  for (let i = 0; i < values.length; i++) copy[i] = values[i];
  return copy;
}

/** A large collection holds hundreds of thousands, and V8 gives each copy made by a spread a layout of its own. */
function corrected(blend: Blend, correction: Blend['correction']): Blend {
  const { point } = blend;
  if (!correction) return blend;
  return Object.assign({}, blend, point && { point: unboxed(point) }, { correction: unboxed(correction) });
}

/** Each group holds blends that share most of their donors. */
export async function describeBlends(
  model: DecodingModel,
  groups: readonly (readonly Named[])[],
  context: Context,
  stage?: string,
): Promise<Described> {
  const { neighbours, denoisedDiffusion } = model;
  const axes = { ...model.axes, components: model.axes.components.slice(0, MAP_AXES) };
  const total = new Float64Array(axes.mean.length);
  const describeBatch = async (batch: typeof groups): Promise<Found[]> => {
    const sent = batch.flatMap((group) => {
      const blends = group.map(({ blend }) => blend);
      const near = blends[0].calls.slice(0, 2).flatMap((call) => neighbours[call].slice(0, SHORTLIST));
      const candidates = [...new Set([...blends.flatMap(({ calls }) => calls), ...near])];
      return inBatches(blends, BLENDS_AT_ONCE).map((some) => ({ blends: some, candidates }));
    });
    const inputs = inputsFor(
      model,
      sent.flatMap(({ blends }) => blends),
    );
    const sounds = new Map(sent.flatMap(({ candidates }) => candidates.map((call) => [call, keyedSound(model, call)])));
    const result = await context.runner.run(locateTask, { inputs, axes, groups: sent, sounds });
    addRounded(total, result.total);
    return result.found;
  };
  const described = (await mapConcurrently(inBatches(groups, GROUPS_PER_TASK), describeBatch, context, stage)).flat();
  return {
    synthetic: groups.flat().map(({ id, blend, uncertainty = uncertaintyOf(model, blend) }, i) => {
      const { scores, nearest, nearestDistance, correction } = described[i];
      const diffusion = weightedRow(denoisedDiffusion, blend);
      return {
        id,
        blend: corrected(blend, correction),
        around: blend.calls[0],
        uncertainty,
        diffusion,
        scores: unboxed(scores),
        nearest,
        nearestDistance,
      };
    }),
    covered: described.map(({ covered }) => covered),
    total,
  };
}
