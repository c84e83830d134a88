// The small dense problems of the statistics, solved by ml-matrix. Products over all the calls stay with the kernels.
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix as Dense } from 'ml-matrix';
import type { Eigen } from '../numerics/eigen.js';
import { fromRows, type Matrix } from '../numerics/matrix.js';

const dense = ({ rows, columns, data }: Matrix): Dense => Dense.from1DArray(rows, columns, data);

/** Rounding can leave a product of matrices not quite symmetric, which ml-matrix refuses. */
function symmetric(matrix: Matrix): Dense {
  const copy = dense(matrix);
  return copy.add(copy.transpose()).div(2);
}

/** The x with a·x = b, for a positive definite `a`. Each column of `b` is one right-hand side. */
export const solve = (a: Matrix, b: Matrix): Matrix =>
  fromRows(new CholeskyDecomposition(symmetric(a)).solve(dense(b)).to2DArray());

export function eigenOf(matrix: Matrix): Eigen {
  if (matrix.rows === 0) return { values: new Float64Array(0), vectors: matrix };
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric(matrix), {
    assumeSymmetric: true,
  });
  return {
    values: Float64Array.from(realEigenvalues).reverse(),
    vectors: fromRows(eigenvectorMatrix.transpose().to2DArray().reverse()),
  };
}
