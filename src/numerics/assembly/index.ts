// AssemblyScript, compiled by the `kernels` step of the build. ../workspace.ts declares these for TypeScript.
export { eigen } from './eigen';
export { correlations, eliminate, lowRankCorrelations, substitute } from './factors';
export { distances, gram, product, transpose } from './products';
export { advanceSignal, imposeMagnitudes } from './phase';
export { cheapestWarp } from './warping';
export { copy, decay, scaleRows, squaredLengths } from './vectors';
export { convolve, offsetDot, powerEntropy, raiseCells, squaredGap } from './cells';
