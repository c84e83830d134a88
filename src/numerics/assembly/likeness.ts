// The two classic comparisons of calls, on f32.
import { addLanes, addProduct, sumOfPair } from './lanes';

/** One more cell of a row of warping costs, for four contours. */
function warped(value: v128, other: v128, diagonal: v128, above: v128, left: v128): v128 {
  const gap = f32x4.abs(f32x4.sub(value, other));
  return f32x4.add(gap, f32x4.pmin(left, f32x4.pmin(above, f32x4.add(diagonal, gap))));
}

/**
 * Dynamic time warping of one contour against `groups` of 8 others, with the symmetric steps of Sakoe and Chiba (1978)
 * and their band of `reach` points. A group holds its contours point by point. `row` has room for `points` + 1 points
 * of a group. Each result is the cheapest route's cost.
 */
// prettier-ignore
export function warpContours(points: i32, reach: i32, groups: i32, contour: usize, others: usize, row: usize, results: usize): void {
  const width = <usize>points * 32,
    far = f32x4.splat(Infinity);
  for (let group = 0; group < groups; group++, others += width, results += 32) {
    for (let at = row; at < row + width + 32; at += 16) v128.store(at, far);
    for (let i = 0; i < points; i++) {
      const value = v128.load32_splat(contour + 4 * <usize>i),
        first = <usize>max(i - reach, 0) * 32,
        end = <usize>min(i + reach + 1, points) * 32;
      let diagonalA = v128.load(row + first),
        diagonalB = v128.load(row + first, 16),
        leftA = i == 0 ? f32x4.splat(0) : far,
        leftB = leftA;
      for (let at = first; at < end; at += 32) {
        const aboveA = v128.load(row + at, 32),
          aboveB = v128.load(row + at, 48);
        leftA = inline.always(warped(value, v128.load(others + at), diagonalA, aboveA, leftA));
        leftB = inline.always(warped(value, v128.load(others + at, 16), diagonalB, aboveB, leftB));
        v128.store(row + at, leftA, 32);
        v128.store(row + at, leftB, 48);
        diagonalA = aboveA;
        diagonalB = aboveB;
      }
    }
    v128.store(results, v128.load(row + width));
    v128.store(results, v128.load(row + width, 16), 16);
  }
}

/**
 * The largest sum of products of two spectrograms, as the shorter slides along the longer and up to `overhang` frames
 * past either end. Frames are `bins` long, a multiple of 4.
 */
// prettier-ignore
export function bestOverlap(bins: i32, shortFrames: i32, longFrames: i32, overhang: i32, short: usize, long: usize): f64 {
  const width = <usize>bins * 4;
  let best: f64 = 0;
  for (let lag = -overhang; lag <= longFrames - shortFrames + overhang; lag++) {
    const first = max(-lag, 0),
      end = short + <usize>min(shortFrames, longFrames - lag) * width;
    let a = short + <usize>first * width,
      b = long + <usize>(first + lag) * width;
    let even = f32x4.splat(0),
      odd = even;
    for (; a + 16 < end; a += 32, b += 32) {
      even = addProduct(even, v128.load(a), v128.load(b));
      odd = addProduct(odd, v128.load(a, 16), v128.load(b, 16));
    }
    if (a < end) even = addProduct(even, v128.load(a), v128.load(b));
    best = max(best, sumOfPair(addLanes(addLanes(f64x2.splat(0), even), odd)));
  }
  return best;
}
