// Helpers for vectors of four f32.

/** All ones in the lanes that lie within the `left` bytes that remain of an array. */
export function within(left: usize): v128 {
  return i32x4.lt_s(i32x4(0, 4, 8, 12), i32x4.splat(<i32>left));
}

/** Loads a vector, with zeros past the `left` bytes that remain. */
export function take(at: usize, left: usize): v128 {
  return v128.and(v128.load(at), within(left));
}

/** Stores a vector, but changes nothing past the `left` bytes that remain. */
export function put(at: usize, left: usize, values: v128): void {
  if (left < 16) values = v128.bitselect(values, v128.load(at), within(left));
  v128.store(at, values);
}

/** Writes the transpose of four vectors, `stride` bytes apart. */
export function storeTransposed(to: usize, stride: usize, a: v128, b: v128, c: v128, d: v128): void {
  const low = v128.shuffle<f32>(a, b, 0, 4, 1, 5),
    high = v128.shuffle<f32>(a, b, 2, 6, 3, 7),
    otherLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5),
    otherHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f32>(low, otherLow, 0, 1, 4, 5));
  v128.store(to + stride, v128.shuffle<f32>(low, otherLow, 2, 3, 6, 7));
  v128.store(to + 2 * stride, v128.shuffle<f32>(high, otherHigh, 0, 1, 4, 5));
  v128.store(to + 3 * stride, v128.shuffle<f32>(high, otherHigh, 2, 3, 6, 7));
}

/** Four values that lie `stride` bytes apart. */
export function loadColumn(at: usize, stride: usize): v128 {
  const pair = v128.load32_lane(at + stride, v128.load32_zero(at), 1);
  return v128.load32_lane(at + 3 * stride, v128.load32_lane(at + 2 * stride, pair, 2), 3);
}

/** total + a · b */
export function addProduct(total: v128, a: v128, b: v128): v128 {
  return f32x4.add(total, f32x4.mul(a, b));
}

/** Adds the four lanes to a running pair of doubles. */
export function addLanes(total: v128, values: v128): v128 {
  const swapped = v128.shuffle<f32>(values, values, 2, 3, 0, 1);
  return f64x2.add(total, f64x2.promote_low_f32x4(f32x4.add(values, swapped)));
}

export function largestLane(values: v128): f32 {
  const halves = f32x4.pmax(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1));
  return max(f32x4.extract_lane(halves, 0), f32x4.extract_lane(halves, 1));
}

export function sumOfPair(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function horner(sum: v128, x: v128, coefficient: f32): v128 {
  return addProduct(f32x4.splat(coefficient), sum, x);
}

/** The exponent, plus the series of 2·atanh for a mantissa between √½ and √2. */
export function logarithm(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, f32x4.splat(Mathf.SQRT1_2)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const z = f32x4.div(f32x4.sub(mantissa, f32x4.splat(1)), f32x4.add(mantissa, f32x4.splat(1)));
  const square = f32x4.mul(z, z);
  const series = horner(horner(horner(f32x4.splat(2.0 / 7), square, 2.0 / 5), square, 2.0 / 3), square, 2);
  return addProduct(f32x4.mul(z, series), f32x4.convert_i32x4_s(exponent), f32x4.splat(Mathf.LN2));
}

/** Adding this rounds an f32 to a whole number, and leaves that number in its low bits. */
export const ROUNDER: f32 = 12582912;

/** A power of two, times the Taylor series of the remainder. For x from −80 to 80. */
export function exponential(x: v128): v128 {
  const twos = addProduct(f32x4.splat(ROUNDER), x, f32x4.splat(Mathf.LOG2E));
  const r = f32x4.sub(x, f32x4.mul(f32x4.sub(twos, f32x4.splat(ROUNDER)), f32x4.splat(Mathf.LN2)));
  const high = horner(horner(horner(f32x4.splat(1.0 / 720), r, 1.0 / 120), r, 1.0 / 24), r, 1.0 / 6);
  return i32x4.add(horner(horner(horner(high, r, 0.5), r, 1), r, 1), i32x4.shl(twos, 23));
}
