import { distanceRow, product } from './products';
import { addScaled, decay, scale } from './vectors';

/**
 * Turns [A | B], of `size` rows, into [U | U⁻ᵀB], where UᵀU = A. Only A's upper triangle is read, and what is left
 * below the diagonal means nothing. Returns log det A, or NaN if A is not positive definite.
 */
export function eliminate(size: i32, columns: i32, a: usize): f64 {
  const stride = <usize>columns * 8;
  let logDeterminant: f64 = 0;
  for (let first = 0; first < size; first += 4) {
    const band = min(4, size - first),
      above = a + <usize>first * 8;
    product(
      band,
      columns - first,
      first,
      above,
      8,
      stride,
      above,
      stride,
      above + <usize>first * stride,
      stride,
      -1,
      true,
    );
    let roots: f64 = 1;
    for (let i = first; i < first + band; i++) {
      const diagonal = a + <usize>i * (stride + 8);
      for (let k = first; k < i; k++) {
        const earlier = a + <usize>k * stride + <usize>i * 8;
        addScaled(columns - i, diagonal, -load<f64>(earlier), earlier);
      }
      if (!(load<f64>(diagonal) > 0)) return NaN;
      const root = Math.sqrt(load<f64>(diagonal));
      scale(columns - i, diagonal, 1 / root);
      roots *= root;
    }
    logDeterminant += 2 * Math.log(roots);
  }
  return logDeterminant;
}

/** Solves T·X = B in place of B, for a triangular T whose element (i, k) is at `t + i·tRow + k·tStep`. */
export function substitute(size: i32, columns: i32, t: usize, tRow: usize, tStep: usize, b: usize, lower: bool): void {
  const stride = <usize>columns * 8;
  for (let done = 0; done < size; done++) {
    const i = <usize>(lower ? done : size - 1 - done),
      known: usize = lower ? 0 : i + 1;
    product(
      1,
      columns,
      done,
      t + i * tRow + known * tStep,
      0,
      tStep,
      b + known * stride,
      stride,
      b + i * stride,
      0,
      -1,
      true,
    );
    scale(columns, b + i * stride, 1 / load<f64>(t + i * (tRow + tStep)));
  }
}

/** The upper triangle of exp(−rate·r²) between the columns of `places`. */
export function correlations(count: i32, depth: i32, places: usize, rate: f64, c: usize, cRow: usize): void {
  for (let i = 0; i < count; i++) {
    const diagonal = c + <usize>i * (cRow + 8),
      place = places + <usize>i * 8;
    distanceRow(count - i, depth, place, <usize>count * 8, place, <usize>count * 8, diagonal);
    decay(count - i, diagonal, rate);
  }
}

/**
 * Pivoted Cholesky of the same matrix, which is never formed: fills rows of F until no diagonal element of what FᵀF
 * leaves out exceeds `tolerance`. Those elements are left in `rest`. Returns the number of rows.
 */
export function lowRankCorrelations(
  count: i32,
  depth: i32,
  places: usize,
  rate: f64,
  tolerance: f64,
  most: i32,
  f: usize,
  rest: usize,
): i32 {
  const stride = <usize>count * 8;
  for (let at: usize = 0; at < stride; at += 8) store<f64>(rest + at, 1);
  let pivot: usize = 0,
    largest: f64 = 1,
    rank = 0;
  for (; rank < most && largest > tolerance; rank++) {
    const next = f + <usize>rank * stride;
    distanceRow(count, depth, places + pivot, stride, places, stride, next);
    decay(count, next, rate);
    product(1, count, rank, f + pivot, 0, stride, f, stride, next, 0, -1, true);
    scale(count, next, 1 / Math.sqrt(largest));
    largest = 0;
    for (let at: usize = 0; at < stride; at += 8) {
      const value = load<f64>(next + at),
        left = load<f64>(rest + at) - value * value;
      store<f64>(rest + at, left);
      if (left > largest) {
        largest = left;
        pivot = at;
      }
    }
  }
  return rank;
}
