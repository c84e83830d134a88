import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inlineRunner } from '../../src/core/tasks.js';
import { Repulsion } from '../../src/manifold/repulsion.js';
import { neighbourMap } from '../../src/manifold/tsne.js';
import { distance } from '../../src/numerics/floats.js';
import { fromRows } from '../../src/numerics/matrix.js';
import { nearestNeighbours } from '../../src/numerics/neighbours.js';
import { createRandom } from '../../src/numerics/random.js';

const inline = { runner: inlineRunner };

test('the repulsion is close to the sum over all pairs', () => {
  const sizes = fc.record({
    count: fc.integer({ min: 2, max: 300 }),
    spread: fc.constantFrom(0.01, 3, 40),
    seed: fc.nat(),
  });
  fc.assert(
    fc.property(sizes, ({ count, spread, seed }) => {
      const random = createRandom(seed);
      const places = Float64Array.from({ length: 2 * count }, () => spread * random.normal());
      const [exact, forces] = [new Float64Array(2 * count), new Float64Array(2 * count)];
      let total = 0;
      for (let i = 0; i < count; i++)
        for (let j = 0; j < count; j++) {
          const offset = [0, 1].map((axis) => places[2 * i + axis] - places[2 * j + axis]);
          const q = i === j ? 0 : 1 / (1 + offset[0] ** 2 + offset[1] ** 2);
          total += q;
          offset.forEach((part, axis) => (exact[2 * i + axis] += q * q * part));
        }
      expect(Math.abs(new Repulsion(count).compute(places, forces) / total - 1)).toBeLessThan(0.04);
      expect(distance(forces, exact) / Math.hypot(...exact)).toBeLessThan(0.2);
    }),
    { numRuns: 20 },
  );
});

test('twelve clusters that two axes cannot show lie apart on the map, and the seed settles it', async () => {
  const random = createRandom(2);
  const points = fromRows(
    Array.from({ length: 120 }, (_, i) =>
      Array.from({ length: 12 }, (_, axis) => Number(axis === i % 12) + 0.08 * random.normal()),
    ),
  );
  const map = await neighbourMap(points, 0, inline);
  const { indices } = await nearestNeighbours(map, 3, inline);
  expect([...indices].filter((other, at) => other % 12 !== Math.floor(at / 3) % 12)).toEqual([]);
  expect(await neighbourMap(points, 0, inline)).toEqual(map);
  expect(await neighbourMap(points, 1, inline)).not.toEqual(map);
});

test('copies of one point do not break it', async () => {
  const map = await neighbourMap(fromRows(Array.from({ length: 30 }, (_, i) => [Number(i > 24), 0])), 0, inline);
  expect(map.data.every(Number.isFinite)).toBe(true);
});
