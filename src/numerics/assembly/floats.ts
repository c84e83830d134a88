// Loops over arrays of f32, of any length. A result may be written over an operand. Sums are kept in doubles.
import { addLanes, addProduct, exponential, largestLane, logarithm, put, sumOfPair, take, within } from './lanes';

function term(gap: bool, a: v128, b: v128): v128 {
  return gap ? f32x4.mul(f32x4.sub(a, b), f32x4.sub(a, b)) : f32x4.mul(a, b);
}

function twoTerms(gap: bool, a: usize, b: usize): v128 {
  return f32x4.add(term(gap, v128.load(a), v128.load(b)), term(gap, v128.load(a, 16), v128.load(b, 16)));
}

function sumOfTerms(gap: bool, count: i32, a: usize, b: usize): f64 {
  const end = <usize>count * 4;
  let total = f64x2.splat(0),
    at: usize = 0;
  for (; at + 64 <= end; at += 64) {
    const first = inline.always(twoTerms(gap, a + at, b + at));
    total = addLanes(total, f32x4.add(first, inline.always(twoTerms(gap, a + at + 32, b + at + 32))));
  }
  for (; at < end; at += 16) total = addLanes(total, term(gap, take(a + at, end - at), take(b + at, end - at)));
  return sumOfPair(total);
}

/** Σ a·b */
export function dotFloats(count: i32, a: usize, b: usize): f64 {
  return inline.always(sumOfTerms(false, count, a, b));
}

/** Σ (a − b)² */
export function squaredGap(count: i32, a: usize, b: usize): f64 {
  return inline.always(sumOfTerms(true, count, a, b));
}

/** The largest absolute value, or NaN if there is one. Without their signs, floats sort as whole numbers do. */
export function peakFloat(count: i32, values: usize): f32 {
  let peaks = i32x4.splat(0);
  for (let at = values, end = values + <usize>count * 4; at < end; at += 16)
    peaks = i32x4.max_s(peaks, f32x4.abs(take(at, end - at)));
  peaks = i32x4.max_s(peaks, v128.shuffle<f32>(peaks, peaks, 2, 3, 0, 1));
  return reinterpret<f32>(max(i32x4.extract_lane(peaks, 0), i32x4.extract_lane(peaks, 1)));
}

export function clearFloats(count: i32, values: usize): void {
  memory.fill(values, 0, <usize>count * 4);
}

export function copyFloats(count: i32, from: usize, to: usize): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16) put(to + at, end - at, v128.load(from + at));
}

/** Takes the mean from every value. */
export function centreFloats(count: i32, values: usize): void {
  const end = values + <usize>count * 4;
  let total = f64x2.splat(0);
  for (let at = values; at < end; at += 16) total = addLanes(total, take(at, end - at));
  const mean = f32x4.splat(<f32>(sumOfPair(total) / <f64>count));
  for (let at = values; at < end; at += 16) put(at, end - at, f32x4.sub(v128.load(at), mean));
}

export function scaleFloats(count: i32, factor: f32, values: usize): void {
  for (let at = values, end = values + <usize>count * 4; at < end; at += 16)
    put(at, end - at, f32x4.mul(f32x4.splat(factor), v128.load(at)));
}

/** to = a · b */
export function multiplyFloats(count: i32, a: usize, b: usize, to: usize): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16)
    put(to + at, end - at, f32x4.mul(v128.load(a + at), v128.load(b + at)));
}

/** total += factor · from, or the same of its square root. */
export function addFloats(count: i32, factor: f32, root: bool, from: usize, total: usize): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16) {
    const values = root ? f32x4.sqrt(v128.load(from + at)) : v128.load(from + at);
    put(total + at, end - at, addProduct(v128.load(total + at), f32x4.splat(factor), values));
  }
}

/** Smaller values count as this, which keeps logarithms finite and products from becoming subnormal. */
const TINY: f32 = 1e-15;

/** to = values · basesᵖ, for a power of at most 2 in size. */
export function raiseFloats(count: i32, power: f32, values: usize, bases: usize, to: usize): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16) {
    const base = f32x4.pmax(v128.load(bases + at), f32x4.splat(TINY));
    if (power == -1) put(to + at, end - at, f32x4.div(v128.load(values + at), base));
    else {
      const factor = inline.always(exponential(f32x4.mul(inline.always(logarithm(base)), f32x4.splat(power))));
      put(to + at, end - at, f32x4.mul(v128.load(values + at), factor));
    }
  }
}

/** The entropy of the squared values, taken as shares of their sum. NaN if all are zero. */
export function powerEntropy(count: i32, values: usize): f64 {
  let total = f64x2.splat(0),
    weighted = total;
  for (let at = values, end = values + <usize>count * 4; at < end; at += 16) {
    const value = take(at, end - at),
      power = f32x4.mul(value, value);
    const logs = inline.always(logarithm(f32x4.pmax(power, f32x4.splat(TINY * TINY))));
    total = addLanes(total, power);
    weighted = addLanes(weighted, f32x4.mul(power, logs));
  }
  return Math.log(sumOfPair(total)) - sumOfPair(weighted) / sumOfPair(total);
}

/** Lowers each value at `to` to at most `factor` times its limit. */
export function capFloats(count: i32, factor: f32, limits: usize, to: usize): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16)
    put(to + at, end - at, f32x4.pmin(v128.load(to + at), f32x4.mul(f32x4.splat(factor), v128.load(limits + at))));
}

export function clampFloats(count: i32, least: f32, most: f32, values: usize): void {
  for (let at = values, end = values + <usize>count * 4; at < end; at += 16)
    put(at, end - at, f32x4.pmin(f32x4.splat(most), f32x4.pmax(f32x4.splat(least), v128.load(at))));
}

export function sumFloats(count: i32, values: usize): f64 {
  let total = f64x2.splat(0);
  for (let at = values, end = values + <usize>count * 4; at < end; at += 16)
    total = addLanes(total, take(at, end - at));
  return sumOfPair(total);
}

/** How many values, times `sign`, are `least` or more. */
export function countFrom(count: i32, sign: f32, least: f32, values: usize): i32 {
  let found = 0;
  for (let at = values, end = values + <usize>count * 4; at < end; at += 16) {
    const passes = f32x4.ge(f32x4.mul(f32x4.splat(sign), v128.load(at)), f32x4.splat(least));
    found += popcnt(i32x4.bitmask(v128.and(passes, within(end - at))));
  }
  return found;
}

/** The highest of the values times `sign` that is under `limit`, or 0 if that is higher. */
export function highestUnder(count: i32, sign: f32, limit: f32, values: usize): f32 {
  let highest = f32x4.splat(0);
  for (let at = values, end = values + <usize>count * 4; at < end; at += 16) {
    const signed = f32x4.mul(f32x4.splat(sign), take(at, end - at));
    highest = f32x4.pmax(highest, v128.and(signed, f32x4.lt(signed, f32x4.splat(limit))));
  }
  return largestLane(highest);
}
