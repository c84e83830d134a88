import { interpolateMagma } from 'd3-scale-chromatic';

/** How far below its loudest cell a call's spectrogram reaches. */
export const RANGE_DB = 50;

/** As little-endian RGBA, quietest first. Magma stays in order in grey and for colour-blind eyes. */
const PIXELS = Uint32Array.from({ length: 256 }, (_, level) => {
  const rgb = Number.parseInt(interpolateMagma(level / 255).slice(1), 16);
  return 0xff000000 | ((rgb & 0xff) << 16) | (rgb & 0xff00) | (rgb >> 16);
});

/** Black on white, as in Raven and in print. */
const GREYS = Uint32Array.from({ length: 256 }, (_, level) => 0xff000000 | (0x010101 * (255 - level)));

export function gradient(interpolate: (position: number) => string = interpolateMagma): string {
  return `linear-gradient(to right, ${Array.from({ length: 9 }, (_, stop) => interpolate(stop / 8)).join()})`;
}

/** Cells come frame by frame, lowest bin first. `brightness` puts each between 0 and 1. */
export function paintCells(
  cells: Float32Array,
  bins: number,
  brightness: (cell: number) => number,
  greyscale = false,
): ImageData {
  const frames = cells.length / bins;
  const palette = greyscale ? GREYS : PIXELS;
  const image = new ImageData(frames, bins);
  const pixels = new Uint32Array(image.data.buffer);
  for (let frame = 0; frame < frames; frame++) {
    for (let bin = 0; bin < bins; bin++) {
      const level = Math.min(255, Math.max(0, 255 * brightness(cells[frame * bins + bin]))) | 0;
      pixels[(bins - 1 - bin) * frames + frame] = palette[level];
    }
  }
  return image;
}
