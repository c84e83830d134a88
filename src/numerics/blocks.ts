// Operations on small matrices for inner loops. Results are scratch, so call these within `withScratch`.
import type { Matrix } from './matrix.js';
import { address, kernels, scratch, writableAddress, type Scratch } from './workspace.js';

// prettier-ignore
function product(a: Matrix, aRow: number, aStep: number, b: Matrix, into: Scratch<Matrix>, scale: number, keep: number): Scratch<Matrix> {
  const width = 8 * b.columns;
  kernels.product(into.rows, b.columns, b.rows, address(a), 8 * aRow, 8 * aStep, address(b), width, writableAddress(into), width, scale, keep);
  return into;
}

export function times(a: Matrix, b: Matrix): Scratch<Matrix> {
  return product(a, a.columns, 1, b, scratch(a.rows, b.columns), 1, 0);
}

/** aᵀ·b */
export function transposeTimes(a: Matrix, b: Matrix): Scratch<Matrix> {
  return product(a, 1, a.columns, b, scratch(a.columns, b.columns), 1, 0);
}

/** target += scale·a·b, for a target in scratch. */
export function addProduct(target: Scratch<Matrix>, scale: number, a: Matrix, b: Matrix): Scratch<Matrix> {
  return product(a, a.columns, 1, b, target, scale, 1);
}

/** aᵀ·a */
export function gram(a: Matrix): Scratch<Matrix> {
  const result = scratch(a.columns, a.columns);
  kernels.gram(a.columns, a.rows, address(a), 8 * a.columns, address(result), 8 * a.columns, 0);
  return result;
}

export function transposed(a: Matrix): Scratch<Matrix> {
  const result = scratch(a.columns, a.rows);
  kernels.transpose(a.rows, a.columns, address(a), 8 * a.columns, address(result), 8 * a.rows);
  return result;
}

/** Copies `block` into a `target` in scratch, from column `first` on. */
export function setColumns(target: Scratch<Matrix>, first: number, block: Matrix): void {
  kernels.copy(
    block.rows,
    block.columns,
    address(block),
    8 * block.columns,
    writableAddress(target) + 8 * first,
    8 * target.columns,
  );
}

export function getColumns(source: Matrix, first: number, count: number): Scratch<Matrix> {
  const block = scratch(source.rows, count);
  kernels.copy(source.rows, count, address(source) + 8 * first, 8 * source.columns, address(block), 8 * count);
  return block;
}

/** A view, not a copy. */
export function getRows<Kind extends Matrix>(matrix: Kind, first: number, count: number): Kind {
  const { columns, data } = matrix;
  return { rows: count, columns, data: data.subarray(first * columns, (first + count) * columns) } as Kind;
}

/** The chosen rows of `points`, each less `origin`. */
export function offsetsFrom(origin: Float64Array, points: Matrix, indices: ArrayLike<number>): Scratch<Matrix> {
  const { columns, data } = points;
  const offsets = scratch(indices.length, columns);
  const target = offsets.data;
  for (let i = 0, at = 0; i < indices.length; i++)
    for (let axis = 0, from = indices[i] * columns; axis < columns; axis++)
      target[at++] = data[from + axis] - origin[axis];
  return offsets;
}

/** The squared length of each row. */
export function squaredLengths(a: Matrix): Float64Array {
  const result = scratch(1, a.rows);
  kernels.squaredLengths(a.rows, a.columns, address(a), address(result));
  return result.data;
}

/** Multiplies each row of a matrix in scratch by its own factor. */
export function scaleRows(a: Scratch<Matrix>, factors: Float64Array): Scratch<Matrix> {
  kernels.scaleRows(a.rows, a.columns, writableAddress(a), address({ rows: 1, columns: a.rows, data: factors }));
  return a;
}
