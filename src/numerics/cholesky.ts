import { zeros, type Matrix } from './matrix.js';
import { address, keep, kernels, scratchCopy, withScratch } from './workspace.js';

/** The lower triangular L with L·Lᵀ = a. Throws a RangeError unless `a` is positive definite. */
export function cholesky(a: Matrix): Matrix {
  const size = a.rows;
  return withScratch(() => {
    const upper = scratchCopy(a);
    if (Number.isNaN(kernels.eliminate(size, size, address(upper))))
      throw new RangeError('The matrix is not positive definite.');
    const factor = zeros(size, size);
    for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) factor.data[i * size + j] = upper.data[j * size + i];
    return factor;
  });
}

/** The x with a·x = b, given `cholesky(a)`. Each column of `b` is one right-hand side. */
export function choleskySolve(factor: Matrix, b: Matrix): Matrix {
  const size = factor.rows;
  if (b.rows !== size) throw new RangeError(`The matrices do not fit together: ${size} against ${b.rows}.`);
  return withScratch(() => {
    const lower = address(factor);
    const solution = scratchCopy(b);
    kernels.substitute(size, b.columns, lower, 8 * size, 8, address(solution), 1);
    kernels.substitute(size, b.columns, lower, 8, 8 * size, address(solution), 0);
    return keep(solution);
  });
}
