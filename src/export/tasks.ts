import type { Analysis } from '../analysis/analysis.js';
import { defineJob } from '../core/tasks.js';
import { exportDataset, type ExportOptions } from './dataset.js';
import type { StimulusOptions } from './stimuli/options.js';
import { exportStimuli } from './stimuli/write.js';

export { realTask, syntheticTask } from './call-files.js';
export { sheetTask } from './contact-sheets.js';
export { pngTask } from './figures/png-task.js';
export { exampleTask } from './report/examples.js';
export { songsTask } from './report/songs.js';
export { figureTask, pageTask } from './report/write.js';

export const exportJob = defineJob(
  'export/dataset',
  ({ analysis, folder, ...options }: ExportOptions & { analysis: Analysis; folder: string }, context) =>
    exportDataset(analysis, folder, options, context),
);
export { catalogueTask } from './report/catalogue.js';

export const stimuliJob = defineJob(
  'export/stimuli',
  ({ analysis, folder, ...options }: StimulusOptions & { analysis: Analysis; folder: string }, context) =>
    exportStimuli(analysis, folder, options, context),
);
