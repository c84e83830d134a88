// Single-precision arrays, which is what sound and spectrograms are held in.
//
// A function with a last parameter `into` writes its result there, and by default makes a new array. Hot code passes
// scratch memory: short-lived arrays keep the garbage collector busy, on a core that another thread needs.
import { isReachable, kernels, reserve, withScratch, type Scratch } from './workspace.js';

/** Room in scratch memory, until the enclosing `withScratch` ends. It is not cleared. */
export const spareFloats = (count: number): Scratch<Float32Array> => reserve(Float32Array, count);

/** Zeros in scratch memory. */
export function scratchFloats(count: number): Scratch<Float32Array> {
  const zeros = spareFloats(count);
  kernels.clearFloats(count, zeros.byteOffset);
  return zeros;
}

/**
 * Copies to the start of `to`. JavaScript copies shared memory a word or even a byte at a time, so a kernel does it if
 * it can.
 */
export function copyFloats(from: Float32Array, to: Float32Array): void {
  if (from.length > to.length) throw new RangeError(`${from.length} values do not fit in ${to.length}.`);
  if (isReachable(from) && isReachable(to)) kernels.copyFloats(from.length, from.byteOffset, to.byteOffset);
  else to.set(from);
}

/** A copy in scratch memory, with zeros after it up to `length`. */
export function paddedFloats(values: Float32Array, length: number = values.length): Float32Array {
  // Starting on the same half of a word as the values lets them be copied by whole words.
  const copy = values.byteOffset % 8 ? spareFloats(length + 1).subarray(1) : spareFloats(length);
  copyFloats(values, copy);
  kernels.clearFloats(length - values.length, copy.byteOffset + 4 * values.length);
  return copy;
}

/** The array if the kernels can reach it, or else a copy that they can. */
export const inScratch = (values: Float32Array): Float32Array => (isReachable(values) ? values : paddedFloats(values));

/** Where a kernel can read these values. */
export const addressOf = (values: Float32Array): number => inScratch(values).byteOffset;

/** Has a kernel fill `into`, by way of scratch memory if it lies elsewhere. What `write` reserves is taken back. */
export function written(into: Float32Array, write: (address: number) => void): Float32Array {
  return withScratch(() => {
    const target = isReachable(into) ? into : spareFloats(into.length);
    write(target.byteOffset);
    if (target !== into) into.set(target);
    return into;
  });
}

/** As `written`, for a kernel that also reads what is there. */
export function updated(values: Float32Array, update: (address: number) => void): Float32Array {
  return withScratch(() => {
    const target = inScratch(values);
    update(target.byteOffset);
    if (target !== values) values.set(target);
    return values;
  });
}

/** `dot`, for long arrays. */
export function dotFloats(a: Float32Array, b: Float32Array): number {
  return withScratch(() => {
    const first = addressOf(a);
    return kernels.dotFloats(a.length, first, b === a ? first : addressOf(b));
  });
}

export function squaredGap(a: Float32Array, b: Float32Array): number {
  return withScratch(() => kernels.squaredGap(a.length, addressOf(a), addressOf(b)));
}

/** Few enough values of every array to stay in the cache, while each is compared with all the others. */
const VALUES_AT_ONCE = 2048;

/** One of those two sums, for each of the first arrays with each of the others, which are at least as long. */
export function pairwise(
  sum: 'dotFloats' | 'squaredGap',
  rows: readonly Float32Array[],
  columns: readonly Float32Array[],
): Float64Array[] {
  return withScratch(() => {
    const [kernel, length] = [kernels[sum], rows[0].length];
    const sums = rows.map(() => new Float64Array(columns.length));
    const [rowsAt, columnsAt] = [rows.map(addressOf), columns.map(addressOf)];
    for (let start = 0; start < length; start += VALUES_AT_ONCE)
      for (let j = 0; j < columns.length; j++)
        for (let i = 0; i < rows.length; i++)
          sums[i][j] += kernel(
            Math.min(VALUES_AT_ONCE, length - start),
            rowsAt[i] + 4 * start,
            columnsAt[j] + 4 * start,
          );
    return sums;
  });
}

export function multiplied(
  a: Float32Array,
  b: Float32Array,
  into: Float32Array = new Float32Array(a.length),
): Float32Array {
  return written(into, (to) => kernels.multiplyFloats(a.length, addressOf(a), addressOf(b), to));
}

/** total += factor · values, or the same of their square roots. */
export function addScaled(total: Float32Array, values: Float32Array, factor: number, roots: boolean = false): void {
  updated(total, (to) => kernels.addFloats(total.length, factor, Number(roots), addressOf(values), to));
}

/** Limits each value, in place. */
export function clampAll(values: Float32Array, least: number, most: number = Infinity): Float32Array {
  return updated(values, (to) => kernels.clampFloats(values.length, least, most, to));
}

/** Lowers each value to at most `factor` times its limit, in place. */
export function capped(values: Float32Array, limits: Float32Array, factor: number = 1): Float32Array {
  return updated(values, (to) => kernels.capFloats(values.length, factor, addressOf(limits), to));
}

/** `sum`, for long arrays. */
export function sumFloats(values: Float32Array): number {
  return withScratch(() => kernels.sumFloats(values.length, addressOf(values)));
}

/** Zeros that any thread can read and write. */
export const sharedFloats = (count: number): Float32Array => new Float32Array(new SharedArrayBuffer(4 * count));

/** A copy that worker threads read without copying it again. */
export function shareFloats(values: ArrayLike<number>): Float32Array {
  const shared = sharedFloats(values.length);
  shared.set(values);
  return shared;
}

/** The same for several, in one block. Each block costs the threads that are sent it more than its size does. */
export function shareJoined(arrays: readonly Float32Array[]): Float32Array {
  const whole = sharedFloats(arrays.reduce((count, { length }) => count + length, 0));
  arrays.reduce((at, values) => (whole.set(values, at), at + values.length), 0);
  return whole;
}

/** Each one's part of that block. */
export function shareAll(arrays: readonly Float32Array[]): Float32Array[] {
  const whole = shareJoined(arrays);
  let end = 0;
  return arrays.map(({ length }) => whole.subarray(end, (end += length)));
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function distance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (a[i] - b[i]) * (a[i] - b[i]);
  return Math.sqrt(total);
}
