import { measureReal, type Measurable } from '../analysis/measurements/real.js';
import { defineTask } from '../core/tasks.js';
import { describeAxes } from './axes.js';
import { compare } from './compare.js';
import type { Sample } from './types.js';
import type { Variable } from './variables.js';

export { meanShapeTask } from './difference.js';

export const measureTask = defineTask('statistics/measure', ({ calls }: { calls: Measurable[] }) =>
  calls.map(measureReal),
);

export const axesTask = defineTask(
  'statistics/axes',
  (input: { sample: Sample; explainedVariance: readonly number[] }) =>
    describeAxes(input.sample, input.explainedVariance),
);

export const compareTask = defineTask('statistics/compare', (input: { sample: Sample; variable: Variable }) =>
  compare(input.sample, input.variable),
);
