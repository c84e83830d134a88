import { previewTable } from '../annotations/preview.js';
import type { TableOptions } from '../annotations/types.js';
import type { WritableFormat } from '../annotations/write.js';
import { defineJob, defineTask } from '../core/tasks.js';
import { importCollection } from './collect.js';
import type { Collection } from './collection.js';
import { joinCovariates } from './covariates.js';
import { writeDemo, type DemoOptions } from './demo/write.js';
import { tableFiles } from './export-tables.js';
import { changedRecordings } from './recordings.js';
import { saveTables } from './save-tables.js';

export { channelTask } from './channels.js';
export { probeTask, shapeTask } from './recordings.js';

export const importJob = defineJob('collection/import', importCollection);

export const covariatesJob = defineJob(
  'collection/covariates',
  (input: { collection: Collection; sheet: string; options?: TableOptions }) =>
    joinCovariates(input.collection, input.sheet, input.options),
);

export const changedRecordingsJob = defineJob('collection/changed-recordings', changedRecordings);

export const previewTableTask = defineTask(
  'collection/preview-table',
  (input: { path: string; options: TableOptions }) => previewTable(input.path, input.options),
);

export const demoJob = defineJob('collection/demo', ({ folder, ...options }: DemoOptions & { folder: string }) =>
  writeDemo(folder, options),
);

/**
 * Returns the paths written. The user has chosen `path` in a dialog. No recording is overwritten, nor any file listed
 * in `keep`.
 */
export const writeTableJob = defineJob(
  'collection/write-table',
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
