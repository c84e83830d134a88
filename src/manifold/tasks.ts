export { diffusionTask } from './diffusion.js';
export { denoiseTask } from './paper/denoise.js';
export { paperInterpolateTask } from './paper/interpolate.js';
export { likelihoodTask, stackTask } from './paper/likelihood.js';
export { scoreScalesTask } from './paper/scales.js';
