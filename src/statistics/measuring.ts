// Turns calls into a sample. The calls as recorded and those with matched backgrounds both come this way.
import type { Pca } from '../analysis/analysis.js';
import { withinBox } from '../analysis/common/grid.js';
import { MEASUREMENT_NAMES, MEASUREMENT_TITLES, type Measurements } from '../analysis/measurements/names.js';
import { measurable, measureReal, type Measurable } from '../analysis/measurements/real.js';
import { defineTask, inBatches, mapTask, type Context } from '../core/tasks.js';
import { selectRows } from '../numerics/matrix.js';
import type { MeasurementColumn, Sample } from './types.js';

export type Rows = readonly (Measurements | undefined)[];

/** What a sample is taken from: an overview, or one type's model. */
export type Source = Pick<Pca, 'settings' | 'grid' | 'calls' | 'scores'>;

export const measureTask = defineTask('statistics/measure', ({ calls }: { calls: Measurable[] }) =>
  calls.map(measureReal),
);

async function measureAll(calls: readonly Measurable[], context: Context): Promise<Rows> {
  const inputs = inBatches(calls, 8).map((batch) => ({ calls: batch }));
  return (await mapTask(measureTask, inputs, context)).flat();
}

/** A measurement within a box can follow the annotator's hand, so boxed calls are measured again in the whole band. */
async function columnsOf(
  source: Source,
  indices: readonly number[],
  context: Context,
  known?: Rows,
): Promise<MeasurementColumn[]> {
  const { calls, grid } = source;
  const asBoxed = (index: number): Measurable => measurable(source, index, 'original');
  const boxed = known ?? (await measureAll(indices.map(asBoxed), context));
  const narrowed = indices.filter(
    (index) => !calls[index].missed && withinBox(grid, calls[index].call).bins < grid.bins,
  );
  const again = await measureAll(
    narrowed.map((index) => ({ ...asBoxed(index), band: grid })),
    context,
  );
  const unboxed = new Map(narrowed.map((index, i) => [index, again[i]]));
  const rows = indices.map((index, i) => (unboxed.has(index) ? unboxed.get(index) : boxed[i]));
  return MEASUREMENT_NAMES.map((name) => ({
    name,
    title: MEASUREMENT_TITLES[name],
    values: rows.map((row) => row?.[name] ?? NaN),
    boxed: narrowed.length > 0 ? boxed.map((row) => row?.[name] ?? NaN) : undefined,
  }));
}

/** The calls at `indices`. `known` holds their measurements for calls.csv, if those have been taken already. */
export async function sampleOf(
  source: Source,
  indices: readonly number[],
  context: Context,
  known?: Rows,
): Promise<Sample> {
  return {
    calls: indices.map((index) => source.calls[index].call),
    scores: selectRows(source.scores, indices),
    measurements: await columnsOf(source, indices, context, known),
    snrDb: indices.map((index) => source.calls[index].snrDb),
    seed: source.settings.seed ?? 0,
  };
}
