import { zeros } from '../../src/numerics/matrix.js';
import { createRandom } from '../../src/numerics/random.js';

/** Standard normal entries. */
export function randomMatrix(rows, columns, seed = 0) {
  const random = createRandom(seed);
  const matrix = zeros(rows, columns);
  matrix.data.forEach((_, i) => (matrix.data[i] = random.normal()));
  return matrix;
}

/** NaN if the lengths differ or either holds a NaN, so that no comparison with it passes. */
export function largestDifference(a, b) {
  let largest = a.length === b.length ? 0 : NaN;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i] - b[i]));
  return largest;
}
