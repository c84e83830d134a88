// Products of matrices of any size. They pass through the kernels a tile at a time, which suits the caches and
// keeps the kernels' memory small.
import { zeros, type Matrix } from './matrix.js';
import { address, kernels, scratch, withScratch } from './workspace.js';

const TILE_ROWS = 256;
/** Not a power of two, or a column of a tile would fall in one cache set. */
const TILE_COLUMNS = 264;
const TILE_DEPTH = 136;

interface Span {
  readonly start: number;
  readonly count: number;
}

function spans(total: number, size: number): Span[] {
  return Array.from({ length: Math.ceil(total / size) }, (_, index) => ({
    start: index * size,
    count: Math.min(size, total - index * size),
  }));
}

function readTile(matrix: Matrix, rows: Span, columns: Span): Matrix {
  const tile = scratch(rows.count, columns.count);
  for (let i = 0; i < rows.count; i++) {
    const from = (rows.start + i) * matrix.columns + columns.start;
    tile.data.set(matrix.data.subarray(from, from + columns.count), i * columns.count);
  }
  return tile;
}

function readTransposedTile(matrix: Matrix, rows: Span, columns: Span): Matrix {
  const tile = scratch(rows.count, columns.count);
  const source = address(readTile(matrix, columns, rows));
  kernels.transpose(columns.count, rows.count, source, 8 * rows.count, address(tile), 8 * columns.count);
  return tile;
}

function writeTile(matrix: Matrix, rows: Span, columns: Span, tile: Matrix): void {
  for (let i = 0; i < rows.count; i++) {
    const values = tile.data.subarray(i * columns.count, (i + 1) * columns.count);
    matrix.data.set(values, (rows.start + i) * matrix.columns + columns.start);
  }
}

/** Builds a matrix from tiles, each made in scratch memory. */
function assemble(rowCount: number, columnCount: number, makeTile: (rows: Span, columns: Span) => Matrix): Matrix {
  const result = zeros(rowCount, columnCount);
  for (const rows of spans(rowCount, TILE_ROWS))
    for (const columns of spans(columnCount, TILE_COLUMNS))
      withScratch(() => writeTile(result, rows, columns, makeTile(rows, columns)));
  return result;
}

function tiledProduct(a: Matrix, columnCount: number, readRight: (depth: Span, columns: Span) => Matrix): Matrix {
  if (a.columns === 0) return zeros(a.rows, columnCount);
  return assemble(a.rows, columnCount, (rows, columns) => {
    const tile = scratch(rows.count, columns.count);
    const width = 8 * columns.count;
    for (const depth of spans(a.columns, TILE_DEPTH))
      withScratch(() => {
        const left = address(readTile(a, rows, depth));
        const right = address(readRight(depth, columns));
        // prettier-ignore
        kernels.product(rows.count, columns.count, depth.count, left, 8 * depth.count, 8, right, width, address(tile), width, 1, Number(depth.start > 0));
      });
    return tile;
  });
}

function checkSizes(left: number, right: number): void {
  if (left !== right) throw new RangeError(`The matrices do not fit together: ${left} against ${right}.`);
}

export function multiply(a: Matrix, b: Matrix): Matrix {
  checkSizes(a.columns, b.rows);
  return tiledProduct(a, b.columns, (depth, columns) => readTile(b, depth, columns));
}

/** a·bᵀ: the dot product of each row of `a` with each row of `b`. */
export function multiplyTransposed(a: Matrix, b: Matrix): Matrix {
  checkSizes(a.columns, b.columns);
  return tiledProduct(a, b.rows, (depth, columns) => readTransposedTile(b, depth, columns));
}

export function transpose(a: Matrix): Matrix {
  return assemble(a.columns, a.rows, (rows, columns) => readTransposedTile(a, rows, columns));
}

/** From each row of `a` to each row of `b`. Equal rows give exactly 0. */
export function squaredDistances(a: Matrix, b: Matrix): Matrix {
  checkSizes(a.columns, b.columns);
  const depth = { start: 0, count: a.columns };
  return assemble(a.rows, b.rows, (rows, columns) => {
    const tile = scratch(rows.count, columns.count);
    const left = address(readTile(a, rows, depth));
    const right = address(readTransposedTile(b, depth, columns));
    kernels.distances(rows.count, columns.count, a.columns, left, right, address(tile));
    return tile;
  });
}

/** The distance between every two rows. */
export function distancesAmong(points: Matrix): Matrix {
  const distances = squaredDistances(points, points);
  distances.data.forEach((square, at) => (distances.data[at] = Math.sqrt(square)));
  return distances;
}
