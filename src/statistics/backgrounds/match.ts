// Gives every call the backgrounds of the calls that it is compared with, and takes its scores and measurements afresh.
// Each group then holds the same noise, so a difference that remains is not one of added noise.
import type { Band } from '../../analysis/common/grid.js';
import { scoredAfresh } from '../../analysis/modelling/afresh.js';
import { folderLike } from '../../core/shelf.js';
import { inBatches, mapTask, type Context } from '../../core/tasks.js';
import { createRandom } from '../../numerics/random.js';
import { median } from '../../numerics/summary.js';
import type { Matched } from '../compare.js';
import { sampleOf } from '../measuring.js';
import { additionsOf, withAdditions } from '../pitch-and-songs.js';
import { picked } from '../sample.js';
import type { MeasurementColumn } from '../types.js';
import { chooseDonors, type Plan } from './donors.js';
import { mixTask, type Mixture } from './mix.js';
import { stretchesOf, type Recorded, type Stretch } from './stretches.js';

export interface Mixed {
  readonly matched: Matched;
  readonly mixtures: readonly Mixture[];
  readonly band: Band;
  /** How each call was recorded. Echo and colour are measured once all calls hold the same noise, which sways both. */
  readonly columns: readonly MeasurementColumn[];
}

export type Matcher = (plan: Plan) => Promise<Mixed>;

const CALLS_PER_TASK = 32;
/** A background further below its call than this changes nothing, so all such calls are equally clear. */
const CLEANEST_DB = -40;

async function match(
  { grid, settings, calls: all }: Recorded,
  indices: readonly number[],
  stretches: readonly Stretch[],
  plan: Plan,
  outer: Context,
): Promise<Mixed> {
  const context: Context = {
    ...outer,
    onProgress: (progress) => outer.onProgress?.({ ...progress, stage: 'Matching the backgrounds' }),
  };
  const [calls, seed] = [picked(all, picked(indices, plan.used)), settings.seed ?? 0];
  const backgrounds = picked(stretches, plan.used).map((stretch, i) => ({ ...stretch, noise: calls[i].noise }));
  const levels = backgrounds.map(({ level }) => level);
  const donors = chooseDonors(plan, levels, createRandom(seed, 8));
  const wanted = calls.map(({ original, sampleRate, padding }, stream) => {
    return {
      original,
      sampleRate,
      padding,
      stream,
      own: backgrounds[stream],
      donors: picked(backgrounds, donors[stream]),
    };
  });
  const folder = folderLike(calls[0].original, context.shelf);
  const inputs = inBatches(wanted, CALLS_PER_TASK).map((batch) => ({ calls: batch, band: grid, seed, folder }));
  const clips = (await mapTask(mixTask, inputs, context, 'Mixing')).flat();
  const mixed = clips.map(({ samples, sampleRate, padding, noise }, i) => {
    const { call, clipStartSeconds, clipEndSeconds, centreSeconds, snrDb, audible, missed } = calls[i];
    const kept = { clipStartSeconds, clipEndSeconds, centreSeconds, snrDb, audible, missed };
    return {
      ...kept,
      call: { ...call, lowHz: undefined, highHz: undefined },
      original: samples,
      sampleRate,
      padding,
      noise,
    };
  });
  // A call's own background had a part in where it was centred, so that is done again too.
  const pca = await scoredAfresh({ settings, grid, calls: mixed }, context);
  // A box still says which voice a contour follows.
  const boxed = mixed.map((each, i) => ({ ...each, call: calls[i].call }));
  const recorded = backgrounds.filter((background) => background.recorded).length;
  const matched = {
    sample: withAdditions(await sampleOf(pca, [...calls.keys()], context), await additionsOf(boxed, pca, context)),
    matching: {
      stretches: { recorded, steady: calls.length - recorded },
      snrLossDb: median(clips.map(({ lossDb }) => lossDb)),
    },
    donors,
  };
  const conditions = {
    faintness: levels.map((level) => Math.max(10 * Math.log10(level), CLEANEST_DB)),
    echo: clips.map(({ sounding }) => sounding.echo),
    colour: clips.map(({ sounding }) => sounding.colour),
  };
  const columns = Object.entries(conditions).map(([name, values]) => ({ name, title: name, values }));
  return { matched, mixtures: wanted, band: grid, columns };
}

/** For the sample of the calls at `indices`. Their backgrounds are cut once, when they are first needed. */
export function matcherFor(source: Recorded, indices: readonly number[], context: Context): Matcher {
  let stretches: Promise<Stretch[]> | undefined;
  return async (plan) =>
    match(source, indices, await (stretches ??= stretchesOf(source, indices, context)), plan, context);
}
