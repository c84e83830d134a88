import { normalise } from '../../audio/level.js';
import type { BinSpan } from '../../audio/stft.js';
import { sum } from '../../numerics/summary.js';
import { marginals } from '../cells.js';

/** Cells on a call's own frames. */
export interface Sheet extends BinSpan {
  readonly cells: Float32Array;
  readonly frames: number;
}

/** A call's magnitudes with norm 1, and where its energy lies. */
export interface Picture extends Sheet {
  /** The mean and standard deviation of the energy's frame. */
  readonly centre: number;
  readonly spread: number;
  /** The mean logarithm of the energy's bin number. */
  readonly logPitch: number;
  /** The root of the energy in each bin. */
  readonly spectrum: Float32Array;
}

function average(weights: Float64Array, valueOf: (index: number) => number): number {
  return weights.reduce((total, weight, index) => total + weight * valueOf(index), 0) / sum(weights);
}

/** Scales `cells` in place. Where noise is left in them, `certain` holds the cells to take the call's position from. */
export function pictureOf(cells: Float32Array, { firstBin, bins }: BinSpan, certain: Float32Array = cells): Picture {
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
    spectrum: Float32Array.from(marginals(cells, bins).byBin, Math.sqrt),
  };
}

/** Averages the power of each `factor` frames in turn. */
export function pooled(sheet: Sheet, factor: number): Sheet {
  if (factor === 1) return sheet;
  const { firstBin, bins } = sheet;
  const frames = Math.ceil(sheet.frames / factor);
  const cells = new Float32Array(frames * bins);
  for (let frame = 0, cell = 0; frame < sheet.frames; frame++)
    for (let bin = 0, to = Math.floor(frame / factor) * bins; bin < bins; bin++, cell++)
      cells[to + bin] += sheet.cells[cell] * sheet.cells[cell];
  for (let cell = 0; cell < cells.length; cell++) cells[cell] = Math.sqrt(cells[cell]);
  return { cells, frames, firstBin, bins };
}
