import { Matrix, SVD } from 'ml-matrix';
import { expect, test } from 'vitest';
import { principalComponents } from '../../src/analysis/pca/components.js';
import { createRandom } from '../../src/numerics/random.js';
import { inline } from '../support/calls.js';

test.each([
  ['few rows, exactly', 12, 50, 1e-9],
  ['many rows, by iteration', 700, 50, 1e-4],
  ['rows that span several tiles and groups, by iteration', 403, 70, 1e-4],
])('scores agree with a singular value decomposition: %s', async (_, count, columns, tolerance) => {
  const random = createRandom(count);
  const items = Array.from({ length: count }, () =>
    Float32Array.from({ length: columns }, (_, j) => 3 + random.normal() * 0.8 ** j),
  );
  const { scores, explainedVariance } = await principalComponents(
    { items },
    { components: 5, keptAxes: 5 },
    inline,
    '',
  );
  const { leftSingularVectors, diagonal } = new SVD(new Matrix(items.map((row) => [...row])).center('column'), {
    autoTranspose: true,
  });
  const total = diagonal.reduce((sum, value) => sum + value ** 2, 0);
  for (let axis = 0; axis < 5; axis++) {
    expect(Math.abs(explainedVariance[axis] - diagonal[axis] ** 2 / total)).toBeLessThan(tolerance);
    for (let i = 0; i < count; i++) {
      const expected = Math.abs(leftSingularVectors.get(i, axis) * diagonal[axis]);
      expect(Math.abs(Math.abs(scores.data[i * 5 + axis]) - expected)).toBeLessThan(tolerance);
    }
  }
});
