import fc from 'fast-check';
import { test } from 'vitest';
import { kernels } from '../../src/numerics/workspace.js';
import { expectClose, fenced, randomFloats } from '../support/floats.js';

/** Each cell above the level takes the lowest number among its neighbours', until none changes. */
function patchNumbers(levels, bins, level) {
  const numbers = Array.from(levels, (value, cell) => (value > level ? cell : Infinity));
  for (let round = 0; round < levels.length; round++)
    numbers.forEach((own, cell) => {
      const beside = [
        cell % bins > 0 ? cell - 1 : -1,
        cell % bins < bins - 1 ? cell + 1 : -1,
        cell - bins,
        cell + bins,
      ];
      if (own < Infinity) numbers[cell] = Math.min(own, ...beside.map((other) => numbers[other] ?? Infinity));
    });
  return numbers;
}

test('only the cells of strong patches get a share', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 9 }), fc.nat(), (frames, bins, seed) => {
      const levels = randomFloats(frames * bins, seed).map((value) => 3 * Math.abs(value));
      const numbers = patchNumbers(levels, bins, 2);
      const excess = (patch) =>
        levels.reduce((total, value, cell) => total + (numbers[cell] === patch ? value - 1 : 0), 0);
      const wanted = levels.map((value, cell) => (value > 2 && excess(numbers[cell]) >= 9 ? 1 - 1 / value : 0));
      const zeros = new Float32Array(levels.length);
      fenced([levels, zeros, zeros], seed % 4, (arrays) => {
        kernels.sharesOfPatches(levels.length, bins, 2, 9, ...arrays.map(({ byteOffset }) => byteOffset));
        expectClose(arrays[2], wanted);
      });
    }),
  );
});
