// Spectrograms as small pictures, one byte for each pixel.
import { peak } from '../../../audio/level.js';
import type { Grid, Spectrogram } from '../../../calls/analysis.js';

/** Levels from 0 to 255, row by row from the top. */
export interface Thumbnail {
  readonly width: number;
  readonly height: number;
  readonly levels: Uint8Array;
}

export type Size = Pick<Thumbnail, 'width' | 'height'>;

/** How far below its loudest cell a spectrogram reaches, as in the app. */
export const RANGE_DB = 50;

/** For each pixel along a side, the cells that it covers, or else the place between two cells that it shows. */
function spansFor(cells: number, pixels: number): { first: number; last: number; share: number }[] {
  return Array.from({ length: pixels }, (_, pixel) => {
    const [start, end] = [(pixel * cells) / pixels, ((pixel + 1) * cells) / pixels];
    if (cells >= pixels) return { first: Math.floor(start), last: Math.floor(end) - 1, share: NaN };
    const place = Math.min(Math.max((start + end) / 2 - 0.5, 0), cells - 1);
    return { first: Math.floor(place), last: Math.ceil(place), share: place % 1 };
  });
}

/** Resizes each line of `values` to `pixels`, and turns lines into columns. Shrinking keeps the strongest cell. */
function resizedAndTurned(values: Float32Array, length: number, pixels: number): Float32Array {
  const lines = values.length / length;
  const result = new Float32Array(lines * pixels);
  spansFor(length, pixels).forEach(({ first, last, share }, pixel) => {
    for (let line = 0, at = 0; line < lines; line++, at += length) {
      let value = values[at + first];
      if (share >= 0) value += share * (values[at + last] - value);
      else
        for (let cell = at + first + 1; cell <= at + last; cell++)
          if (Math.abs(values[cell]) > Math.abs(value)) value = values[cell];
      result[pixel * lines + line] = value;
    }
  });
  return result;
}

function painted(
  cells: Spectrogram,
  grid: Grid,
  { width, height }: Size,
  levelOf: (value: number) => number,
): Thumbnail {
  const values = resizedAndTurned(resizedAndTurned(cells, grid.bins, height), grid.frames, width);
  const levels = new Uint8ClampedArray(width * height);
  for (let x = 0, at = 0; x < width; x++)
    for (let y = height - 1; y >= 0; y--) levels[y * width + x] = 255 * levelOf(values[at++]);
  return { width, height, levels: new Uint8Array(levels.buffer) };
}

export function thumbnailOf(cells: Spectrogram, grid: Grid, size: Size): Thumbnail {
  const loudest = peak(cells);
  const quietest = loudest * 10 ** (-RANGE_DB / 20);
  return painted(cells, grid, size, (value) =>
    value > quietest ? 1 + (20 / RANGE_DB) * Math.log10(value / loudest) : 0,
  );
}

/** No difference is the middle level. */
export function differenceThumbnail(cells: Spectrogram, grid: Grid, size: Size): Thumbnail {
  const largest = peak(cells) || 1;
  return painted(cells, grid, size, (value) => 0.5 + value / largest / 2);
}
