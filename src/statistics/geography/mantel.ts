// Whether places that lie further apart sound more different (Mantel, 1967).
import type { Matrix } from '../../numerics/matrix.js';
import type { Random } from '../../numerics/random.js';
import { squaresOf } from '../algebra.js';
import { allTogether, eachAlone } from '../grouping.js';
import { permutationTests } from '../permute.js';
import type { Mantel } from './types.js';

/** The distances between different places, less their mean, with norm 1. */
function standardised({ rows, data }: Matrix): Float64Array {
  const middle = data.reduce((total, value) => total + value, 0) / (rows * (rows - 1));
  const offsets = data.map((value, at) => (at % (rows + 1) === 0 ? 0 : value - middle));
  const norm = Math.sqrt(squaresOf({ rows, columns: rows, data: offsets }));
  return offsets.map((value) => value / norm);
}

/** Both are square, with a row for each place. */
export function mantelTest(geographic: Matrix, acoustic: Matrix, random: Random): Mantel {
  const [first, second] = [geographic, acoustic].map(standardised);
  const { rows } = geographic;
  // One more than the correlation, since a statistic may not be negative.
  const statistic = (order: Uint32Array): number => {
    let total = 0;
    for (let a = 1; a < rows; a++)
      for (let b = 0, own = a * rows, other = order[a] * rows; b < a; b++)
        total += first[own + b] * second[other + order[b]];
    return 1 + 2 * total;
  };
  const [{ value, p, permutations, exact }] = permutationTests([statistic], eachAlone(rows), allTogether(rows), random);
  return { r: value - 1, p, permutations, exact };
}
