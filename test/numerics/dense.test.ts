import fc from 'fast-check';
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix as Reference, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { cholesky, choleskySolve } from '../../src/numerics/cholesky.js';
import { multiply, multiplyTransposed, squaredDistances, transpose } from '../../src/numerics/dense.js';
import { symmetricEigen } from '../../src/numerics/eigen.js';
import { fromRows, row, zeros } from '../../src/numerics/matrix.js';
import { largestDifference, randomMatrix } from '../support/matrices.js';

const reference = (a) => Reference.from1DArray(a.rows, a.columns, a.data);
const expectSame = (ours, theirs, tolerance = 1e-11) => {
  expect([ours.rows, ours.columns]).toEqual([theirs.rows, theirs.columns]);
  expect(largestDifference(ours.data, theirs.to1DArray())).toBeLessThan(tolerance);
};
const size = fc.integer({ min: 1, max: 19 });
const AWKWARD = [1, 2, 3, 4, 5, 7, 9, 17, 33, 67];

describe('products', () => {
  const check = (rows, depth, columns) => {
    const [a, b] = [randomMatrix(rows, depth, 1), randomMatrix(depth, columns, 2)];
    expectSame(transpose(b), reference(b).transpose());
    expectSame(multiply(a, b), reference(a).mmul(reference(b)));
    expectSame(multiplyTransposed(a, transpose(b)), reference(a).mmul(reference(b)));
  };

  it('match ml-matrix at small sizes', () => fc.assert(fc.property(size, size, size, check), { numRuns: 200 }));

  it('match ml-matrix across the edges of tiles', () => {
    check(259, 139, 7);
    check(5, 273, 267);
  });

  it('give zeros when there is nothing to sum, and refuse sizes that do not fit', () => {
    expect(multiply(zeros(2, 0), zeros(0, 3))).toEqual(zeros(2, 3));
    expect(() => multiply(zeros(2, 3), zeros(2, 3))).toThrow(/3 against 2/);
  });

  it('give squared distances that stay exact far from the origin', () =>
    fc.assert(
      fc.property(size, size, fc.integer({ min: 1, max: 70 }), (rows, depth, others) => {
        const [a, b] = [randomMatrix(rows, depth, 3), randomMatrix(others, depth, 4)];
        for (const { data } of [a, b]) data.forEach((value, i) => (data[i] = value + 1e8));
        const expected = new Reference(rows, others);
        expected.apply((i, j) =>
          expected.set(
            i,
            j,
            row(a, i).reduce((total, x, k) => total + (x - row(b, j)[k]) ** 2, 0),
          ),
        );
        expectSame(squaredDistances(a, b), expected);
      }),
    ));
});

describe('Cholesky', () => {
  it.each(AWKWARD)('factors and solves as ml-matrix does at size %i', (count) => {
    const root = randomMatrix(count, count + 5, count);
    const [a, b] = [multiplyTransposed(root, root), randomMatrix(count, (count % 11) + 1, 5)];
    expectSame(cholesky(a), new CholeskyDecomposition(reference(a)).lowerTriangularMatrix);
    expectSame(choleskySolve(cholesky(a), b), solve(reference(a), reference(b)), 1e-9);
  });

  it('refuses a matrix that is not positive definite', () => {
    expect(() =>
      cholesky(
        fromRows([
          [1, 2],
          [2, 1],
        ]),
      ),
    ).toThrow(/positive definite/);
  });
});

describe('symmetricEigen', () => {
  const check = (a, scale = 1) => {
    const { values, vectors } = symmetricEigen({ ...a, data: a.data.map((value) => value * scale) });
    const unscaled = Array.from(values, (value) => value / scale);
    const expected = new EigenvalueDecomposition(reference(a), { assumeSymmetric: true }).realEigenvalues;
    expect(
      largestDifference(
        unscaled,
        expected.sort((x, y) => y - x),
      ),
    ).toBeLessThan(1e-10);
    expectSame(multiplyTransposed(vectors, vectors), Reference.eye(a.rows));
    expectSame(multiply(vectors, a), Reference.diag(unscaled).mmul(reference(vectors)), 1e-10);
  };

  it.each(AWKWARD)('matches ml-matrix at size %i, at full and low rank and in any units', (count) => {
    for (const rank of [count, 2, 0]) {
      const root = randomMatrix(count, rank, count);
      for (const scale of [1, 1e-200, 1e200]) check(multiplyTransposed(root, root), scale);
    }
  });

  it('copes with repeated and negative eigenvalues', () =>
    fc.assert(
      fc.property(size, fc.nat(), (count, seed) => {
        const half = reference(randomMatrix(count, count, seed))
          .mul(0.4)
          .round();
        check(fromRows(half.clone().add(half.transpose()).to2DArray()));
      }),
    ));
});
