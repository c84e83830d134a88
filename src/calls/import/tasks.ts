import type { TableOptions } from '../../annotations/types.js';
import { defineJob } from '../../core/tasks.js';
import type { Call, Collection, Recording } from '../collection.js';
import { detectCalls, previewDetection } from '../detection/detect.js';
import type { DetectionOptions, Stretch } from '../detection/types.js';
import { importCollection } from './collect.js';
import { joinCovariates } from './covariates.js';

export { probeTask } from './recordings.js';
export { energyTask } from '../detection/detect.js';

export const importJob = defineJob('import/collection', importCollection);

export const covariatesJob = defineJob(
  'import/covariates',
  (input: { collection: Collection; sheet: string; options?: TableOptions }) =>
    joinCovariates(input.collection, input.sheet, input.options),
);

/** New calls keep clear of the `existing` ones, and of their ids. */
export const detectJob = defineJob(
  'import/detect',
  (input: { recordings: readonly Recording[]; options?: DetectionOptions; existing?: readonly Call[] }, context) =>
    detectCalls(input.recordings, input.options ?? {}, context, input.existing),
);

export const previewJob = defineJob('import/preview', (input: Stretch & { options?: DetectionOptions }) =>
  previewDetection(input, input.options ?? {}),
);
