// Draws a blend. Every call in it is warped to the blend's mean timing and pitch before it is added, so that two
// whistles give one whistle between them.
import { normalise } from '../../audio/level.js';
import type { Blend, Grid } from '../analysis.js';
import { addScaled, raised, valueAt } from '../cells.js';
import { filterFraming } from '../clip.js';
import { spectrogramAt } from '../projection/rows.js';
import { lineFor, readFrame, retimed, writeScaled, type Warp } from '../registration/warp.js';
import { sharpen } from './sharpen.js';
import type { DetailedSheet, Source, Sources } from './sources.js';

/** Calls are averaged as this power of their magnitudes, so that a trace that only one of them has leaves a faint ghost. */
const MEAN_POWER = 0.5;

interface Layer {
  readonly source: Source;
  readonly sheet: DetailedSheet;
  readonly warp: Warp;
  readonly weight: number;
  readonly warpWeight: number;
}

const weighted = (layers: readonly Layer[], by: 'weight' | 'warpWeight', valueOf: (layer: Layer) => number): number =>
  layers.reduce((total, layer) => total + layer[by] * valueOf(layer), 0);

/** For each of the grid's frames, the frame of the first call that the mean warp carries there. */
function anchorFrames(layers: readonly Layer[], grid: Grid): Float64Array {
  const times = layers[0].warp.frames.map((_, t) =>
    weighted(layers, 'warpWeight', ({ warp, source }) => warp.frames[t] - source.centre),
  );
  const step = grid.hopSamples / filterFraming(grid).hopSamples;
  let below = 0;
  return new Float64Array(grid.frames).map((_, frame) => {
    const time = (frame - (grid.frames - 1) / 2) * step;
    while (below < times.length - 2 && times[below + 1] < time) below++;
    return below + (time - times[below]) / Math.max(times[below + 1] - times[below], 1e-3);
  });
}

function drawLayer(
  { sheet, warp }: Layer,
  positions: Float64Array,
  meanPitches: Float32Array,
  grid: Grid,
): Float32Array {
  const cells = new Float32Array(grid.frames * grid.bins);
  const line = lineFor(sheet);
  positions.forEach((position, frame) => {
    const at = sheet.detail * valueAt(warp.frames, position);
    if (at <= -1 || at >= sheet.frames) return;
    const inside = Math.min(Math.max(position, 0), warp.frames.length - 1);
    const ratio = Math.exp(valueAt(warp.pitches, inside) - valueAt(meanPitches, inside));
    readFrame(sheet, at, line);
    writeScaled(line, grid, ratio, cells, frame * grid.bins, sheet.detail);
  });
  return normalise(cells);
}

/** The cells of the grid that the blend's calls would cover, had they the blend's duration. */
function coveredAtMeanWarp(layers: readonly Layer[], grid: Grid): number {
  const spread = weighted(layers, 'warpWeight', ({ source }) => source.picture.spread);
  const perSpread = Math.exp(
    weighted(layers, 'weight', ({ source }) => Math.log(source.covered / source.picture.spread)),
  );
  return (spread * perSpread * filterFraming(grid).hopSamples) / grid.hopSamples;
}

/** The blend's magnitudes, with norm 1, on a grid that differs from the analysis's at most in its hop. */
export function renderBlend(blend: Blend, sources: Sources, grid: Grid = sources.material.grid): Float32Array {
  if (blend.scores) {
    const own = sources.material.grid;
    const cells = spectrogramAt(blend.scores, sources.material.axes);
    return normalise(retimed({ ...own, cells }, 0, grid.hopSamples / own.hopSamples, grid.frames));
  }
  const { calls, weights, warpWeights = weights } = blend;
  const used = [...calls.keys()].filter((i) => weights[i] > 0);
  const layers = used.map((i) => {
    const warp = sources.warp(calls[used[0]], calls[i]);
    return {
      source: sources.source(calls[i]),
      sheet: sources.sheet(calls[i]),
      warp,
      weight: weights[i],
      warpWeight: warpWeights[i],
    };
  });
  const positions = anchorFrames(layers, grid);
  const meanPitches = layers[0].warp.pitches.map((_, t) =>
    weighted(layers, 'warpWeight', ({ warp }) => warp.pitches[t]),
  );
  let total: Float32Array = new Float32Array(grid.frames * grid.bins);
  for (const layer of layers) {
    const cells = drawLayer(layer, positions, meanPitches, grid);
    addScaled(total, raised(cells, cells, MEAN_POWER - 1), layer.weight);
  }
  total = raised(total, total, 1 / MEAN_POWER - 1);
  const real = {
    roughness: weighted(layers, 'weight', ({ source }) => source.roughness),
    covered: coveredAtMeanWarp(layers, grid),
  };
  return normalise(sharpen(total, real, grid));
}
