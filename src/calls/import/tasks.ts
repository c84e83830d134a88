import type { TableOptions } from '../../annotations/types.js';
import type { WritableFormat } from '../../annotations/write.js';
import { defineJob } from '../../core/tasks.js';
import type { Call, Collection, Recording } from '../collection.js';
import { detectCalls } from '../detection/detect.js';
import { findSimilar, type SimilarSearch } from '../detection/similar.js';
import { tightenCalls } from '../detection/tighten.js';
import type { DetectionOptions, TightenOptions } from '../detection/types.js';
import { importCollection } from './collect.js';
import { joinCovariates } from './covariates.js';
import { tableFiles } from './export-tables.js';
import { saveTables } from './save-tables.js';

export { probeTask } from './recordings.js';
export { energyTask } from '../detection/detect.js';
export { surveyTask } from '../detection/settings.js';
export { matchTask } from '../detection/similar.js';
export { bestMatchesTask, exampleTask } from '../detection/templates.js';
export { tightenTask } from '../detection/tighten.js';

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

export const similarJob = defineJob(
  'import/similar',
  (input: SimilarSearch & { recordings: readonly Recording[] }, context) =>
    findSimilar(input.recordings, input, context),
);

export const tightenJob = defineJob(
  'import/tighten',
  (input: { recordings: readonly Recording[]; calls: readonly Call[]; options?: TightenOptions }, context) =>
    tightenCalls(input.recordings, input.calls, input.options ?? {}, context),
);

/** Returns the paths written. The user has chosen `path` in a dialog. No recording is overwritten, nor any file listed in `keep`. */
export const writeTableJob = defineJob(
  'import/write-table',
  async (
    input: Pick<Collection, 'recordings' | 'calls'> & {
      format: WritableFormat;
      path: string;
      keep?: readonly string[];
    },
  ) => {
    const files = tableFiles(input, input.format, input.path);
    await saveTables(files, [...input.recordings.map(({ path }) => path), ...(input.keep ?? [])], input.path);
    return files.map(({ path }) => path);
  },
);
