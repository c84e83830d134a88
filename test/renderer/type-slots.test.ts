import { expect, test } from 'vitest';
import { slotsFor } from '../../renderer/state/type-slots.js';

test('a rename, a merge or a split recolours no other type', () => {
  let slots = [];
  const after = (types) =>
    (slots = slotsFor(
      Object.entries(types).map(([name, firstCall]) => ({ name, firstCall })),
      slots,
    )).map((type) => type?.name);
  expect(after({ T1: 0, T2: 1, T3: 2 })).toEqual(['T1', 'T2', 'T3']);
  expect(after({ T2: 1, T3: 2, whistle: 0 })).toEqual(['whistle', 'T2', 'T3']);
  expect(after({ T3: 1, whistle: 0 })).toEqual(['whistle', undefined, 'T3']);
  expect(after({ T1: 7, T2: 9, T3: 1, whistle: 0 })).toEqual(['whistle', 'T1', 'T3', 'T2']);
});
