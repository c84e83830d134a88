import { marginals, onBand } from '../../audio/cells.js';
import { recoverSound } from '../../audio/griffin-lim.js';
import { amplify, energy, fade, limitPeak } from '../../audio/level.js';
import { allBins } from '../../audio/stft.js';
import type { Sound } from '../../audio/types.js';
import { spareFloats } from '../../numerics/floats.js';
import { createRandom } from '../../numerics/random.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Blend, Grid, Magnitudes } from '../analysis.js';
import { filterFraming, shapeOnGrid, spareCells } from '../common/clip.js';
import type { Donors } from './donors.js';
import { renderBlend } from './render.js';

/** Phase recovery needs frames that overlap by three quarters or more. */
function denseGrid(grid: Grid): Grid {
  const { hopSamples } = filterFraming(grid);
  if (grid.hopSamples <= hopSamples) return grid;
  return { ...grid, hopSamples, frames: Math.round(((grid.frames - 1) * grid.hopSamples) / hopSamples) + 1 };
}

/** Only the frames with sound in them, and a window's worth on each side, need their phases recovered. */
function soundingFrames(cells: Magnitudes, grid: Grid): { first: number; end: number } {
  const spare = Math.ceil(grid.windowSamples / grid.hopSamples);
  const { byFrame } = marginals(cells, grid.bins);
  return {
    first: Math.max(0, byFrame.findIndex(Boolean) - spare),
    end: Math.min(grid.frames, byFrame.findLastIndex(Boolean) + spare + 2),
  };
}

/**
 * The blend as sound, as loud as its calls were. Frame `t` of its spectrogram is centred on sample `t · hopSamples`.
 * A caller that has drawn that spectrogram passes it as `onGrid`, to save drawing it again.
 */
export function soundOfBlend(blend: Blend, donors: Donors, onGrid?: Magnitudes): Sound {
  const grid = denseGrid(donors.inputs.grid);
  const samples = new Float32Array((grid.frames - 1) * grid.hopSamples + 1);
  withScratch(() => {
    const cells = onGrid && grid === donors.inputs.grid ? onGrid : renderBlend(blend, donors, grid, spareCells(grid));
    const { first, end } = soundingFrames(cells, grid);
    const wholeBand = onBand(cells.subarray(first * grid.bins, end * grid.bins), grid, allBins(grid));
    const sounding = spareFloats((end - first - 1) * grid.hopSamples + 1);
    recoverSound(wholeBand, grid, createRandom(donors.inputs.seed, ...blend.calls), sounding);
    const ramp = grid.windowSamples / 8;
    const wanted = blend.calls.reduce((total, call, i) => total * donors.donor(call).energy ** blend.weights[i], 1);
    amplify(fade(sounding, ramp, ramp), Math.sqrt(wanted / (energy(sounding) || 1)));
    samples.set(limitPeak(sounding), first * grid.hopSamples);
  });
  return { sampleRate: grid.sampleRate, samples };
}

/** The spectrogram of a synthetic sound on any grid, with norm 1. */
export function drawnOn(sound: Sound, grid: Grid, into?: Float32Array): Magnitudes {
  return shapeOnGrid({ ...sound, centreSeconds: (sound.samples.length - 1) / (2 * sound.sampleRate) }, grid, into);
}
