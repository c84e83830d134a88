import { expect } from 'vitest';
import { spareFloats } from '../../src/numerics/floats.js';
import { createRandom } from '../../src/numerics/random.js';
import { withScratch } from '../../src/numerics/workspace.js';

export function randomFloats(length, seed) {
  const random = createRandom(seed);
  return Float32Array.from({ length }, () => random.normal());
}

/** Equal to single precision, on the scale of the largest value wanted. */
export function expectClose(found, wanted, tolerance = 1e-5) {
  expect(found.length).toBe(wanted.length);
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  expect(largest(Array.from(wanted, (value, i) => found[i] - value))).toBeLessThan(tolerance * (1 + largest(wanted)));
}

/** Runs `work` on copies in scratch memory with NaN all around them, and checks that every NaN is still there. */
export function fenced(arrays, offset, work) {
  withScratch(() => {
    const first = 32 + offset;
    const wholes = arrays.map(({ length }) => spareFloats(first + length + 32).fill(NaN));
    wholes.forEach((whole, i) => whole.set(arrays[i], first));
    work(wholes.map((whole) => whole.subarray(first, -32)));
    for (const whole of wholes)
      expect([...whole.subarray(0, first), ...whole.subarray(-32)].every(Number.isNaN)).toBe(true);
  });
}
