import type { Overview } from '../analysis/analysis.js';
import type { Measurements } from '../analysis/measurements/names.js';
import { measurable } from '../analysis/measurements/real.js';
import { inBatches, mapTask, type TaskRunner } from '../core/tasks.js';
import { measureTask } from '../statistics/tasks.js';
import { remembered } from './remembered.js';

/** Measurements outlive a change of labels, covariates or types, and so are kept by the features. */
const known = new WeakMap<Overview['features'], Promise<(Measurements | undefined)[]>>();

/** Those of every original call, made when first asked for. */
export function measurementsOf(overview: Overview, runner: TaskRunner): Promise<(Measurements | undefined)[]> {
  const { features, calls } = overview;
  return remembered(known, features, async () => {
    const inputs = inBatches([...calls.keys()], 8).map((batch) => ({
      calls: batch.map((index) => measurable(overview, index, 'original')),
    }));
    return (await mapTask(measureTask, inputs, { runner })).flat();
  });
}
