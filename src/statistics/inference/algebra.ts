// The small dense problems of the statistics.
import { EigenvalueDecomposition, Matrix as Dense } from 'ml-matrix';
import { cholesky, choleskySolve } from '../../numerics/cholesky.js';
import { multiply, multiplyTransposed, transpose } from '../../numerics/dense.js';
import type { Eigen } from '../../numerics/eigen.js';
import { dot } from '../../numerics/floats.js';
import { fromRows, row, selectRows, zeros, type Matrix } from '../../numerics/matrix.js';
import { sum } from '../../numerics/summary.js';

const dense = ({ rows, columns, data }: Matrix): Dense => Dense.from1DArray(rows, columns, data);

/** Rounding can leave a product of matrices not quite symmetric, which ml-matrix refuses. */
function symmetric(matrix: Matrix): Dense {
  const copy = dense(matrix);
  return copy.add(copy.transpose()).div(2);
}

/** The x with a·x = b, for a positive definite `a`. Each column of `b` is one right-hand side. */
export const solve = (a: Matrix, b: Matrix): Matrix => choleskySolve(cholesky(a), b);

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

/** Columns of matrices with as many rows, side by side. */
export function sideBySide(rows: number, ...parts: readonly Matrix[]): Matrix {
  const joined = zeros(rows, sum(parts.map(({ columns }) => columns)));
  for (let item = 0, at = 0; item < rows; item++)
    for (const part of parts) {
      joined.data.set(row(part, item), at);
      at += part.columns;
    }
  return joined;
}

export const minus = (a: Matrix, b: Matrix): Matrix => ({ ...a, data: a.data.map((value, at) => value - b.data[at]) });

export const rowsScaled = (matrix: Matrix, factors: ArrayLike<number>): Matrix => ({
  ...matrix,
  data: matrix.data.map((value, at) => value * factors[Math.floor(at / matrix.columns)]),
});

export const squaresOf = ({ data }: Matrix): number => dot(data, data);

export const gramOf = (matrix: Matrix): Matrix => multiply(transpose(matrix), matrix);

/** What is left of each column of `values` after its regression on the orthonormal rows of `basis`. */
export const residualsFrom = (basis: Matrix, values: Matrix): Matrix =>
  minus(values, multiply(transpose(basis), multiply(basis, values)));

/** The eigenvectors with an eigenvalue above `least`, each divided by the root of it. */
export function whitening(gram: Matrix, least: number): Matrix {
  const { values, vectors } = eigenOf(gram);
  const kept = [...values.keys()].filter((index) => values[index] > least);
  return rowsScaled(
    selectRows(vectors, kept),
    kept.map((index) => 1 / Math.sqrt(values[index])),
  );
}

/** Orthonormal rows that span the columns. Their values must be about 1 in size, so that rounding can be told from them. */
export const basisOf = (columns: Matrix): Matrix =>
  multiplyTransposed(whitening(gramOf(columns), 1e-10 * columns.rows), columns);
