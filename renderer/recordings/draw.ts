import { columnsAt, startOf, tileImage, type Shading, type Tile, type TileRange } from './tiles.svelte.js';
import type { Viewport } from './viewport.svelte.js';

function prepare(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  [canvas.width, canvas.height] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.scale(canvas.width / width, canvas.height / height);
  return context;
}

/** The tiles are joined before they are scaled, or smoothing would show their seams. */
export function drawSpectrogram(
  canvas: HTMLCanvasElement,
  view: Viewport,
  range: TileRange,
  tiles: readonly Tile[],
  levels: Shading,
): void {
  const context = prepare(canvas, view.width, view.height);
  if (tiles.length === 0) return;
  const { bins } = tiles[0].details;
  const strip = new OffscreenCanvas((range.last + 1 - range.first) * columnsAt(range.step), bins);
  const joined = strip.getContext('2d') as OffscreenCanvasRenderingContext2D;
  for (const tile of tiles) {
    const x = (startOf(tile.step, tile.index) - startOf(range.step, range.first)) / range.step;
    joined.drawImage(tileImage(tile, levels), x, 0, startOf(tile.step, 1) / range.step, bins);
  }
  const [left, right] = [range.first, range.last + 1].map((tile) =>
    view.x(startOf(range.step, tile) / view.sampleRate),
  );
  // A bin's frequency is that of its middle, so the picture reaches half a bin past each end.
  const halfBinHz = view.sampleRate / (4 * (bins - 1));
  const [top, bottom] = [view.y(view.sampleRate / 2 + halfBinHz), view.y(-halfBinHz)];
  context.drawImage(strip, left, top, right - left, bottom - top);
}

/** Scaled to the loudest sample in the tiles. */
export function drawWaveform(
  canvas: HTMLCanvasElement,
  view: Viewport,
  range: TileRange,
  tiles: readonly Tile[],
  height: number,
  colour: string,
): void {
  const context = prepare(canvas, view.width, height);
  const columns = columnsAt(range.step);
  const exact = tiles.filter(({ step }) => step === range.step).sort((a, b) => a.index - b.index);
  const peak = Math.max(1e-6, ...exact.map(({ values }) => Math.max(...values.subarray(0, 2 * columns).map(Math.abs))));
  const y = (sample: number): number => height / 2 - ((height / 2 - 2) * sample) / peak;
  exact.forEach(({ index, values }, place) => {
    if (exact[place - 1]?.index !== index - 1)
      context.moveTo(view.x(startOf(range.step, index) / view.sampleRate), y(values[0]));
    for (let column = 0; column < columns; column++) {
      const x = view.x(((index * columns + column + 0.5) * range.step) / view.sampleRate);
      // Alternating the order makes a zigzag, with no long stroke back between columns.
      for (const end of column % 2 ? [0, 1] : [1, 0]) context.lineTo(x, y(values[2 * column + end]));
    }
  });
  context.strokeStyle = colour;
  context.lineJoin = 'bevel';
  context.stroke();
}
