// Loops over the f32 cells of a spectrogram.

/**
 * to[i] = Σ taps[k] · from[i + k · stride], for `count` values. It writes up to three more, and `from` must be padded
 * to match.
 */
export function convolve(count: i32, stride: i32, tapCount: i32, taps: usize, from: usize, to: usize): void {
  const apart = <usize>stride * 4,
    lastTap = taps + <usize>tapCount * 4;
  for (let at: usize = 0; at < <usize>count * 4; at += 16) {
    let total = f32x4.splat(0);
    for (let tap = taps, source = from + at; tap < lastTap; tap += 4, source += apart)
      total = f32x4.add(total, f32x4.mul(v128.load32_splat(tap), v128.load(source)));
    v128.store(to + at, total);
  }
}

function horner(sum: v128, x: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(sum, x), f32x4.splat(coefficient));
}

/** The exponent, plus the series of 2·atanh for a mantissa between √½ and √2. */
function logarithm(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, f32x4.splat(Mathf.SQRT1_2)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const z = f32x4.div(f32x4.sub(mantissa, f32x4.splat(1)), f32x4.add(mantissa, f32x4.splat(1)));
  const square = f32x4.mul(z, z);
  const series = horner(horner(horner(f32x4.splat(2.0 / 7), square, 2.0 / 5), square, 2.0 / 3), square, 2);
  return f32x4.add(f32x4.mul(z, series), f32x4.mul(f32x4.convert_i32x4_s(exponent), f32x4.splat(Mathf.LN2)));
}

/** A power of two, times the Taylor series of the remainder. For x from −80 to 80. */
function exponential(x: v128): v128 {
  const twos = f32x4.nearest(f32x4.mul(x, f32x4.splat(Mathf.LOG2E)));
  const r = f32x4.sub(x, f32x4.mul(twos, f32x4.splat(Mathf.LN2)));
  const high = horner(horner(horner(f32x4.splat(1.0 / 720), r, 1.0 / 120), r, 1.0 / 24), r, 1.0 / 6);
  return i32x4.add(horner(horner(horner(high, r, 0.5), r, 1), r, 1), i32x4.shl(i32x4.trunc_sat_f32x4_s(twos), 23));
}

/** Smaller values count as this, which keeps logarithms finite and products from becoming subnormal. */
const TINY: f32 = 1e-15;

/** Multiplies each value by its base to this power, which is at most 2 in size. Arrays are padded to fours. */
export function raiseCells(count: i32, power: f32, values: usize, bases: usize): void {
  for (let at: usize = 0; at < <usize>count * 4; at += 16) {
    const logs = logarithm(f32x4.pmax(v128.load(bases + at), f32x4.splat(TINY)));
    v128.store(values + at, f32x4.mul(v128.load(values + at), exponential(f32x4.mul(logs, f32x4.splat(power)))));
  }
}

function addLanes(total: v128, values: v128): v128 {
  const swapped = v128.shuffle<f32>(values, values, 2, 3, 0, 1);
  return f64x2.add(total, f64x2.promote_low_f32x4(f32x4.add(values, swapped)));
}

/** The entropy of the squared values, taken as shares of their sum. NaN if all are zero. Padded to fours. */
export function powerEntropy(count: i32, values: usize): f64 {
  let total = f64x2.splat(0),
    weighted = total;
  for (let at = values; at < values + <usize>count * 4; at += 16) {
    const value = v128.load(at),
      power = f32x4.mul(value, value);
    total = addLanes(total, power);
    weighted = addLanes(weighted, f32x4.mul(power, logarithm(f32x4.pmax(power, f32x4.splat(TINY * TINY)))));
  }
  const sum = f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
  return Math.log(sum) - (f64x2.extract_lane(weighted, 0) + f64x2.extract_lane(weighted, 1)) / sum;
}

/** Σ a·(b − c). Padded to fours. */
export function offsetDot(count: i32, a: usize, b: usize, c: usize): f64 {
  let total = f64x2.splat(0);
  for (let at: usize = 0; at < <usize>count * 4; at += 16)
    total = addLanes(total, f32x4.mul(v128.load(a + at), f32x4.sub(v128.load(b + at), v128.load(c + at))));
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}

/** Σ (a − b)². Padded to fours. */
export function squaredGap(count: i32, a: usize, b: usize): f64 {
  let total = f64x2.splat(0);
  for (let at: usize = 0; at < <usize>count * 4; at += 16) {
    const gap = f32x4.sub(v128.load(a + at), v128.load(b + at));
    total = addLanes(total, f32x4.mul(gap, gap));
  }
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}
