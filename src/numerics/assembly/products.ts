// Matrices are row-major doubles, and every stride is in bytes. Tiles are four by four, which fills the sixteen
// vector registers. A tile at an edge reads up to seven doubles past a row's end, but never writes there.

/** Writes `keep · target + scale · values` to the first `count` of four places, with `keep` 0 or 1. */
function storeFour(target: usize, count: i32, low: v128, high: v128, scale: v128, keep: bool): void {
  low = f64x2.mul(low, scale);
  high = f64x2.mul(high, scale);
  if (keep) {
    low = f64x2.add(low, v128.load(target));
    high = f64x2.add(high, v128.load(target, 16));
  }
  if (count >= 2) v128.store(target, low);
  else store<f64>(target, f64x2.extract_lane(low, 0));
  if (count >= 4) v128.store(target, high, 16);
  else if (count == 3) store<f64>(target, f64x2.extract_lane(high, 0), 16);
}

/** One row of a product, eight columns at a time. */
function productRow(
  columns: i32,
  depth: i32,
  a: usize,
  aStep: usize,
  b: usize,
  bRow: usize,
  c: usize,
  scale: f64,
  keep: bool,
): void {
  const factor = f64x2.splat(scale);
  for (let j = 0; j < columns; j += 8) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    let left = a,
      right = b + <usize>j * 8;
    for (let k = depth; k > 0; k--) {
      const x = v128.load64_splat(left);
      s0 = f64x2.add(s0, f64x2.mul(x, v128.load(right)));
      s1 = f64x2.add(s1, f64x2.mul(x, v128.load(right, 16)));
      s2 = f64x2.add(s2, f64x2.mul(x, v128.load(right, 32)));
      s3 = f64x2.add(s3, f64x2.mul(x, v128.load(right, 48)));
      left += aStep;
      right += bRow;
    }
    inline.always(storeFour(c + <usize>j * 8, columns - j, s0, s1, factor, keep));
    if (columns - j > 4) inline.always(storeFour(c + <usize>j * 8 + 32, columns - j - 4, s2, s3, factor, keep));
  }
}

/** Four rows of a product. */
function productBand(
  columns: i32,
  depth: i32,
  a: usize,
  aRow: usize,
  aStep: usize,
  b: usize,
  bRow: usize,
  c: usize,
  cRow: usize,
  scale: f64,
  keep: bool,
): void {
  for (let j = 0; j < columns; j += 4) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0,
      s4 = s0,
      s5 = s0,
      s6 = s0,
      s7 = s0;
    let left = a,
      right = b + <usize>j * 8;
    for (let k = depth; k > 0; k--) {
      const low = v128.load(right),
        high = v128.load(right, 16);
      let x = v128.load64_splat(left);
      s0 = f64x2.add(s0, f64x2.mul(x, low));
      s1 = f64x2.add(s1, f64x2.mul(x, high));
      x = v128.load64_splat(left + aRow);
      s2 = f64x2.add(s2, f64x2.mul(x, low));
      s3 = f64x2.add(s3, f64x2.mul(x, high));
      x = v128.load64_splat(left + 2 * aRow);
      s4 = f64x2.add(s4, f64x2.mul(x, low));
      s5 = f64x2.add(s5, f64x2.mul(x, high));
      x = v128.load64_splat(left + 3 * aRow);
      s6 = f64x2.add(s6, f64x2.mul(x, low));
      s7 = f64x2.add(s7, f64x2.mul(x, high));
      left += aStep;
      right += bRow;
    }
    const target = c + <usize>j * 8,
      factor = f64x2.splat(scale);
    inline.always(storeFour(target, columns - j, s0, s1, factor, keep));
    inline.always(storeFour(target + cRow, columns - j, s2, s3, factor, keep));
    inline.always(storeFour(target + 2 * cRow, columns - j, s4, s5, factor, keep));
    inline.always(storeFour(target + 3 * cRow, columns - j, s6, s7, factor, keep));
  }
}

/** c = scale·a·b, added to c if `keep`. Element (i, k) of a is at `a + i·aRow + k·aStep`, so a may be transposed. */
export function product(
  rows: i32,
  columns: i32,
  depth: i32,
  a: usize,
  aRow: usize,
  aStep: usize,
  b: usize,
  bRow: usize,
  c: usize,
  cRow: usize,
  scale: f64,
  keep: bool,
): void {
  let i: usize = 0;
  for (; <i32>i + 4 <= rows; i += 4)
    productBand(columns, depth, a + i * aRow, aRow, aStep, b, bRow, c + i * cRow, cRow, scale, keep);
  for (; <i32>i < rows; i++) productRow(columns, depth, a + i * aRow, aStep, b, bRow, c + i * cRow, scale, keep);
}

/** c = aᵀ·a for a of `depth` rows, added to c if `keep`, at half the cost of a general product. */
export function gram(size: i32, depth: i32, a: usize, aRow: usize, c: usize, cRow: usize, keep: bool): void {
  for (let i = 0; i < size; i += 4) {
    const from = a + <usize>i * 8;
    product(min(4, size - i), size - i, depth, from, 8, aRow, from, aRow, c + <usize>i * (cRow + 8), cRow, 1, keep);
  }
  for (let i: usize = 1; <i32>i < size; i++)
    for (let j: usize = 0; j < i; j++) store<f64>(c + i * cRow + j * 8, load<f64>(c + j * cRow + i * 8));
}

/**
 * Squared distances from one point, whose coordinates are `aStep` apart, to each column of b.
 * Taking differences first keeps them exact for points that are close together and far from the origin.
 */
export function distanceRow(columns: i32, depth: i32, a: usize, aStep: usize, b: usize, bRow: usize, c: usize): void {
  const one = f64x2.splat(1);
  for (let j = 0; j < columns; j += 8) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    let left = a,
      right = b + <usize>j * 8;
    for (let k = depth; k > 0; k--) {
      const x = v128.load64_splat(left);
      const d0 = f64x2.sub(x, v128.load(right)),
        d1 = f64x2.sub(x, v128.load(right, 16));
      const d2 = f64x2.sub(x, v128.load(right, 32)),
        d3 = f64x2.sub(x, v128.load(right, 48));
      s0 = f64x2.add(s0, f64x2.mul(d0, d0));
      s1 = f64x2.add(s1, f64x2.mul(d1, d1));
      s2 = f64x2.add(s2, f64x2.mul(d2, d2));
      s3 = f64x2.add(s3, f64x2.mul(d3, d3));
      left += aStep;
      right += bRow;
    }
    inline.always(storeFour(c + <usize>j * 8, columns - j, s0, s1, one, false));
    if (columns - j > 4) inline.always(storeFour(c + <usize>j * 8 + 32, columns - j - 4, s2, s3, one, false));
  }
}

/** Squared distances from each row of a to each column of b. All three matrices are packed. */
export function distances(rows: i32, columns: i32, depth: i32, a: usize, b: usize, c: usize): void {
  const width = <usize>columns * 8;
  // A strip of b stays in the first-level cache while every row of a passes over it.
  for (let j = 0; j < columns; j += 32)
    for (let i: usize = 0; <i32>i < rows; i++)
      distanceRow(
        min(32, columns - j),
        depth,
        a + i * <usize>depth * 8,
        8,
        b + <usize>j * 8,
        width,
        c + i * width + <usize>j * 8,
      );
}

export function transpose(rows: i32, columns: i32, a: usize, aRow: usize, c: usize, cRow: usize): void {
  for (let first = 0; first < rows; first += 8) {
    const last = <usize>min(rows, first + 8);
    for (let j: usize = 0; <i32>j < columns; j++)
      for (let i = <usize>first; i < last; i++) store<f64>(c + j * cRow + i * 8, load<f64>(a + i * aRow + j * 8));
  }
}
