// From a spectrogram of f32 to a picture.
import { addProduct, logarithm, put } from './lanes';

/** Gives the cells `count` frames. Stretching interpolates; shrinking keeps the strongest cell, of either sign. */
export function resizeFrames(frames: i32, bins: i32, count: i32, from: usize, to: usize): void {
  const width = <usize>bins * 4,
    shrinks = frames >= count;
  for (let frame = 0; frame < count; frame++, to += width) {
    const place = min(max(((<f32>frame + 0.5) * <f32>frames) / <f32>count - 0.5, 0), <f32>(frames - 1));
    const first = from + width * <usize>(shrinks ? (frame * frames) / count : <i32>floor(place)),
      last = from + width * <usize>(shrinks ? ((frame + 1) * frames) / count - 1 : <i32>ceil(place));
    for (let at: usize = 0; at < width; at += 16) {
      let value = v128.load(first + at);
      if (shrinks)
        for (let cell = first + width + at; cell <= last + at; cell += width)
          value = v128.bitselect(v128.load(cell), value, f32x4.gt(f32x4.abs(v128.load(cell)), f32x4.abs(value)));
      else value = addProduct(value, f32x4.splat(place - floor(place)), f32x4.sub(v128.load(last + at), value));
      put(to + at, width - at, value);
    }
  }
}

/**
 * Writes a byte for each cell, last row first: `offset + scale ·` the value or its logarithm, kept within 0 to 255.
 * It writes up to three more.
 */
export function paintCells(
  rows: i32,
  columns: i32,
  logarithmic: bool,
  scale: f32,
  offset: f32,
  cells: usize,
  pixels: usize,
): void {
  for (let row = rows - 1; row >= 0; row--, pixels += <usize>columns)
    for (let column = 0; column < columns; column += 4) {
      let value = v128.load(cells + <usize>(row * columns + column) * 4);
      if (logarithmic) value = inline.always(logarithm(f32x4.pmax(value, f32x4.splat(1e-30))));
      const levels = i32x4.trunc_sat_f32x4_s(addProduct(f32x4.splat(offset + 0.5), f32x4.splat(scale), value));
      const shorts = i16x8.narrow_i32x4_s(levels, levels);
      v128.store32_lane(pixels + <usize>column, i8x16.narrow_i16x8_u(shorts, shorts), 0);
    }
}
