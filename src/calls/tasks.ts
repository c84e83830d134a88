import { defineJob } from '../core/tasks.js';
import { analyse } from './analyse.js';
import type { Analysis, AnalysisSettings } from './analysis.js';
import type { Collection } from './collection.js';
import { writeDemo, type DemoOptions } from './demo/write.js';

export { sharesTask } from './cutting/band.js';
export { cutTask } from './cutting/cut.js';
export { areaTask, bandTask } from './cutting/survey.js';
export { denoiseTask } from './denoising/denoise.js';
export { literalTask } from './denoising/literal.js';
export { observeTask } from './denoising/observe.js';
export { blendPictureTask, blendSoundTask, layerTask } from './on-demand.js';
export { fillTask, gramTask, mixTask, momentsTask, passTask } from './projection/pca.js';
export { projectTask } from './projection/rows.js';
export { lagTask } from './registration/align.js';
export { locateTask } from './synthesis/locate.js';
export { mismatchTask } from './synthesis/partners.js';
export { tallyTask } from './synthesis/tally.js';
export { warmUpTask } from './warm-up.js';

export const analyseJob = defineJob(
  'calls/analyse',
  (input: { collection: Collection; settings: AnalysisSettings; previous?: Analysis }, context) =>
    analyse(input.collection, input.settings, context, input.previous),
);

export const demoJob = defineJob('calls/demo', ({ folder, ...options }: DemoOptions & { folder: string }) =>
  writeDemo(folder, options),
);
