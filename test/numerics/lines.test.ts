// The kernels for lines against their definitions.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bestRoute, readAt, spreadSquares } from '../../src/numerics/lines.js';
import { expectClose, fenced, randomFloats } from '../support/floats.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
/** The weight of a whole place in the value at a fractional one, on an axis of `count`. */
const tent = (whole, place, count) => Math.max(1 - Math.abs(Math.min(Math.max(place, 0), count - 1) - whole), 0);

test('a line is read between its values, and keeps its ends beyond them', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 20 }), fc.nat(30), between(-5, 25), fc.nat(), (size, count, offset, seed) => {
      const [line, places] = [randomFloats(size, seed), randomFloats(count, seed + 1).map((value) => 5 * value)];
      const expected = places.map((at) => line.reduce((sum, value, i) => sum + value * tent(i, at + offset, size), 0));
      fenced([line, places, new Float32Array(count)], seed % 4, ([from, at, into]) => {
        expectClose(readAt(from, at, offset, into), expected, 1e-4);
      });
    }),
  );
});

test('squares are shared between the places around them, and none is lost past an end', () => {
  const sizes = [fc.nat(40), fc.integer({ min: 2, max: 12 })];
  fc.assert(
    fc.property(...sizes, between(-5, 15), between(0.01, 3), fc.nat(), (count, size, first, step, seed) => {
      const values = randomFloats(count, seed);
      const expected = new Float32Array(size).map((_, whole) =>
        values.reduce((sum, value, i) => sum + value ** 2 * tent(whole, first + i * step, size), 0),
      );
      fenced([values, randomFloats(size, seed)], seed % 4, ([from, into]) => {
        expectClose(spreadSquares(from, first, step, into), expected, 1e-4);
      });
    }),
  );
});

test('the best route is as good as the best of all routes', () => {
  const sizes = [fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 7 })];
  fc.assert(
    fc.property(...sizes, fc.nat(4), between(0, 0.5), fc.nat(), (lines, count, reach, price, seed) => {
      const gains = Array.from({ length: lines }, (_, line) => randomFloats(count, seed + line));
      const worth = (route) =>
        route.reduce((sum, place, line) => {
          const step = Math.abs(place - (route[line - 1] ?? place));
          return step > reach ? -Infinity : sum + gains[line][place] - price * step ** 2;
        }, 0);
      const all = Array.from({ length: count ** lines }, (_, code) =>
        gains.map((_, line) => Math.floor(code / count ** line) % count),
      );
      expect(worth(bestRoute(gains, price, reach))).toBeCloseTo(Math.max(...all.map(worth)), 4);
    }),
  );
});
