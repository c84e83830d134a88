// AssemblyScript, compiled by the `kernels` step of the build. ../workspace.ts offers these to TypeScript.
export { readBetween, slideAlong } from './between';
export { addMarginals, addWeightedFrames, blurCells, copyBins, poolFrames, transposeCells, wienerCells } from './cells';
export { eigen } from './eigen';
export { correlations, eliminate, lowRankCorrelations, substitute } from './factors';
export { addFloats, centreFloats, clearFloats, copyFloats, dotFloats, multiplyFloats } from './floats';
export { peakFloat, powerEntropy, raiseFloats, scaleFloats, squaredGap } from './floats';
export { addPolarFrames, filterFrames, frameMagnitudes, overlapScales } from './frames';
export { integratePhase } from './gradient';
export { bestOverlap, warpContours } from './likeness';
export { addReciprocals, gainsAbove, mixSpectra, ownShares, weighFreeCells } from './passing';
export { advanceSignal, arrangeCells, imposeMagnitudes } from './phase';
export { pitchCandidates, spectralPeaks } from './pitch';
export { paintCells, resizeFrames } from './pixels';
export { admitNovelty, gainCells, overBackground, scoreCells, stepCells } from './posterior';
export { distances, gram, product, transpose } from './products';
export { warpCells } from './stretch';
export { copy, decay, scaleRows, squaredLengths } from './vectors';
export { cheapestRoute, warpCosts } from './warping';
