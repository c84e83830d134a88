// Spectrograms as small pictures, one byte for each pixel.
import type { Grid, Magnitudes } from '../../analysis/analysis.js';
import { transposed } from '../../audio/cells.js';
import { peak } from '../../audio/level.js';
import { addressOf, spareFloats, written } from '../../numerics/floats.js';
import { kernels, reserve, withScratch } from '../../numerics/workspace.js';

/** Levels from 0 to 255, row by row from the top. */
export interface Thumbnail {
  readonly width: number;
  readonly height: number;
  readonly levels: Uint8Array;
}

export type Size = Pick<Thumbnail, 'width' | 'height'>;

/** How far below its loudest cell a spectrogram reaches, as in the app. */
export const RANGE_DB = 50;

/** A pixel's level is `offset + scale ·` its value, or the logarithm of that. */
interface Scale {
  readonly logarithmic: boolean;
  readonly scale: number;
  readonly offset: number;
}

/** Shrinking keeps the strongest cell. */
function withRows(values: Float32Array, columns: number, rows: number): Float32Array {
  return written(spareFloats(rows * columns), (to) =>
    kernels.resizeFrames(values.length / columns, columns, rows, addressOf(values), to),
  );
}

function painted(
  cells: Magnitudes,
  { bins }: Grid,
  { width, height }: Size,
  { logarithmic, scale, offset }: Scale,
): Thumbnail {
  return withScratch(() => {
    const values = withRows(transposed(withRows(cells, bins, width), bins), width, height);
    const pixels = reserve(Uint8Array, width * height + 3);
    kernels.paintCells(height, width, Number(logarithmic), scale, offset, values.byteOffset, pixels.byteOffset);
    return { width, height, levels: pixels.slice(0, width * height) };
  });
}

export function thumbnailOf(cells: Magnitudes, grid: Grid, size: Size): Thumbnail {
  const scale = (255 * 20) / (RANGE_DB * Math.LN10);
  return painted(cells, grid, size, { logarithmic: true, scale, offset: 255 - scale * Math.log(peak(cells) || 1) });
}

/** No difference is the middle level. */
export function differenceThumbnail(cells: Magnitudes, grid: Grid, size: Size): Thumbnail {
  return painted(cells, grid, size, { logarithmic: false, scale: 127.5 / (peak(cells) || 1), offset: 127.5 });
}
