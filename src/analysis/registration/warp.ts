import { addressOf, spareFloats, written } from '../../numerics/floats.js';
import { kernels } from '../../numerics/workspace.js';
import type { Spectrogram } from '../spectrograms/spectrogram.js';

/** For each frame of one call: the matching frame of another, and the log of how much higher that one is pitched. */
export interface Warp {
  readonly frames: Float32Array;
  readonly pitches: Float32Array;
}

/**
 * The spectrogram as it looks on the frames that the warp starts from. A spectrogram with `detail` times the bins gives those of
 * the band that it details.
 */
export function applyWarp(
  spectrogram: Spectrogram & { readonly detail?: number },
  warp: Warp,
  into?: Float32Array,
): Float32Array {
  const { detail = 1 } = spectrogram;
  const [frames, firstBin, bins] = [
    warp.frames.length,
    spectrogram.firstBin / detail,
    (spectrogram.bins - 1) / detail + 1,
  ];
  return written(into ?? new Float32Array(frames * bins), (to) => {
    const arrays = [spectrogram.cells, warp.frames, warp.pitches, spareFloats(spectrogram.bins + 5)].map(addressOf);
    kernels.warpCells(frames, firstBin, bins, detail, spectrogram.frames, spectrogram.bins, ...arrays, to);
  });
}

/** The spectrogram at other moments: `frames` of them, `step` of its own frames apart. */
export function retimed(spectrogram: Spectrogram, first: number, step: number, frames: number): Float32Array {
  const pitches = new Float32Array(frames);
  return applyWarp(spectrogram, { frames: pitches.map((_, frame) => first + frame * step), pitches });
}
