// The single-precision kernels against plain loops, at lengths and offsets that do not fill a vector.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rescaled } from '../../src/audio/cells.js';
import { amplify, peak } from '../../src/audio/level.js';
import {
  addScaled,
  clampAll,
  copyFloats,
  distance,
  dot,
  dotFloats,
  multiplied,
  pairwise,
  spareFloats,
  squaredGap,
  sumFloats,
} from '../../src/numerics/floats.js';
import { clamp, sum } from '../../src/numerics/summary.js';
import { kernels, withScratch } from '../../src/numerics/workspace.js';
import { expectClose, fenced, randomFloats } from '../support/floats.js';

const pairs = fc.tuple(fc.nat(70), fc.nat(3), fc.nat()).map(([length, offset, seed]) => ({
  a: randomFloats(length, seed),
  b: randomFloats(length, seed + 1),
  offset,
}));

test('sums and peaks take in every value, and none beside them', () => {
  fc.assert(
    fc.property(pairs, ({ a, b, offset }) =>
      fenced([a, b], offset, ([x, y]) => {
        const gap = a.map((value, i) => value - b[i]);
        expectClose([dotFloats(x, y), squaredGap(x, y)], [dot(a, b), dot(gap, gap)]);
        expect(peak(x)).toBe(Math.max(0, ...a.map(Math.abs)));
      }),
    ),
  );
  expect(peak(Float32Array.of(1, NaN, -2))).toBeNaN();
});

test('sums for many pairs of long arrays are those of each pair', () => {
  const [rows, columns] = [
    [1, 2],
    [3, 4, 5],
  ].map((seeds) => seeds.map((seed) => randomFloats(4999, seed)));
  pairwise('dotFloats', rows, columns).forEach((sums, i) =>
    expectClose(
      sums,
      columns.map((column) => dot(rows[i], column)),
    ),
  );
  pairwise('squaredGap', rows, columns).forEach((sums, i) =>
    expectClose(
      sums,
      columns.map((column) => distance(rows[i], column) ** 2),
    ),
  );
});

test('results are the same in scratch memory and outside it, and change nothing beside them', () => {
  const check = (a, b, [x, y]) => {
    expectClose(
      multiplied(x, y, x),
      a.map((value, i) => value * b[i]),
    );
    copyFloats(y, x);
    addScaled(x, y, 2);
    expectClose(
      amplify(x, -0.5),
      b.map((value) => -1.5 * value),
    );
    addScaled(x, multiplied(y, y), 2, true);
    expectClose(
      x,
      b.map((value) => 2 * Math.abs(value) - 1.5 * value),
    );
  };
  fc.assert(
    fc.property(pairs, ({ a, b, offset }) => {
      fenced([a, b], offset, (copies) => check(a, b, copies));
      check(a, b, [a.slice(), b.slice()]);
    }),
  );
});

test('scratch memory is taken back even after a failure, and is refused where it never would be', () => {
  const next = () => withScratch(() => spareFloats(1).byteOffset);
  const before = next();
  expect(() => withScratch(() => copyFloats(spareFloats(9), spareFloats(8)))).toThrow(/9 values do not fit in 8/);
  expect(next()).toBe(before);
  expect(() => spareFloats(1)).toThrow(/outside withScratch/);
  expect(() => withScratch(() => spareFloats(2 ** 29))).toThrow(/more than the 2 GB of working memory/);
  expect(next()).toBe(before);
});

test('an array in scratch memory outlasts the growth of that memory', () => {
  withScratch(() => {
    const early = spareFloats(3).fill(2);
    const late = spareFloats(20_000_000).subarray(-3).fill(5);
    expect([...multiplied(early, late, early)]).toEqual([10, 10, 10]);
  });
});

test('capping lowers each value to its limit, and touches none beside them', () => {
  fc.assert(
    fc.property(pairs, ({ a, b, offset }) =>
      fenced([a, b], offset, ([values, limits]) => {
        kernels.capFloats(values.length, 5, limits.byteOffset, values.byteOffset);
        expectClose(
          values,
          a.map((value, i) => Math.min(value, 5 * b[i])),
        );
      }),
    ),
  );
});

test('counts, limits and totals agree with plain loops', () => {
  fc.assert(
    fc.property(pairs, fc.constantFrom(1, -1), ({ a, b, offset }, sign) =>
      fenced([a, b], offset, ([x, y]) => {
        const [signed, at] = [Array.from(a, (value) => sign * value), x.byteOffset];
        for (const least of [-0.5, 0, signed[0] ?? 1])
          expect(kernels.countFrom(a.length, sign, least, at)).toBe(signed.filter((value) => value >= least).length);
        expect(kernels.highestUnder(a.length, sign, 1, at)).toBe(Math.max(0, ...signed.filter((value) => value < 1)));
        const above = kernels.sumWhereAbove(a.length, at, at, y.byteOffset);
        expectClose([sumFloats(x), above], [sum(a), sum(a.filter((value, i) => value > b[i]))]);
        expectClose(
          clampAll(x, -0.5, 0.25),
          a.map((value) => clamp(value, -0.5, 0.25)),
        );
      }),
    ),
  );
});

test('each bin has its own scale and offset', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), fc.nat(5), fc.nat(), (bins, frames, seed) => {
      const [cells, scales, offsets] = [frames * bins, bins, bins].map((length, i) => randomFloats(length, seed + i));
      const wanted = cells.map((value, cell) => value * scales[cell % bins] + offsets[cell % bins]);
      fenced([cells], seed % 4, ([own]) => expectClose(rescaled(own, { scales, offsets }, own), wanted));
    }),
  );
});
