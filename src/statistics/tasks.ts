import { defineTask } from '../core/tasks.js';
import { describeAxes } from './axes.js';
import { describeIndividuality } from './individuality.js';
import type { Study } from './design/question.js';
import type { Sample } from './types.js';

export { compareTask, comparisonJob, conditionsTask, geographyJob, geographyTask, planTask } from './answers.js';
export { mixTask } from './backgrounds/mix.js';
export { marginTask, stretchTask } from './backgrounds/stretches.js';
export { floorTask } from './recording/floor.js';
export { meanShapeTask } from './difference.js';
export { measureTask } from './measuring.js';

export const axesTask = defineTask(
  'statistics/axes',
  (input: { sample: Sample; explainedVariance: readonly number[] }) =>
    describeAxes(input.sample, input.explainedVariance),
);

export const individualityTask = defineTask('statistics/individuality', (input: { sample: Sample; study: Study }) =>
  describeIndividuality(input.sample, input.study),
);
