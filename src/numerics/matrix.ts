/** Dense and row-major. A set of points has one point in each row. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

export function zeros(rows: number, columns: number): Matrix {
  return { rows, columns, data: new Float64Array(rows * columns) };
}

/** Zeros in memory that worker threads read and write without a copy. */
export function sharedZeros(rows: number, columns: number): Matrix {
  return { rows, columns, data: new Float64Array(new SharedArrayBuffer(8 * rows * columns)) };
}

export function fromRows(rows: readonly ArrayLike<number>[]): Matrix {
  const matrix = zeros(rows.length, rows[0]?.length ?? 0);
  rows.forEach((values, index) => matrix.data.set(values, index * matrix.columns));
  return matrix;
}

/** A view, not a copy. */
export function row(matrix: Matrix, index: number): Float64Array {
  return matrix.data.subarray(index * matrix.columns, (index + 1) * matrix.columns);
}

export function selectRows(matrix: Matrix, indices: ArrayLike<number>): Matrix {
  const selected = zeros(indices.length, matrix.columns);
  for (let i = 0; i < indices.length; i++) selected.data.set(row(matrix, indices[i]), i * matrix.columns);
  return selected;
}
