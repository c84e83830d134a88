import { expect, test } from 'vitest';
import { scaleRows } from '../../src/numerics/blocks.js';
import { scratchFloats } from '../../src/numerics/floats.js';
import { fromRows } from '../../src/numerics/matrix.js';
import { keep, mapWithScratch, scratch, scratchCopy, withScratch } from '../../src/numerics/workspace.js';

test.each([
  ['an array', () => scratchFloats(4)],
  ['part of one', () => scratchFloats(8).subarray(2)],
  ['a matrix', () => scratch(2, 2)],
  ['a field deep in a result', () => ({ count: 1, found: [{ cells: scratchFloats(4) }] })],
])('returning %s that lies in scratch memory fails', (_, work) => {
  expect(() => withScratch(work)).toThrow(/would be overwritten/);
  expect(() => mapWithScratch([0], work)).toThrow(/would be overwritten/);
});

test('what an outer scope reserved may pass through an inner one, and nothing may wait', () => {
  const length = withScratch(() => {
    const outer = scratchFloats(4);
    return withScratch(() => (scratchFloats(4), outer)).length;
  });
  expect(length).toBe(4);
  expect(() => withScratch(async () => 1)).toThrow(/across an await/);
});

test('a kernel changes a matrix in scratch memory, and refuses any other', () => {
  const [matrix, factors] = [
    fromRows([
      [1, 2],
      [3, 4],
    ]),
    Float64Array.of(2, 10),
  ];
  expect([...withScratch(() => keep(scaleRows(scratchCopy(matrix), factors))).data]).toEqual([2, 4, 30, 40]);
  expect(() => withScratch(() => keep(scaleRows(matrix, factors)))).toThrow(/not in scratch memory/);
});
