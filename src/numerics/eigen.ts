import { selectRows, type Matrix } from './matrix.js';
import { address, kernels, scratch, scratchCopy, withScratch } from './workspace.js';

export interface Eigen {
  /** Largest first. */
  readonly values: Float64Array;
  /** One in each row, of length 1. */
  readonly vectors: Matrix;
}

export function symmetricEigen(a: Matrix): Eigen {
  const size = a.rows;
  return withScratch(() => {
    const values = scratch(1, size);
    const vectors = scratch(size, size);
    kernels.eigen(size, address(scratchCopy(a)), address(values), address(vectors), address(scratch(2, size)));
    const order: number[] = [];
    for (let i = 0; i < size; i++) order.push(i);
    order.sort((i, j) => values.data[j] - values.data[i]);
    return { values: new Float64Array(order.map((i) => values.data[i])), vectors: selectRows(vectors, order) };
  });
}
