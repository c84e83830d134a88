import { addressOf, spareFloats, written } from '../../numerics/floats.js';
import { kernels } from '../../numerics/workspace.js';
import type { Sheet } from '../spectrograms/shape.js';

/** For each frame of one call: the matching frame of another, and the log of how much higher that one is pitched. */
export interface Warp {
  readonly frames: Float32Array;
  readonly pitches: Float32Array;
}

/**
 * The sheet as it looks on the frames that the warp starts from. A sheet with `detail` times the bins gives those of
 * the band that it details.
 */
export function applyWarp(sheet: Sheet & { readonly detail?: number }, warp: Warp, into?: Float32Array): Float32Array {
  const { detail = 1 } = sheet;
  const [frames, firstBin, bins] = [warp.frames.length, sheet.firstBin / detail, (sheet.bins - 1) / detail + 1];
  return written(into ?? new Float32Array(frames * bins), (to) => {
    const arrays = [sheet.cells, warp.frames, warp.pitches, spareFloats(sheet.bins + 5)].map(addressOf);
    kernels.warpCells(frames, firstBin, bins, detail, sheet.frames, sheet.bins, ...arrays, to);
  });
}

/** The sheet at other moments: `frames` of them, `step` of its own frames apart. */
export function retimed(sheet: Sheet, first: number, step: number, frames: number): Float32Array {
  const pitches = new Float32Array(frames);
  return applyWarp(sheet, { frames: pitches.map((_, frame) => first + frame * step), pitches });
}
