// Says where synthetic calls lie, which real call each is most like, and how far it can be trusted.
import { inBatches, mapConcurrently, type Context } from '../../core/tasks.js';
import { distance, dot } from '../../numerics/floats.js';
import { weightedRow } from '../common/rows.js';
import { MAP_AXES } from '../pca/pca.js';
import { inputsFor, keyedSound } from './donors.js';
import { locateTask, type Found } from './locate.js';
import { pack } from './packed.js';
import type { Tally } from './tally.js';
import type { Blend, DecodingModel, PackedCalls, SyntheticCall } from './types.js';

export interface Named {
  readonly id: string;
  readonly blend: Blend;
  /** MrGap's own, for a point that it interpolated. Default: from its donors. */
  readonly uncertainty?: number;
}

export interface Described extends Tally {
  /** One for each group. */
  readonly packs: PackedCalls[];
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

function describedAs({ id, blend, uncertainty }: Named, found: Found, model: DecodingModel): SyntheticCall {
  const { scores, nearest, nearestDistance, correction } = found;
  return {
    id,
    blend: correction ? { ...blend, correction } : blend,
    around: blend.calls[0],
    uncertainty: uncertainty ?? uncertaintyOf(model, blend),
    diffusion: weightedRow(model.denoisedDiffusion, blend),
    scores,
    nearest,
    nearestDistance,
  };
}

/** Each source gives a group of blends that share most of their donors. Few groups are held at once. */
export async function describeBlends<Source>(
  model: DecodingModel,
  sources: readonly Source[],
  groupOf: (source: Source) => readonly Named[],
  context: Context,
  stage?: string,
): Promise<Described> {
  const axes = { ...model.axes, components: model.axes.components.slice(0, MAP_AXES) };
  const [total, covered] = [new Float64Array(axes.mean.length), new Array<number[]>()];
  const describeBatch = async (batch: readonly Source[], number: number): Promise<PackedCalls[]> => {
    const groups = batch.map(groupOf);
    const sent = groups.flatMap((group) => {
      const blends = group.map(({ blend }) => blend);
      const near = blends[0].calls.slice(0, 2).flatMap((call) => model.neighbours[call].slice(0, SHORTLIST));
      const candidates = [...new Set([...blends.flatMap(({ calls }) => calls), ...near])];
      return inBatches(blends, BLENDS_AT_ONCE).map((some) => ({ blends: some, candidates }));
    });
    const inputs = inputsFor(
      model,
      sent.flatMap(({ blends }) => blends),
    );
    const sounds = new Map(sent.flatMap(({ candidates }) => candidates.map((call) => [call, keyedSound(model, call)])));
    const { found, total: part } = await context.runner.run(locateTask, { inputs, axes, groups: sent, sounds });
    addRounded(total, part);
    covered[number] = found.map((one) => one.covered);
    return groups.map((group) =>
      pack(found.splice(0, group.length).map((one, i) => describedAs(group[i], one, model))),
    );
  };
  const packs = (await mapConcurrently(inBatches(sources, GROUPS_PER_TASK), describeBatch, context, stage)).flat();
  return { packs, covered: covered.flat(), total };
}
