import fc from 'fast-check';
import { expect, it } from 'vitest';
import { inlineRunner } from '../../src/core/tasks.js';
import { distance } from '../../src/numerics/floats.js';
import { row } from '../../src/numerics/matrix.js';
import { nearestAmong, nearestRows } from '../../src/numerics/nearest.js';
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

it('finds the nearest of some rows as sorting them all does', () =>
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 300 }), fc.integer({ min: 1, max: 9 }), (count, wanted) => {
      const points = randomMatrix(count, 3, count);
      const all = [...Array(count).keys()];
      const among = all.filter((index) => index % 3 !== 1);
      const sorted = (point) =>
        among.toSorted((a, b) => distance(point, row(points, a)) - distance(point, row(points, b)));
      const found = nearestAmong(points, all, among, wanted);
      for (const own of [0, 1, count - 1])
        expect(found[own].rows).toEqual(
          sorted(row(points, own))
            .filter((other) => other !== own)
            .slice(0, wanted),
        );
      expect(nearestRows(points, [0.1, 0.2], wanted, among)).toEqual(sorted([0.1, 0.2]).slice(0, wanted));
    }),
    { numRuns: 20 },
  ));
