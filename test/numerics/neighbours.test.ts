import fc from 'fast-check';
import { expect, it } from 'vitest';
import { inlineRunner } from '../../src/core/tasks.js';
import { row } from '../../src/numerics/matrix.js';
import { nearestNeighbours } from '../../src/numerics/neighbours.js';
import { largestDifference, randomMatrix } from '../support/matrices.js';

it('finds the same neighbours as comparing every pair, with and without ties', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 200 }),
      fc.integer({ min: 1, max: 6 }),
      fc.integer({ min: 1, max: 50 }),
      fc.boolean(),
      async (count, columns, wanted, ties) => {
        const points = randomMatrix(count, columns, count);
        if (ties) points.data.set(points.data.map(Math.round));
        const between = (i, j) => Math.hypot(...row(points, i).map((value, axis) => value - row(points, j)[axis]));
        const { k, indices, distances } = await nearestNeighbours(points, wanted, { runner: inlineRunner });
        expect(k).toBe(Math.min(wanted, count - 1));
        for (let i = 0; i < count; i += 7) {
          const expected = Float64Array.from({ length: count }, (_, j) => between(i, j))
            .sort()
            .slice(1, k + 1);
          const found = [...indices.subarray(i * k, (i + 1) * k)];
          expect(new Set([i, ...found]).size).toBe(k + 1);
          expect(
            largestDifference(
              found.map((j) => between(i, j)),
              expected,
            ),
          ).toBeLessThan(1e-12);
          expect(largestDifference(distances.subarray(i * k, (i + 1) * k), expected)).toBeLessThan(1e-12);
        }
      },
    ),
  ));
