import { recoverSound } from '../../audio/griffin-lim.js';
import { amplify, energy, fade, limitPeak } from '../../audio/level.js';
import { allBins } from '../../audio/stft.js';
import type { Sound } from '../../audio/types.js';
import { createRandom } from '../../numerics/random.js';
import type { Blend, Grid } from '../analysis.js';
import { filterFraming } from '../clip.js';
import { renderBlend } from './render.js';
import type { Sources } from './sources.js';

/** Phase recovery needs frames that overlap by three quarters or more. */
function denseGrid(grid: Grid): Grid {
  const { hopSamples } = filterFraming(grid);
  if (grid.hopSamples <= hopSamples) return grid;
  return { ...grid, hopSamples, frames: Math.round(((grid.frames - 1) * grid.hopSamples) / hopSamples) + 1 };
}

/** The blend as sound, as loud as its calls were. Frame `t` of its spectrogram is centred on sample `t · hopSamples`. */
export function soundOfBlend(blend: Blend, sources: Sources, seed: number): Sound {
  const grid = denseGrid(sources.material.grid);
  const cells = renderBlend(blend, sources, grid);
  const { bins } = allBins(grid);
  const wholeBand = new Float32Array(grid.frames * bins);
  for (let frame = 0; frame < grid.frames; frame++)
    wholeBand.set(cells.subarray(frame * grid.bins, (frame + 1) * grid.bins), frame * bins + grid.firstBin);
  const samples = recoverSound(wholeBand, grid, createRandom(seed, ...blend.calls));
  const ramp = grid.windowSamples / 8;
  const wanted = blend.calls.reduce((total, call, i) => total * sources.source(call).energy ** blend.weights[i], 1);
  amplify(fade(samples, ramp, ramp), Math.sqrt(wanted / (energy(samples) || 1)));
  return { sampleRate: grid.sampleRate, samples: limitPeak(samples) };
}
