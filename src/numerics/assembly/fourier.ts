// Four real transforms at once, one in each lane. Each is a complex transform of half the size, whose element i is 32
// bytes: samples 2i and 2i + 1 going in, and a bin's real and imaginary parts coming out.
//
// A plan, which src/audio/plan.ts lays out, holds the size and the window's length, and then arrays of that size: the
// cosine and sine of −2πk/size; each bin's byte offset in the result; the window; and room for the transform.
import { addProduct } from './lanes';

export function sizeOf(plan: usize): usize {
  return <usize>load<u32>(plan);
}

export function windowBytesOf(plan: usize): usize {
  return <usize>load<u32>(plan, 4) * 4;
}

export function twiddlesOf(plan: usize): usize {
  return plan + 64;
}

export function placesOf(plan: usize): usize {
  return plan + 64 + 8 * sizeOf(plan);
}

export function windowOf(plan: usize): usize {
  return plan + 64 + 12 * sizeOf(plan);
}

export function dataOf(plan: usize): usize {
  return plan + 64 + 16 * sizeOf(plan);
}

/** The real and the imaginary part of a product with the twiddle factor at `turn`, or with its conjugate. */
function turnedReal(real: v128, imaginary: v128, turn: usize, back: bool): v128 {
  const along = f32x4.mul(real, v128.load32_splat(turn)),
    across = f32x4.mul(imaginary, v128.load32_splat(turn, 4));
  return back ? f32x4.add(along, across) : f32x4.sub(along, across);
}

function turnedImaginary(real: v128, imaginary: v128, turn: usize, back: bool): v128 {
  return turnedReal(imaginary, real, turn, !back);
}

function storeElement(at: usize, real: v128, imaginary: v128): void {
  v128.store(at, real);
  v128.store(at, imaginary, 16);
}

function storeTurned(at: usize, real: v128, imaginary: v128, turn: usize, turned: bool): void {
  if (!turned) return storeElement(at, real, imaginary);
  const cosine = v128.load32_splat(turn),
    sine = v128.load32_splat(turn, 4);
  v128.store(at, f32x4.sub(f32x4.mul(real, cosine), f32x4.mul(imaginary, sine)));
  v128.store(at, addProduct(f32x4.mul(real, sine), imaginary, cosine), 16);
}

/** A butterfly of four elements, `apart` bytes from each other, with the twiddle factors `angle` bytes apart. */
function split(a: usize, apart: usize, twiddles: usize, angle: usize, turned: bool): void {
  const b = a + apart,
    c = b + apart,
    d = c + apart;
  const evenSumX = f32x4.add(v128.load(a), v128.load(c)),
    evenGapX = f32x4.sub(v128.load(a), v128.load(c)),
    evenSumY = f32x4.add(v128.load(a, 16), v128.load(c, 16)),
    evenGapY = f32x4.sub(v128.load(a, 16), v128.load(c, 16)),
    oddSumX = f32x4.add(v128.load(b), v128.load(d)),
    oddGapX = f32x4.sub(v128.load(b), v128.load(d)),
    oddSumY = f32x4.add(v128.load(b, 16), v128.load(d, 16)),
    oddGapY = f32x4.sub(v128.load(b, 16), v128.load(d, 16));
  const once = twiddles + angle,
    twice = once + angle,
    thrice = twice + angle;
  storeElement(a, f32x4.add(evenSumX, oddSumX), f32x4.add(evenSumY, oddSumY));
  inline.always(storeTurned(b, f32x4.sub(evenSumX, oddSumX), f32x4.sub(evenSumY, oddSumY), twice, turned));
  inline.always(storeTurned(c, f32x4.add(evenGapX, oddGapY), f32x4.sub(evenGapY, oddGapX), once, turned));
  inline.always(storeTurned(d, f32x4.sub(evenGapX, oddGapY), f32x4.add(evenGapY, oddGapX), thrice, turned));
}

/** Undoes `split`, but for a factor of 4. */
function merge(a: usize, apart: usize, twiddles: usize, angle: usize, turned: bool): void {
  const b = a + apart,
    c = b + apart,
    d = c + apart;
  let bX = v128.load(b),
    bY = v128.load(b, 16),
    cX = v128.load(c),
    cY = v128.load(c, 16),
    dX = v128.load(d),
    dY = v128.load(d, 16);
  if (turned) {
    let real = turnedReal(bX, bY, twiddles + 2 * angle, true);
    bY = turnedImaginary(bX, bY, twiddles + 2 * angle, true);
    bX = real;
    real = turnedReal(cX, cY, twiddles + angle, true);
    cY = turnedImaginary(cX, cY, twiddles + angle, true);
    cX = real;
    real = turnedReal(dX, dY, twiddles + 3 * angle, true);
    dY = turnedImaginary(dX, dY, twiddles + 3 * angle, true);
    dX = real;
  }
  const evenGapX = f32x4.add(cX, dX),
    oddGapY = f32x4.sub(cX, dX),
    evenGapY = f32x4.add(cY, dY),
    oddGapX = f32x4.sub(dY, cY);
  const aX = v128.load(a),
    aY = v128.load(a, 16);
  const evenSumX = f32x4.add(aX, bX),
    oddSumX = f32x4.sub(aX, bX),
    evenSumY = f32x4.add(aY, bY),
    oddSumY = f32x4.sub(aY, bY);
  storeElement(a, f32x4.add(evenSumX, evenGapX), f32x4.add(evenSumY, evenGapY));
  storeElement(c, f32x4.sub(evenSumX, evenGapX), f32x4.sub(evenSumY, evenGapY));
  storeElement(b, f32x4.add(oddSumX, oddGapX), f32x4.add(oddSumY, oddGapY));
  storeElement(d, f32x4.sub(oddSumX, oddGapX), f32x4.sub(oddSumY, oddGapY));
}

/** All the butterflies whose elements are `apart` bytes from each other. */
function stage(plan: usize, apart: usize, back: bool): void {
  const data = dataOf(plan),
    end = data + 16 * sizeOf(plan),
    twiddles = twiddlesOf(plan),
    step: usize = (64 * sizeOf(plan)) / apart;
  for (let group = data; group < end; group += 4 * apart) {
    if (back) inline.always(merge(group, apart, 0, 0, false));
    else inline.always(split(group, apart, 0, 0, false));
    for (let at = group + 32, last = group + apart, angle = step; at < last; at += 32, angle += step)
      if (back) inline.always(merge(at, apart, twiddles, angle, true));
      else inline.always(split(at, apart, twiddles, angle, true));
  }
}

/** The stage of two, which a size that is not a power of four has left over. */
function pairStage(plan: usize): void {
  for (let at = dataOf(plan), end = at + 16 * sizeOf(plan); at < end; at += 64) {
    const aX = v128.load(at),
      aY = v128.load(at, 16),
      bX = v128.load(at, 32),
      bY = v128.load(at, 48);
    storeElement(at, f32x4.add(aX, bX), f32x4.add(aY, bY));
    storeElement(at + 32, f32x4.sub(aX, bX), f32x4.sub(aY, bY));
  }
}

/**
 * Goes between the half-size transform and twice the real one's bins, by taking each bin with its mirror image. Going
 * `back` doubles the values again.
 */
function untangle(plan: usize, back: bool): void {
  const data = dataOf(plan);
  let turn = twiddlesOf(plan);
  for (let low = placesOf(plan), high = low + 2 * sizeOf(plan); low <= high; low += 4, high -= 4, turn += 8) {
    const at = data + <usize>load<u32>(low),
      mirror = data + <usize>load<u32>(high);
    const aX = v128.load(at),
      aY = v128.load(at, 16),
      bX = v128.load(mirror),
      bY = v128.load(mirror, 16);
    const evenX = f32x4.add(aX, bX),
      evenY = f32x4.sub(aY, bY),
      oddX = f32x4.add(aY, bY),
      oddY = f32x4.sub(bX, aX);
    const x = turnedReal(oddX, oddY, turn, back),
      y = turnedImaginary(oddX, oddY, turn, back);
    if (back) {
      storeElement(at, f32x4.sub(evenX, x), f32x4.sub(evenY, y));
      storeElement(mirror, f32x4.add(evenX, x), f32x4.neg(f32x4.add(y, evenY)));
    } else {
      storeElement(at, f32x4.add(evenX, x), f32x4.add(evenY, y));
      storeElement(mirror, f32x4.sub(evenX, x), f32x4.sub(y, evenY));
    }
  }
}

/** From samples in order to twice their bins, each at its place. The last bin lies just past the samples. */
export function forward(plan: usize): void {
  let apart: usize = 4 * sizeOf(plan);
  for (; apart >= 32; apart >>= 2) inline.always(stage(plan, apart, false));
  if (apart == 16) pairStage(plan);
  const data = dataOf(plan);
  storeElement(data + 16 * sizeOf(plan), v128.load(data), v128.load(data, 16));
  inline.always(untangle(plan, false));
}

/** From bins to `size` times their samples. */
export function backward(plan: usize): void {
  const size = sizeOf(plan);
  // The first and last bins of a real signal have no imaginary part.
  v128.store(dataOf(plan), f32x4.splat(0), 16);
  v128.store(dataOf(plan) + 16 * size, f32x4.splat(0), 16);
  inline.always(untangle(plan, true));
  const paired = (ctz(size) & 1) == 0;
  if (paired) pairStage(plan);
  for (let apart: usize = paired ? 64 : 32; apart <= 4 * size; apart <<= 2) inline.always(stage(plan, apart, true));
}
