// Work that looks at recordings and tables without importing them.
import { previewTable } from '../../annotations/preview.js';
import type { TableOptions } from '../../annotations/types.js';
import { defineJob, defineTask } from '../../core/tasks.js';
import { changedRecordings } from './recordings.js';

export { channelTask } from './channels.js';
export { shapeTask } from './recordings.js';

export const changedRecordingsJob = defineJob('inputs/changed-recordings', changedRecordings);

export const previewTableTask = defineTask('inputs/preview-table', (input: { path: string; options: TableOptions }) =>
  previewTable(input.path, input.options),
);
