import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { getRows, gram, times, transposeTimes } from '../../src/numerics/blocks.js';
import { multiply, transpose } from '../../src/numerics/dense.js';
import { fromRows } from '../../src/numerics/matrix.js';
import { minimisePair } from '../../src/numerics/minimise.js';
import { decodeNpy, encodeNpy } from '../../src/numerics/npy.js';
import { rankOrder } from '../../src/numerics/sorting.js';
import { address, kernels, scratch, scratchCopy, withScratch } from '../../src/numerics/workspace.js';
import { scratch as scratchFolder } from '../support/files.js';
import { largestDifference, randomMatrix } from '../support/matrices.js';

const size = fc.integer({ min: 1, max: 23 });

describe('kernels', () => {
  it('multiply in scratch as they do in tiles', () =>
    fc.assert(
      fc.property(size, size, (rows, columns) =>
        withScratch(() => {
          const a = randomMatrix(rows, columns);
          const expected = multiply(transpose(a), a).data;
          for (const result of [gram(a), transposeTimes(a, a), times(transpose(a), a)])
            expect(largestDifference(result.data, expected)).toBeLessThan(1e-12);
        }),
      ),
    ));

  it('match Math.exp, and leave the next value alone', () =>
    fc.assert(
      fc.property(fc.array(fc.double({ min: 0, max: 99, noNaN: true }), { minLength: 1 }), (values) =>
        withScratch(() => {
          const block = scratchCopy(fromRows([[...values, 7]]));
          kernels.decay(values.length, address(block), 2);
          values.forEach((value, i) => expect(Math.abs(block.data[i] / Math.exp(-2 * value) - 1)).toBeLessThan(1e-13));
          expect(block.data.at(-1)).toBe(7);
        }),
      ),
    ));

  it('factor a Gaussian kernel to the tolerance asked, with few rows', () =>
    withScratch(() => {
      const [places, factor] = [randomMatrix(1, 61), scratch(61, 61)];
      const rank = kernels.lowRankCorrelations(
        61,
        1,
        address(places),
        0.5,
        1e-6,
        61,
        address(factor),
        address(scratch(1, 61)),
      );
      const expected = [...places.data].flatMap((a) => [...places.data].map((b) => Math.exp(-0.5 * (a - b) ** 2)));
      expect(rank).toBeLessThan(20);
      expect(largestDifference(gram(getRows(factor, 0, rank)).data, expected)).toBeLessThan(1e-6);
    }));

  it('keep earlier matrices when their memory grows', () =>
    withScratch(() => {
      const early = scratchCopy(fromRows([[3]]));
      scratch(4000, 1000);
      expect(times(early, early).data[0]).toBe(9);
    }));
});

it('ranks as a plain sort does', () =>
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -20, max: 20 }), { size: 'large' }), (keys) => {
      expect(Array.from(rankOrder(keys), (i) => keys[i])).toEqual(keys.toSorted((a, b) => a - b));
      expect(new Set(rankOrder(keys)).size).toBe(keys.length);
    }),
  ));

it('minimises a curved valley, and stops at a bound', async () => {
  const valley = async (places) => places.map(([x, y]) => Math.cosh(x - 1) + 2 * (y - (x * x) / 2) ** 2);
  expect(
    largestDifference(await minimisePair(valley, [-2, 3], { low: [-9, -9], high: [9, 9] }, 1e-3), [1, 0.5]),
  ).toBeLessThan(0.01);
  expect(
    largestDifference(await minimisePair(valley, [4, 0], { low: [2, -9], high: [9, 9] }, 1e-3), [2, 2]),
  ).toBeLessThan(0.01);
});

describe('.npy', () => {
  const table = fromRows([
    [1, 2, 3],
    [4, 5, 6],
  ]);
  const hasNumpy = spawnSync('python3', ['-c', 'import numpy']).status === 0;
  if (!hasNumpy) console.warn('NumPy is absent: skipping the test against it.');

  it.skipIf(!hasNumpy)('is read by NumPy, and read from it in every layout', () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'ours.npy'), encodeNpy(table));
    const script =
      "import numpy as n; a = n.load('ours.npy')\nfor i, b in enumerate([a.astype('>f4'), n.asfortranarray(a), a.astype('i8'), a.astype('u1'), a + 0j, a[None]]): n.save(str(i), b)";
    spawnSync('python3', ['-c', script], { cwd });
    const read = (i) => decodeNpy(readFileSync(join(cwd, `${i}.npy`)));
    for (const i of [0, 1, 2, 3]) expect(read(i)).toEqual(table);
    expect(() => read(4)).toThrow(/type c16/);
    expect(() => read(5)).toThrow(/3 axes/);
  });

  it('is refused when cut short anywhere', () => {
    const bytes = encodeNpy(table);
    for (let end = 0; end < bytes.length; end++)
      expect(() => decodeNpy(bytes.subarray(0, end), 'a.npy')).toThrow(/^a\.npy: /);
  });
});
