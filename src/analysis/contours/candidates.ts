// The fundamentals that could explain each frame's spectral peaks. src/numerics/assembly/pitch.ts does the work.
import { peak } from '../../audio/level.js';
import { scratchFloats, spareFloats } from '../../numerics/floats.js';
import { kernels, reserve, withScratch } from '../../numerics/workspace.js';
import type { View } from './view.js';

export interface Candidate {
  readonly hz: number;
  readonly logHz: number;
  /** The weight of the peaks that are its harmonics, less that of the rest. A weight is the root of an amplitude. */
  readonly score: number;
  /** The power of those peaks, and the frequency of the strongest. */
  readonly power: number;
  readonly loudestHz: number;
  readonly view: View;
}

/** As the kernel lays them out. */
const [CANDIDATES, FIELDS] = [8, 5];
/** A candidate with less than this share of the best one's score is never chosen. */
const LEAST_SCORE = 0.25;

function addCandidates(view: View, index: number, frames: number, best: Float32Array): void {
  const { bins, binHz, power, noise, beyond } = view;
  const [resolution, low, high] = [1 / view.windowSeconds / binHz, view.lowHz / binHz, view.highHz / binHz];
  const room = frames * Math.ceil(bins / 2);
  const found = [reserve(Int32Array, frames + 1).byteOffset, spareFloats(3 * room).byteOffset, 4 * room];
  const arrays = [power, noise, beyond, scratchFloats(bins + 4)].map(({ byteOffset }) => byteOffset);
  kernels.spectralPeaks(frames, bins, resolution, low, high, peak(power), ...arrays, ...found);
  kernels.pitchCandidates(frames, resolution, low, high, binHz, index, ...found, best.byteOffset);
}

/** Each frame's, best first. A short window wins in a fast sweep, and a long one among close harmonics or in noise. */
export function candidatesIn(views: readonly View[], frames: number): Candidate[][] {
  const best = scratchFloats(frames * CANDIDATES * FIELDS);
  views.forEach((view, index) => withScratch(() => addCandidates(view, index, frames, best)));
  return Array.from({ length: frames }, (_, frame) => {
    const first = frame * CANDIDATES * FIELDS;
    const candidates: Candidate[] = [];
    for (let at = first; candidates.length < CANDIDATES && best[at] > LEAST_SCORE * best[first]; at += FIELDS) {
      const hz = best[at + 1];
      const view = views[best[at + 4]];
      candidates.push({ score: best[at], hz, logHz: Math.log(hz), power: best[at + 2], loudestHz: best[at + 3], view });
    }
    return candidates;
  });
}
