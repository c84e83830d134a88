import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findingWriter, found, withoutFinding } from '../../src/collection/finding.js';
import { coincidingWith } from '../../src/detection/overlaps.js';

const FINDING = { call_level: 'note', score: '0.912', similarity: '0.800', song: 'song-a', set_aside: 'faint' };

test("a user's own columns survive whatever Pipit writes, and writes again", () =>
  fc.assert(
    fc.property(
      fc.record(
        {
          call_level: fc.constant('loud'),
          score: fc.constantFrom('2', '0.873'),
          similarity: fc.constant('high'),
          song: fc.constant('A'),
          set_aside: fc.constant('yes'),
          site: fc.string(),
        },
        { requiredKeys: [], noNullPrototype: true },
      ),
      fc.subarray(Object.keys(FINDING)),
      (covariates, removed) => {
        const first = { covariates: findingWriter([{ covariates }])({ covariates }, FINDING) };
        for (const [column, value] of Object.entries(FINDING)) expect(found(first, column)).toBe(value);
        expect(withoutFinding(first)).toEqual(covariates);
        const second = {
          covariates: findingWriter([first])(first, Object.fromEntries(removed.map((column) => [column, undefined]))),
        };
        expect(second.covariates).toMatchObject(covariates);
        for (const column of removed) expect(found(second, column)).toBeUndefined();
      },
    ),
  ));

test('the lookup of overlaps agrees with comparing every pair', () => {
  const span = fc
    .tuple(fc.constantFrom('a', 'b'), fc.nat(100), fc.integer({ min: 1, max: 30 }))
    .map(([recording, start, length]) => ({ recording, startSeconds: start, endSeconds: start + length }));
  fc.assert(
    fc.property(fc.array(span, { maxLength: 40 }), span, (items, one) => {
      const length = (item) => item.endSeconds - item.startSeconds;
      const shared = (item) =>
        Math.min(item.endSeconds, one.endSeconds) - Math.max(item.startSeconds, one.startSeconds);
      const expected = items.filter(
        (item) => item.recording === one.recording && shared(item) > Math.min(length(item), length(one)) / 2,
      );
      expect(new Set(coincidingWith(items)(one))).toEqual(new Set(expected));
    }),
  );
});
