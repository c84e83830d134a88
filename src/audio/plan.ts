// The tables of a Fourier transform, laid out as src/numerics/assembly/fourier.ts reads them.
import { spareFloats } from '../numerics/floats.js';

const HEADER = 16;

const tables = new Map<string, Float32Array>();

function tablesFor(size: number, windowSamples: number): Float32Array {
  const values = new Float32Array(HEADER + 4 * size);
  const integers = new Int32Array(values.buffer);
  integers.set([size, 4 * Math.ceil(windowSamples / 4)]);
  for (let k = 0; k < size; k++) {
    values[HEADER + 2 * k] = Math.cos((2 * Math.PI * k) / size);
    values[HEADER + 2 * k + 1] = -Math.sin((2 * Math.PI * k) / size);
  }
  // Bins come out in bit-reversed order, and the last one after them all.
  const places = integers.subarray(HEADER + 2 * size);
  for (let k = 1; k < size / 2; k++) places[k] = places[k >> 1] / 2 + (k & 1) * 8 * size;
  places[size / 2] = 16 * size;
  for (let i = 0; i < windowSamples; i++) values[HEADER + 3 * size + i] = Math.sin((Math.PI * i) / windowSamples) ** 2;
  return values;
}

/**
 * Puts a plan with a Hann window in scratch memory, with room for four transforms, and gives its address. The size is a
 * power of two, from 8 up.
 */
export function planFor(size: number, windowSamples: number): number {
  const key = `${size} ${windowSamples}`;
  const known = tables.get(key) ?? tablesFor(size, windowSamples);
  tables.set(key, known);
  const whole = spareFloats(known.length + 4 * size + 8);
  whole.set(known);
  return whole.byteOffset;
}
