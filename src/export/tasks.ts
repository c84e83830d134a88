import type { Analysis } from '../analysis/analysis.js';
import { defineJob } from '../core/tasks.js';
import { exportDataset, type ExportOptions } from './dataset.js';

export { realTask, syntheticTask } from './call-files.js';
export { sheetTask } from './contact-sheets.js';
export { pngTask } from './figures/png-task.js';
export { exampleTask } from './report/examples.js';
export { figureTask, pageTask } from './report/write.js';

export const exportJob = defineJob(
  'export/dataset',
  ({ analysis, folder, ...options }: ExportOptions & { analysis: Analysis; folder: string }, context) =>
    exportDataset(analysis, folder, options, context),
);
export { catalogueTask } from './report/catalogue.js';
