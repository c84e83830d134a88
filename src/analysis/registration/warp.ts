import { addressOf, spareFloats, written } from '../../numerics/floats.js';
import { kernels } from '../../numerics/workspace.js';
import type { Spectrogram } from '../spectrograms/spectrogram.js';

/** For each frame of one call: the matching frame of another, and the log of how much higher that one is pitched. */
export interface Warp {
  readonly frames: Float32Array;
  readonly pitches: Float32Array;
}

/** The spectrogram as it looks on the frames that the warp starts from. */
export function applyWarp(spectrogram: Spectrogram, warp: Warp, into?: Float32Array): Float32Array {
  const [frames, { firstBin, bins }] = [warp.frames.length, spectrogram];
  return written(into ?? new Float32Array(frames * bins), (to) => {
    const arrays = [spectrogram.cells, warp.frames, warp.pitches, spareFloats(spectrogram.bins + 5)].map(addressOf);
    kernels.warpCells(frames, firstBin, bins, spectrogram.frames, ...arrays, to);
  });
}

/** The spectrogram at other moments: `frames` of them, `step` of its own frames apart. */
export function retimed(spectrogram: Spectrogram, first: number, step: number, frames: number): Float32Array {
  const pitches = new Float32Array(frames);
  return applyWarp(spectrogram, { frames: pitches.map((_, frame) => first + frame * step), pitches });
}
