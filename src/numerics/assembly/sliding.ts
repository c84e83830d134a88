// Slides pictures along each other in time, by way of each row's Fourier transform. Four pictures go at once, one in
// each lane. Their spectra hold 32 bytes for each row of each bin, with the bins in the transform's own order.
import { backward, dataOf, forward, sizeOf } from './fourier';
import { addProduct } from './lanes';

/** Lays one row of a picture, which has `frames` frames of `rows` values, in one lane of the plan. */
function fillLane(to: usize, from: usize, frames: i32, rows: i32): void {
  for (let frame = 0; frame < frames; frame++, to += 16, from += 4 * <usize>rows) store<f32>(to, load<f32>(from));
}

/** `pictures` lists an address and a number of frames for each lane. None may be longer than the transform. */
export function transformRows(plan: usize, rows: i32, pictures: usize, spectra: usize): void {
  const data = dataOf(plan),
    end = data + 16 * sizeOf(plan);
  for (let row: usize = 0; row < <usize>rows; row++) {
    for (let at = data; at < end; at += 16) v128.store(at, f32x4.splat(0));
    for (let lane: usize = 0; lane < 4; lane++)
      fillLane(
        data + 4 * lane,
        <usize>load<u32>(pictures + 8 * lane) + 4 * row,
        load<i32>(pictures + 8 * lane, 4),
        rows,
      );
    forward(plan);
    for (let at = data, to = spectra + 32 * row; at <= end; at += 32, to += 32 * <usize>rows) {
      v128.store(to, v128.load(at));
      v128.store(to, v128.load(at, 16), 16);
    }
  }
}

/**
 * Slides four pictures along the one whose lane begins at `along`. Each of the four values at `best` is raised to its
 * picture's highest sum of products, times the weight of that lag, over the first `lags`.
 */
export function bestSlides(
  plan: usize,
  rows: i32,
  four: usize,
  along: usize,
  lags: i32,
  weights: usize,
  best: usize,
): void {
  const data = dataOf(plan),
    end = data + 16 * sizeOf(plan);
  for (let to = data; to <= end; to += 32) {
    let realReal = f32x4.splat(0),
      imaginaryImaginary = realReal,
      imaginaryReal = realReal,
      realImaginary = realReal;
    for (const last = four + 32 * <usize>rows; four < last; four += 32, along += 32) {
      const real = v128.load32_splat(along),
        imaginary = v128.load32_splat(along, 16),
        x = v128.load(four),
        y = v128.load(four, 16);
      realReal = addProduct(realReal, real, x);
      imaginaryImaginary = addProduct(imaginaryImaginary, imaginary, y);
      imaginaryReal = addProduct(imaginaryReal, imaginary, x);
      realImaginary = addProduct(realImaginary, real, y);
    }
    v128.store(to, f32x4.add(realReal, imaginaryImaginary));
    v128.store(to, f32x4.sub(imaginaryReal, realImaginary), 16);
  }
  backward(plan);
  let highest = f32x4.splat(0);
  for (let at = data, last = data + 16 * <usize>lags; at < last; at += 16, weights += 4)
    highest = f32x4.pmax(highest, f32x4.mul(v128.load(at), v128.load32_splat(weights)));
  // Each forward transform doubles its bins, and the way back multiplies by the size.
  v128.store(best, f32x4.pmax(v128.load(best), f32x4.div(highest, f32x4.splat(4 * <f32>sizeOf(plan)))));
}
