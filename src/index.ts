// The library. All that is exported here is promised to every later release, so add to it sparingly.
export { InputError } from './core/errors.js';
export { analyseCalls, type AnalyseOptions, type CallSet, type MadeCall, type RecordedCall } from './library/calls.js';
export type { Control } from './library/control.js';
export { denoisePoints, geometricRmse, type DenoisedPoints, type DenoiseOptions } from './library/points.js';
