import { expect, test } from 'vitest';
import { shareArrays } from '../../src/project/shared-arrays.js';

test('every typed array keeps its values, and crosses to another thread without a copy', () => {
  const make = () => ({
    calls: [{ sound: Int16Array.of(1, 2, 3), weights: [0.5] }],
    model: { axes: [Float64Array.of(NaN, 4).subarray(1)] },
    none: null,
  });
  const shared = shareArrays(make());
  expect(shared).toEqual(make());
  const sent = structuredClone(shared);
  sent.calls[0].sound[2] = 9;
  sent.model.axes[0][0] = 7;
  expect([...shared.calls[0].sound, ...shared.model.axes[0]]).toEqual([1, 2, 9, 7]);
});
