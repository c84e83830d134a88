import type { Collection } from '../collection/collection.js';
import { defineJob } from '../core/tasks.js';
import { analyse } from './analyse.js';
import type { Analysis, AnalysisSettings } from './analysis.js';

export { sharesTask } from './cutting/band.js';
export { cutTask } from './cutting/cut.js';
export { areaTask, bandTask } from './cutting/survey.js';
export { denoiseTask } from './denoising/denoise.js';
export { literalTask } from './denoising/literal.js';
export { observeTask } from './spectrograms/spectrograms.js';
export { blendPictureTask, blendSoundTask, layerTask } from './on-demand.js';
export { fillTask, gramTask, mixTask, momentsTask, passTask } from './pca/pca.js';
export { projectTask } from './pca/rows.js';
export { lagTask } from './registration/align.js';
export { locateTask } from './synthesis/locate.js';
export { mismatchTask } from './synthesis/partners.js';
export { tallyTask } from './synthesis/tally.js';
export { warmUpTask } from './warm-up.js';

export const analyseJob = defineJob(
  'analysis/analyse',
  (input: { collection: Collection; settings: AnalysisSettings; previous?: Analysis }, context) =>
    analyse(input.collection, input.settings, context, input.previous),
);
