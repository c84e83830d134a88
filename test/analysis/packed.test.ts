import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countOf, joinPacks, pack, rangeAround, unpack } from '../../src/analysis/synthesis/packed.js';
import { inBatches } from '../../src/core/tasks.js';

const numbers = fc.array(fc.double(), { maxLength: 4 });
const blend = fc.record(
  { calls: numbers, weights: numbers, point: numbers, correction: numbers, scores: numbers, warpWeights: numbers },
  { requiredKeys: ['calls', 'weights'] },
);
const call = fc.record({
  ...{ id: fc.string({ unit: 'grapheme', maxLength: 5 }).map((name) => `synthetic-${name}`), blend },
  ...{ around: fc.nat(5), nearest: fc.nat(), nearestDistance: fc.double(), uncertainty: fc.double() },
  ...{ scores: numbers, diffusion: numbers },
});

test('synthetic calls come out of their packs as they went in, and are found by their real call', () => {
  fc.assert(
    fc.property(fc.array(call), fc.integer({ min: 1, max: 5 }), (calls, size) => {
      calls.sort((a, b) => a.around - b.around);
      const packed = joinPacks(inBatches(calls, size).map(pack));
      expect([countOf(packed), unpack(packed)]).toEqual([calls.length, calls]);
      for (let real = -1; real <= 6; real++)
        expect(unpack(packed, rangeAround(packed, real))).toEqual(calls.filter(({ around }) => around === real));
    }),
  );
});
