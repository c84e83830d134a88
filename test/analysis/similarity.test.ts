import fc from 'fast-check';
import { expect, test } from 'vitest';
import { beginAnalysis } from '../../src/analysis/analyse.js';
import { principalCoordinates } from '../../src/analysis/similarity/coordinates.js';
import { checkMatrixSize, correlationDistances, warpedLines } from '../../src/analysis/similarity/matrix.js';
import { POINTS, REACH, semitonesOf } from '../../src/analysis/similarity/warping.js';
import { typeNames } from '../../src/analysis/types/names.js';
import { squaredDistances } from '../../src/numerics/dense.js';
import { addressOf } from '../../src/numerics/floats.js';
import { fromRows } from '../../src/numerics/matrix.js';
import { createRandom } from '../../src/numerics/random.js';
import { kernels, withScratch } from '../../src/numerics/workspace.js';
import { collectionOf, inline, voiceAt } from '../support/calls.js';

/** Sakoe and Chiba's symmetric recursion, as it is printed. */
function warped(a, b) {
  const known = new Map();
  const cost = (i, j) => {
    if (i < 0 || j < 0 || Math.abs(i - j) > REACH) return Infinity;
    const gap = Math.abs(a[i] - b[j]);
    if (!known.has(i * POINTS + j))
      known.set(
        i * POINTS + j,
        i + j === 0 ? gap : Math.min(cost(i - 1, j) + gap, cost(i, j - 1) + gap, cost(i - 1, j - 1) + 2 * gap),
      );
    return known.get(i * POINTS + j);
  };
  return cost(POINTS - 1, POINTS - 1) / (2 * POINTS);
}

test('warping agrees with the plain recursion, in every place of a matrix', async () => {
  const random = createRandom(0);
  const lines = Array.from({ length: 35 }, () => {
    let pitch = 20;
    return new Float32Array(POINTS).map(() => (pitch += random.normal()));
  });
  const { data } = await warpedLines(lines, inline);
  lines.forEach((a, i) =>
    lines.slice(0, i + 1).forEach((b, j) => {
      expect(data[35 * i + j]).toBeCloseTo(warped(a, b), 4);
      expect(data[35 * j + i]).toBe(data[35 * i + j]);
    }),
  );
});

test('contours are compared in semitones, whatever their length, timing and gaps', async () => {
  const step = (length, at, ratio = 1) => Array.from({ length }, (_, i) => ratio * (i < at * length ? 2000 : 4000));
  const lines = [
    step(300, 0.5),
    step(120, 0.55),
    step(300, 0.5, 2 ** (1 / 12)),
    [NaN, ...step(300, 0.5).fill(NaN, 20, 90)],
  ];
  const { data } = await warpedLines(
    lines.map((hz) => semitonesOf({ filledHz: Float32Array.from(hz) }, 1000)),
    inline,
  );
  expect(data[1]).toBeLessThan(0.05);
  expect(data[2]).toBeCloseTo(1, 1);
  expect(data[3]).toBeCloseTo(0, 5);
});

test('the best overlap is the largest of the sums at each lag', () => {
  const sizes = [fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 6 }), fc.nat(5), fc.nat()];
  fc.assert(
    fc.property(...sizes, (fours, frames, more, seed) => {
      const [bins, random, overhang] = [4 * fours, createRandom(seed), frames >> 1];
      const [short, long] = [frames, frames + more].map((length) =>
        new Float32Array(length * bins).map(random.uniform),
      );
      const sums = Array.from({ length: more + 2 * overhang + 1 }, (_, i) =>
        short.reduce((total, cell, at) => total + cell * (long[at + (i - overhang) * bins] ?? 0), 0),
      );
      const best = withScratch(() =>
        kernels.bestOverlap(bins, frames, frames + more, overhang, addressOf(short), addressOf(long)),
      );
      expect(best).toBeCloseTo(Math.max(...sums), 4);
    }),
  );
});

test.each([30, 450])('principal coordinates give back the distances of %i points', (count) => {
  const random = createRandom(count);
  const points = fromRows(Array.from({ length: count }, () => [3, 1, 0.2].map((scale) => scale * random.normal())));
  const squares = squaredDistances(points, points);
  const found = principalCoordinates({ ...squares, data: squares.data.map(Math.sqrt) });
  const again = squaredDistances(found.points, found.points).data;
  expect(found.points.columns).toBe(3);
  expect(found.fidelity).toBeCloseTo(1, 9);
  expect(squares.data.every((square, at) => Math.abs(square - again[at]) < 1e-6)).toBe(true);
});

test('they say when no points can have the distances', () => {
  // Three leaves, each 1 from a hub and 2 from each other. R's cmdscale puts them 2 apart and 2/√3 from the hub.
  const { points } = principalCoordinates(
    fromRows([
      [0, 1, 1, 1],
      [1, 0, 2, 2],
      [1, 2, 0, 2],
      [1, 2, 2, 0],
    ]),
  );
  const { data } = squaredDistances(points, points);
  expect([data[1], data[6]]).toEqual([expect.closeTo(4 / 3, 9), expect.closeTo(4, 9)]);
});

const twoKinds = () => collectionOf(Array.from({ length: 16 }, (_, i) => voiceAt((i % 2) + 0.002 * i)));

test.each(['contour', 'cross-correlation'])('by %s, two kinds of call are two types', async (distance) => {
  const { overview } = await beginAnalysis((await twoKinds()).collection, { distance }, inline);
  const names = typeNames(overview);
  expect(overview.similarity).toMatchObject({ distance, unpitched: 0, fidelity: expect.closeTo(1, 2) });
  expect(overview.features.columns).toBe(overview.similarity.points.columns);
  expect(new Set(overview.calls.map(({ call }, i) => `${parseInt(call.recording) % 2} ${names[i]}`)).size).toBe(2);
  expect(new Set(names).size).toBe(2);
});

test('cross-correlation finds a call again under other marks and at another loudness', async () => {
  const voices = [0, 0, 0.3, 0.6, 1].map((position, i) => ({
    ...voiceAt(position),
    seed: 0,
    loudness: i === 1 ? 0.05 : 0.2,
  }));
  const { collection } = await collectionOf(voices);
  const calls = collection.calls.map((call, i) =>
    i === 1 ? { ...call, startSeconds: call.startSeconds - 0.03 } : call,
  );
  const { overview } = await beginAnalysis({ ...collection, calls }, {}, inline);
  const { data } = await correlationDistances(overview.calls, overview.grid, inline);
  expect(overview.similarity).toBeUndefined();
  expect(data[1]).toBeLessThan(0.25);
  expect(data[4]).toBeGreaterThan(1);
});

test('too many calls are refused with the limit', () => {
  expect(() => checkMatrixSize(4000, 'contour')).not.toThrow();
  expect(() => checkMatrixSize(4001, 'contour')).toThrow('at most 4,000 calls, and there are 4,001');
});
