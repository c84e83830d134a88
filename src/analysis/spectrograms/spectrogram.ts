import { marginals } from '../../audio/cells.js';
import { normalise } from '../../audio/level.js';
import type { BinSpan } from '../../audio/stft.js';
import { addressOf, inScratch, spareFloats, written } from '../../numerics/floats.js';
import { sum } from '../../numerics/summary.js';
import { kernels } from '../../numerics/workspace.js';

/** Cells on a call's own frames. */
export interface Spectrogram extends BinSpan {
  readonly cells: Float32Array;
  readonly frames: number;
}

/** A call's magnitudes with norm 1, and where its energy lies. */
export interface UnitSpectrogram extends Spectrogram {
  /** The mean and standard deviation of the energy's frame. */
  readonly centre: number;
  readonly spread: number;
  /** The mean logarithm of the energy's bin number. */
  readonly logPitch: number;
  /** The root of the energy in each bin. */
  readonly spectrum: Float32Array;
}

function average(weights: Float64Array, valueOf: (index: number) => number): number {
  let total = 0;
  for (let index = 0; index < weights.length; index++) total += weights[index] * valueOf(index);
  return total / sum(weights);
}

/** Scales `cells` in place. Where noise is left in them, `certain` holds the cells to take the call's position from. */
export function unitSpectrogramOf(
  cells: Float32Array,
  { firstBin, bins }: BinSpan,
  certain: Float32Array = cells,
): UnitSpectrogram {
  const frames = cells.length / bins;
  const { byFrame, byBin } = marginals(certain, bins);
  if (!(sum(byFrame) > 0)) [byFrame, byBin].forEach((weights) => weights.fill(1));
  const centre = average(byFrame, (frame) => frame);
  return {
    cells: normalise(cells),
    frames,
    firstBin,
    bins,
    centre,
    spread: Math.sqrt(average(byFrame, (frame) => (frame - centre) ** 2)) || 1,
    logPitch: average(byBin, (bin) => Math.log(Math.max(firstBin + bin, 1))),
    spectrum: new Float32Array(marginals(cells, bins).byBin).map(Math.sqrt),
  };
}

/** For a spectrogram that the kernels will read several times. */
export const withScratchCells = <Cells extends Spectrogram>(spectrogram: Cells): Cells => ({
  ...spectrogram,
  cells: inScratch(spectrogram.cells),
});

/** Sums the power of each `factor` frames in turn, in scratch memory. */
export function pooled(spectrogram: Spectrogram, factor: number): Spectrogram {
  const { firstBin, bins } = spectrogram;
  const frames = Math.ceil(spectrogram.frames / factor);
  const cells = written(spareFloats(frames * bins), (to) =>
    kernels.poolFrames(spectrogram.frames, bins, factor, addressOf(spectrogram.cells), to),
  );
  return { cells, frames, firstBin, bins };
}
