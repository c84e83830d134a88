import type { Overview } from '../analysis/analysis.js';
import type { Measurements } from '../analysis/measurements/names.js';
import { measurable } from '../analysis/measurements/real.js';
import { inBatches, mapTask, type TaskRunner } from '../core/tasks.js';
import { measureTask } from '../statistics/tasks.js';

/** Measurements outlive a change of labels, covariates or types, and so are kept by the features. */
const known = new WeakMap<Overview['features'], Promise<(Measurements | undefined)[]>>();

/** Those of every original call, made when first asked for. */
export function measurementsOf(overview: Overview, runner: TaskRunner): Promise<(Measurements | undefined)[]> {
  const { features, calls } = overview;
  const earlier = known.get(features);
  if (earlier) return earlier;
  const inputs = inBatches([...calls.keys()], 8).map((batch) => ({
    calls: batch.map((index) => measurable(overview, index, 'original')),
  }));
  const made = mapTask(measureTask, inputs, { runner }).then((batches) => batches.flat());
  known.set(features, made);
  made.catch(() => known.delete(features));
  return made;
}
