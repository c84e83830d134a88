import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unwrap, wrap } from '../../workers/parcel.js';

async function sent(value) {
  const parcel = await wrap(value);
  return unwrap(structuredClone(parcel, { transfer: [parcel.port] }));
}

test('any plain data arrives as a clone of it would, and is left as it was', () => {
  const item = fc.record({ x: fc.jsonValue({ maxDepth: 1 }), samples: fc.float32Array({ maxLength: 3 }) });
  const list = fc.tuple(item, fc.nat(600)).map(([one, length]) => Array.from({ length }, (_, i) => ({ ...one, i })));
  return fc.assert(
    fc.asyncProperty(
      fc.record({ list, models: fc.array(fc.record({ list })), rest: fc.jsonValue() }),
      async (value) => {
        const clone = structuredClone(value);
        expect(await sent(value)).toEqual(clone);
        expect(value).toEqual(clone);
      },
    ),
    { numRuns: 15 },
  );
});

test('long lists travel apart, even within many models, and what was one object stays one', async () => {
  const calls = Array.from({ length: 300 }, (_, id) => ({ id }));
  const overview = { calls, covariates: JSON.parse('{"__proto__": "a column"}'), kinds: new Map([[1, 2]]) };
  const models = Array.from({ length: 40 }, () => ({ calls: calls.slice(0, 50), pca: overview }));
  const parcel = await wrap({ overview, models });
  expect([parcel.items, parcel.value.models.length, parcel.value.overview.calls]).toEqual([300 + 40 * 50, 40, []]);
  parcel.port.close();
  const arrived = await sent({ overview, models });
  expect(arrived.models[7].pca).toBe(arrived.overview);
  expect(Object.entries(arrived.overview.covariates)).toEqual([['__proto__', 'a column']]);
  expect(arrived.overview.kinds.get(1)).toBe(2);
});
