// Draws a blend. Every call in it is warped to the blend's mean timing and pitch before it is added, so that two
// whistles give one whistle between them.
import { normalise } from '../../audio/level.js';
import type { Blend, Grid } from '../analysis.js';
import { blur, cellsCovered, valueAt } from '../cells.js';
import { filterFraming } from '../clip.js';
import { spectrogramAt } from '../projection/rows.js';
import { lineFor, readFrame, retimed, writeScaled, type Warp } from '../registration/warp.js';
import { T } from '../tune.js';
import type { Source, Sources } from './sources.js';

interface Layer {
  readonly source: Source;
  readonly warp: Warp;
  readonly weight: number;
}

const weighted = (layers: readonly Layer[], valueOf: (layer: Layer) => number): number =>
  layers.reduce((total, layer) => total + layer.weight * valueOf(layer), 0);

/** For each of the grid's frames, the frame of the first call that the mean warp carries there. */
function anchorFrames(layers: readonly Layer[], grid: Grid): Float64Array {
  const times = layers[0].warp.frames.map((_, t) =>
    weighted(layers, ({ warp, source }) => warp.frames[t] - source.centre),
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
  { source, warp }: Layer,
  positions: Float64Array,
  meanPitches: Float32Array,
  grid: Grid,
): Float32Array {
  const cells = new Float32Array(grid.frames * grid.bins);
  const line = lineFor(source.sheet);
  positions.forEach((position, frame) => {
    const at = source.detail * valueAt(warp.frames, position);
    if (at <= -1 || at >= source.sheet.frames) return;
    const inside = Math.min(Math.max(position, 0), warp.frames.length - 1);
    const ratio = Math.exp(valueAt(warp.pitches, inside) - valueAt(meanPitches, inside));
    readFrame(source.sheet, at, line);
    writeScaled(line, grid, ratio, cells, frame * grid.bins, source.detail);
  });
  return normalise(cells);
}

const STRONGEST_CONTRAST = T('sc', 1.5);

/**
 * What registration leaves unmatched still blurs an average. This raises each cell's contrast with its surroundings
 * until the energy covers as few cells as it does in the real calls.
 */
function sharpen(cells: Float32Array, covered: number, grid: Grid): Float32Array {
  const before = Math.log(cellsCovered(cells) / covered);
  if (!(before > 0.01)) return cells;
  const surroundings = blur(cells, grid.bins, (T('sf', 0.5) * grid.windowSamples) / grid.hopSamples, T('sb', 2.5));
  const contrast = cells.map((value, cell) => (value > 0 ? Math.log(value / surroundings[cell]) : 0));
  const raised = (power: number): Float32Array =>
    cells.map((value, cell) => value && value * Math.exp(power * contrast[cell]));
  // The logarithm of the area is nearly straight in the power, so one trial finds it.
  const trial = 0.5;
  const drop = before - Math.log(cellsCovered(raised(trial)) / covered);
  return drop > 0 ? raised(Math.min((trial * before) / drop, STRONGEST_CONTRAST)) : cells;
}

/** The blend's magnitudes, with norm 1, on a grid that differs from the analysis's at most in its hop. */
export function renderBlend(blend: Blend, sources: Sources, grid: Grid = sources.material.grid): Float32Array {
  if (blend.scores) {
    const own = sources.material.grid;
    const cells = spectrogramAt(blend.scores, sources.material.axes);
    return normalise(retimed({ ...own, cells }, 0, grid.hopSamples / own.hopSamples, grid.frames));
  }
  const used = blend.calls.flatMap((call, i) => (blend.weights[i] > 0 ? [{ call, weight: blend.weights[i] }] : []));
  const layers = used.map(({ call, weight }) => ({
    source: sources.source(call),
    warp: sources.warp(used[0].call, call),
    weight,
  }));
  const positions = anchorFrames(layers, grid);
  const meanPitches = layers[0].warp.pitches.map((_, t) => weighted(layers, ({ warp }) => warp.pitches[t]));
  const total = new Float32Array(grid.frames * grid.bins);
  const logCovered = weighted(layers, (layer) => {
    const cells = drawLayer(layer, positions, meanPitches, grid);
    for (let cell = 0; cell < total.length; cell++) total[cell] += layer.weight * cells[cell];
    return Math.log(cellsCovered(cells));
  });
  return normalise(sharpen(total, Math.exp(logCovered), grid));
}
