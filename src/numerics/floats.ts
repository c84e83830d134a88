// Single-precision arrays, which is what sound and spectrograms are held in.
import { scratch } from './workspace.js';

/** Zeros that the kernels can reach, at their `byteOffset`, until the enclosing `withScratch` ends. */
export function scratchFloats(count: number): Float32Array {
  const { buffer, byteOffset } = scratch(1, Math.ceil(count / 2)).data;
  return new Float32Array(buffer, byteOffset, count).fill(0);
}

export function scratchIntegers(count: number): Int32Array {
  const { buffer, byteOffset } = scratchFloats(count);
  return new Int32Array(buffer, byteOffset, count);
}

/** A copy that worker threads read without copying it again. */
export function shareFloats(values: ArrayLike<number>): Float32Array {
  const shared = new Float32Array(new SharedArrayBuffer(4 * values.length));
  shared.set(values);
  return shared;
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
