// Draws a blend. Every call in it is warped to the blend's mean timing and pitch before it is added, so that two
// whistles give one whistle between them.
import { squared, valueAt } from '../../audio/cells.js';
import { energy, normalise } from '../../audio/level.js';
import type { Range } from '../../core/tasks.js';
import { addScaled, copyFloats, scratchFloats, spareFloats } from '../../numerics/floats.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Blend, Grid } from '../analysis.js';
import { filterFraming } from '../common/clip.js';
import { spectrogramAt } from '../pca/rows.js';
import { applyWarp, retimed, type Warp } from '../registration/warp.js';
import type { BlendInputs, DetailedSpectrogram, Donor, Donors } from './donors.js';
import { sharpen, sharpeningReach } from './sharpen.js';

interface Layer {
  readonly donor: Donor;
  readonly spectrogram: DetailedSpectrogram;
  readonly warp: Warp;
  readonly weight: number;
  readonly warpWeight: number;
}

const weighted = (layers: readonly Layer[], by: 'weight' | 'warpWeight', valueOf: (layer: Layer) => number): number =>
  layers.reduce((total, layer) => total + layer[by] * valueOf(layer), 0);

/** The weighted mean of one of the warps' series. */
function meanWarp(layers: readonly Layer[], series: keyof Warp): Float32Array {
  const mean = scratchFloats(layers[0].warp.frames.length);
  for (const { warp, warpWeight } of layers) addScaled(mean, warp[series], warpWeight);
  return mean;
}

/** For each of the grid's frames, the frame of the first call that the mean warp carries there. */
function anchorFrames(layers: readonly Layer[], grid: Grid): Float32Array {
  const times = meanWarp(layers, 'frames');
  const centre = weighted(layers, 'warpWeight', ({ donor }) => donor.centre);
  const step = grid.hopSamples / filterFraming(grid).hopSamples;
  const positions = spareFloats(grid.frames);
  for (let frame = 0, below = 0; frame < grid.frames; frame++) {
    const time = centre + (frame - (grid.frames - 1) / 2) * step;
    while (below < times.length - 2 && times[below + 1] < time) below++;
    positions[frame] = below + (time - times[below]) / Math.max(times[below + 1] - times[below], 1e-3);
  }
  return positions;
}

/** From the grid's frames to a layer's spectrogram. */
function warpOfLayer({ spectrogram, warp }: Layer, positions: Float32Array, meanPitches: Float32Array): Warp {
  const [frames, pitches] = [spareFloats(positions.length), spareFloats(positions.length)];
  for (let frame = 0; frame < positions.length; frame++) {
    const inside = Math.min(Math.max(positions[frame], 0), warp.frames.length - 1);
    frames[frame] = spectrogram.detail * valueAt(warp.frames, positions[frame]);
    pitches[frame] = valueAt(warp.pitches, inside) - valueAt(meanPitches, inside);
  }
  return { frames, pitches };
}

/** The cells of the grid that the blend's calls would cover, had they the blend's duration. */
function coveredAtMeanWarp(layers: readonly Layer[], grid: Grid): number {
  const spread = weighted(layers, 'warpWeight', ({ donor }) => donor.unit.spread);
  const perSpread = Math.exp(weighted(layers, 'weight', ({ donor }) => Math.log(donor.covered / donor.unit.spread)));
  return (spread * perSpread * filterFraming(grid).hopSamples) / grid.hopSamples;
}

function layersOf({ calls, weights, warpWeights = weights }: Blend, donors: Donors): Layer[] {
  const used = [...calls.keys()].filter((i) => weights[i] > 0);
  return used.map((i) => ({
    donor: donors.donor(calls[i]),
    spectrogram: donors.spectrogram(calls[i]),
    warp: donors.warp(calls[used[0]], calls[i]),
    weight: weights[i],
    warpWeight: warpWeights[i],
  }));
}

/** The frames on which any layer shows, with as many on each side as sharpening looks at. */
function framesShown(layers: readonly Layer[], warps: readonly Warp[], grid: Grid): Range {
  let [start, end] = [grid.frames, 0];
  warps.forEach(({ frames }, i) => {
    for (let frame = 0; frame < frames.length; frame++)
      if (frames[frame] > -1 && frames[frame] < layers[i].spectrogram.frames) {
        start = Math.min(start, frame);
        end = Math.max(end, frame + 1);
      }
  });
  const reach = sharpeningReach(grid);
  return start < end
    ? { start: Math.max(0, start - reach), end: Math.min(grid.frames, end + reach) }
    : { start: 0, end: 1 };
}

function drawLayers(layers: readonly Layer[], grid: Grid): Float32Array {
  const [positions, meanPitches] = [anchorFrames(layers, grid), meanWarp(layers, 'pitches')];
  const warps = layers.map((layer) => warpOfLayer(layer, positions, meanPitches));
  const { start, end } = framesShown(layers, warps, grid);
  const whole = scratchFloats(grid.frames * grid.bins);
  const total = whole.subarray(start * grid.bins, end * grid.bins);
  const cells = spareFloats(total.length);
  // Calls are averaged as the roots of their magnitudes, so that a trace that only one has leaves a faint ghost.
  layers.forEach(({ spectrogram, weight }, i) => {
    const { frames, pitches } = warps[i];
    applyWarp(spectrogram, { frames: frames.subarray(start, end), pitches: pitches.subarray(start, end) }, cells);
    addScaled(total, cells, weight / (energy(cells) || 1) ** 0.25, true);
  });
  const real = {
    roughness: weighted(layers, 'weight', ({ donor }) => donor.roughness),
    covered: coveredAtMeanWarp(layers, grid),
  };
  normalise(sharpen(squared(total, total), real, grid));
  return whole;
}

function drawPoint(scores: readonly number[], { grid: own, axes }: BlendInputs, grid: Grid): Float32Array {
  if (!axes) throw new Error('The inputs was not gathered for this blend.');
  const cells = spectrogramAt(scores, axes);
  return normalise(retimed({ ...own, cells }, 0, grid.hopSamples / own.hopSamples, grid.frames));
}

/** The blend's magnitudes, with norm 1, on a grid that differs from the analysis's at most in its hop. */
export function renderBlend(
  blend: Blend,
  donors: Donors,
  grid: Grid = donors.inputs.grid,
  into: Float32Array = new Float32Array(grid.frames * grid.bins),
): Float32Array {
  withScratch(() => {
    const cells = blend.scores
      ? drawPoint(blend.scores, donors.inputs, grid)
      : drawLayers(layersOf(blend, donors), grid);
    copyFloats(cells, into);
  });
  return into;
}
