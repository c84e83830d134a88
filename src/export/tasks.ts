import type { Analysis, Grid } from '../analysis/analysis.js';
import { defineJob } from '../core/tasks.js';
import { exportDataset, type ExportOptions } from './dataset.js';
import type { Stimulus } from './stimuli/choose.js';
import type { Presentation, StimulusOptions } from './stimuli/options.js';
import { matched } from './stimuli/present.js';
import { soundsOf } from './stimuli/sounds.js';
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

/** One stimulus as it would be written, to hear first. */
export const stimulusJob = defineJob(
  'export/stimulus',
  async (input: { stimulus: Stimulus; grid: Grid; presentation: Presentation }, context) =>
    matched((await soundsOf([input.stimulus], input.grid, context)).sounds, input.presentation).sounds[0],
);

export const stimuliJob = defineJob(
  'export/stimuli',
  ({ analysis, folder, ...options }: StimulusOptions & { analysis: Analysis; folder: string }, context) =>
    exportStimuli(analysis, folder, options, context),
);
