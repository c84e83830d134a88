import { recoverSound } from '../../audio/griffin-lim.js';
import { amplify, energy, fade, limitPeak } from '../../audio/level.js';
import { allBins } from '../../audio/stft.js';
import type { Sound } from '../../audio/types.js';
import { createRandom } from '../../numerics/random.js';
import type { Blend, Grid, Spectrogram } from '../analysis.js';
import { filterFraming } from '../clip.js';
import { renderBlend } from './render.js';
import type { Sources } from './sources.js';

/** Phase recovery needs frames that overlap by three quarters or more. */
function denseGrid(grid: Grid): Grid {
  const { hopSamples } = filterFraming(grid);
  if (grid.hopSamples <= hopSamples) return grid;
  return { ...grid, hopSamples, frames: Math.round(((grid.frames - 1) * grid.hopSamples) / hopSamples) + 1 };
}

/**
 * The blend as sound, as loud as its calls were. Frame `t` of its spectrogram is centred on sample `t · hopSamples`.
 * A caller that has drawn that spectrogram passes it as `onGrid`, to save drawing it again.
 */
export function soundOfBlend(blend: Blend, sources: Sources, seed: number, onGrid?: Spectrogram): Sound {
  const grid = denseGrid(sources.material.grid);
  const cells = onGrid && grid === sources.material.grid ? onGrid : renderBlend(blend, sources, grid);
  // Only the frames with sound in them, and a window's worth on each side, need their phases recovered.
  const spare = Math.ceil(grid.windowSamples / grid.hopSamples);
  const first = Math.max(0, Math.floor(cells.findIndex(Boolean) / grid.bins) - spare);
  const end = Math.min(grid.frames, Math.floor(cells.findLastIndex(Boolean) / grid.bins) + spare + 2);
  const { bins } = allBins(grid);
  const wholeBand = new Float32Array((end - first) * bins);
  for (let frame = first; frame < end; frame++)
    wholeBand.set(cells.subarray(frame * grid.bins, (frame + 1) * grid.bins), (frame - first) * bins + grid.firstBin);
  const sounding = recoverSound(wholeBand, grid, createRandom(seed, ...blend.calls));
  const ramp = grid.windowSamples / 8;
  const wanted = blend.calls.reduce((total, call, i) => total * sources.source(call).energy ** blend.weights[i], 1);
  const samples = new Float32Array((grid.frames - 1) * grid.hopSamples + 1);
  samples.set(
    amplify(fade(sounding, ramp, ramp), Math.sqrt(wanted / (energy(sounding) || 1))),
    first * grid.hopSamples,
  );
  return { sampleRate: grid.sampleRate, samples: limitPeak(samples) };
}
