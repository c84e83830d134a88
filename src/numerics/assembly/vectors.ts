export function dot(count: i32, a: usize, b: usize): f64 {
  const end = <usize>count * 8;
  let low = f64x2.splat(0),
    high = low;
  let at: usize = 0;
  for (; at + 32 <= end; at += 32) {
    low = f64x2.add(low, f64x2.mul(v128.load(a + at), v128.load(b + at)));
    high = f64x2.add(high, f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
  low = f64x2.add(low, high);
  let total = f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1);
  for (; at < end; at += 8) total += load<f64>(a + at) * load<f64>(b + at);
  return total;
}

/** target += factor · source */
export function addScaled(count: i32, target: usize, factor: f64, source: usize): void {
  const end = <usize>count * 8,
    both = f64x2.splat(factor);
  let at: usize = 0;
  for (; at + 16 <= end; at += 16)
    v128.store(target + at, f64x2.add(v128.load(target + at), f64x2.mul(both, v128.load(source + at))));
  if (at < end) store<f64>(target + at, load<f64>(target + at) + factor * load<f64>(source + at));
}

export function scale(count: i32, target: usize, factor: f64): void {
  const end = <usize>count * 8,
    both = f64x2.splat(factor);
  let at: usize = 0;
  for (; at + 16 <= end; at += 16) v128.store(target + at, f64x2.mul(both, v128.load(target + at)));
  if (at < end) store<f64>(target + at, factor * load<f64>(target + at));
}

/** Turns the pair of vectors (a, b) through the angle with this cosine and sine. */
export function rotate(count: i32, a: usize, b: usize, cosine: f64, sine: f64): void {
  const end = <usize>count * 8,
    c = f64x2.splat(cosine),
    s = f64x2.splat(sine);
  let at: usize = 0;
  for (; at + 16 <= end; at += 16) {
    const x = v128.load(a + at),
      y = v128.load(b + at);
    v128.store(a + at, f64x2.sub(f64x2.mul(c, x), f64x2.mul(s, y)));
    v128.store(b + at, f64x2.add(f64x2.mul(s, x), f64x2.mul(c, y)));
  }
  if (at < end) {
    const x = load<f64>(a + at),
      y = load<f64>(b + at);
    store<f64>(a + at, cosine * x - sine * y);
    store<f64>(b + at, sine * x + cosine * y);
  }
}

function horner(sum: v128, x: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, x), f64x2.splat(coefficient));
}

/** Adding this rounds a double to a whole number, and leaves that number plus the exponent's bias in its low bits. */
const ROUNDER: f64 = 6755399441055744 + 1023;

/**
 * Replaces each x by exp(−rate·x), for rate·x ≥ 0: a power of two times the [6/6] Padé approximant of the remainder,
 * good to a few units in the last place. Results stop at e⁻²⁰⁰, so that their products never become subnormal.
 */
export function decay(count: i32, values: usize, rate: f64): void {
  const end = values + <usize>count * 8;
  for (let at = values; at < end; at += 16) {
    const x = f64x2.pmax(f64x2.mul(v128.load(at), f64x2.splat(-rate)), f64x2.splat(-200));
    const shifted = f64x2.add(f64x2.mul(x, f64x2.splat(Math.LOG2E)), f64x2.splat(ROUNDER));
    const r = f64x2.sub(x, f64x2.mul(f64x2.sub(shifted, f64x2.splat(ROUNDER)), f64x2.splat(Math.LN2)));
    const square = f64x2.mul(r, r);
    const even = horner(horner(f64x2.add(square, f64x2.splat(840)), square, 75600), square, 665280);
    const odd = f64x2.mul(r, horner(horner(f64x2.splat(42), square, 10080), square, 332640));
    const result = f64x2.mul(f64x2.div(f64x2.add(even, odd), f64x2.sub(even, odd)), i64x2.shl(shifted, 52));
    if (at + 8 < end) v128.store(at, result);
    else store<f64>(at, f64x2.extract_lane(result, 0));
  }
}

export function squaredLengths(rows: i32, columns: i32, a: usize, lengths: usize): void {
  for (let i = 0; i < rows; i++, a += <usize>columns * 8) store<f64>(lengths + <usize>i * 8, dot(columns, a, a));
}

export function scaleRows(rows: i32, columns: i32, a: usize, factors: usize): void {
  for (let i = 0; i < rows; i++, a += <usize>columns * 8) scale(columns, a, load<f64>(factors + <usize>i * 8));
}

export function copy(rows: i32, columns: i32, a: usize, aRow: usize, c: usize, cRow: usize): void {
  const end = <usize>columns * 8;
  for (let i = 0; i < rows; i++, a += aRow, c += cRow) {
    let at: usize = 0;
    for (; at + 16 <= end; at += 16) v128.store(c + at, v128.load(a + at));
    if (at < end) store<f64>(c + at, load<f64>(a + at));
  }
}
