// What the Types view asks of a thread.
import { defineTask } from '../../core/tasks.js';
import type { Matrix } from '../../numerics/matrix.js';
import { describeTypes, splitOff } from './describe.js';
import { suspectLabels } from './labels.js';
import type { CallType } from './names.js';

export { findTypesTask } from './find.js';

export const describeTypesTask = defineTask(
  'analysis/describe-types',
  (input: { features: Matrix; types: readonly CallType[] }) => describeTypes(input.features, input.types),
);

export const suspectLabelsTask = defineTask(
  'analysis/suspect-labels',
  (input: { features: Matrix; labels: readonly string[]; types: readonly (readonly number[])[] }) =>
    suspectLabels(input.features, input.labels, input.types),
);

export const splitTypeTask = defineTask(
  'analysis/split-type',
  (input: { features: Matrix; members: readonly number[] }) => splitOff(input.features, input.members),
);
