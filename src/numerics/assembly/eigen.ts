// Householder reduction and implicit QR with Wilkinson's shift (Golub and Van Loan, section 8.3), along rows throughout.
import { addScaled, dot, rotate, scale } from './vectors';

function get(vector: usize, index: i32): f64 {
  return load<f64>(vector + <usize>index * 8);
}

function put(vector: usize, index: i32, value: f64): void {
  store<f64>(vector + <usize>index * 8, value);
}

/** Leaves reflector k, scaled so that it acts as I − v·vᵀ, to the right of the diagonal in row k of a. */
function tridiagonalise(size: i32, a: usize, diagonal: usize, beside: usize, work: usize): void {
  const stride = <usize>size * 8;
  for (let k = 0; k < size; k++) {
    const count = size - k - 1,
      v = a + <usize>k * (stride + 8) + 8;
    put(diagonal, k, load<f64>(v - 8));
    const norm = Math.sqrt(dot(count, v, v));
    put(beside, k, 0);
    // The caller scales the largest element to 1, so this is far below rounding error.
    if (norm < 1e-100) continue;
    const head = load<f64>(v),
      image = head > 0 ? -norm : norm;
    put(beside, k, image);
    store<f64>(v, head - image);
    scale(count, v, 1 / Math.sqrt(norm * (norm + Math.abs(head))));
    memory.fill(work, 0, stride);
    for (let i = 0; i < count; i++) {
      const upper = v + stride + <usize>i * (stride + 8),
        offset = <usize>i * 8;
      put(work, i, get(work, i) + dot(count - i, upper, v + offset));
      addScaled(count - i - 1, work + offset + 8, get(v, i), upper + 8);
    }
    addScaled(count, work, -0.5 * dot(count, work, v), v);
    for (let i = 0; i < count; i++) {
      const upper = v + stride + <usize>i * (stride + 8),
        offset = <usize>i * 8;
      addScaled(count - i, upper, -get(v, i), work + offset);
      addScaled(count - i, upper, -get(work, i), v + offset);
    }
  }
}

function multiplyReflectors(size: i32, a: usize, vectors: usize): void {
  const stride = <usize>size * 8;
  memory.fill(vectors, 0, <usize>size * stride);
  for (let i = 0; i < size; i++) put(vectors + <usize>i * stride, i, 1);
  for (let k = size - 2; k >= 0; k--) {
    const count = size - k - 1,
      v = a + <usize>k * (stride + 8) + 8;
    for (let i = k + 1; i < size; i++) {
      const tail = vectors + <usize>i * stride + <usize>(k + 1) * 8;
      addScaled(count, tail, -dot(count, tail, v), v);
    }
  }
}

/** One shifted QR step on rows `first` to `last`, chasing the bulge down the diagonal. */
function sweep(size: i32, first: i32, last: i32, diagonal: usize, beside: usize, vectors: usize): void {
  const half = (get(diagonal, last - 1) - get(diagonal, last)) / 2,
    corner = get(beside, last - 1);
  const shift =
    get(diagonal, last) - (corner * corner) / (half + copysign(Math.sqrt(half * half + corner * corner), half));
  let x = get(diagonal, first) - shift,
    bulge = get(beside, first);
  for (let k = first; k < last; k++) {
    const length = Math.sqrt(x * x + bulge * bulge);
    const c = length > 0 ? x / length : 1,
      s = length > 0 ? -bulge / length : 0;
    if (k > first) put(beside, k - 1, length);
    const p = get(diagonal, k),
      q = get(diagonal, k + 1),
      e = get(beside, k);
    const moved = s * (s * (q - p) - 2 * c * e);
    put(diagonal, k, p + moved);
    put(diagonal, k + 1, q - moved);
    x = c * s * (p - q) + (c * c - s * s) * e;
    put(beside, k, x);
    if (k + 1 < last) {
      bulge = -s * get(beside, k + 1);
      put(beside, k + 1, c * get(beside, k + 1));
    }
    rotate(size, vectors + <usize>(k * size) * 8, vectors + <usize>((k + 1) * size) * 8, c, s);
  }
}

/** Eigenvalues in no order, each with a row of `vectors`. Overwrites a. `work` holds 2·size doubles. */
export function eigen(size: i32, a: usize, values: usize, vectors: usize, work: usize): void {
  let largest: f64 = 1e-300;
  for (let i = 0; i < size * size; i++) largest = max(largest, Math.abs(get(a, i)));
  scale(size * size, a, 1 / largest);
  tridiagonalise(size, a, values, work, work + <usize>size * 8);
  multiplyReflectors(size, a, vectors);
  for (let last = size - 1, sweeps = 60 * size; last > 0 && sweeps > 0; sweeps--) {
    let first = last;
    while (
      first > 0 &&
      Math.abs(get(work, first - 1)) > 1e-16 * (0.01 + Math.abs(get(values, first - 1)) + Math.abs(get(values, first)))
    )
      first--;
    if (first == last) last--;
    else sweep(size, first, last, values, work, vectors);
  }
  scale(size, values, largest);
}
