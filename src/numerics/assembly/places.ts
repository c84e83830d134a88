// Moves a line of f32 from one axis to another, and finds a route along lines. src/numerics/lines.ts describes each.
import { addProduct, put, take } from './lanes';
import { between } from './stretch';

/** `line` has one more value after its last, which must be finite. */
export function readPlaces(count: i32, offset: f32, last: f32, places: usize, line: usize, to: usize): void {
  const width = <usize>count * 4;
  for (let at: usize = 0; at < width; at += 16) {
    const moved = f32x4.add(take(places + at, width - at), f32x4.splat(offset));
    put(
      to + at,
      width - at,
      inline.always(between(line, f32x4.pmin(f32x4.splat(last), f32x4.pmax(f32x4.splat(0), moved)))),
    );
  }
}

export function spreadSquares(count: i32, first: f64, step: f64, last: i32, values: usize, to: usize): void {
  let below = 0,
    low: f64 = 0,
    high: f64 = 0;
  for (let i = 0; i < count; i++) {
    const place = first + <f64>i * step,
      value = <f64>load<f32>(values + <usize>i * 4);
    for (; below + 1 < last && place >= <f64>(below + 1); below++, low = high, high = 0)
      store<f32>(to + <usize>below * 4, <f32>low);
    const share = place < 0 ? 0 : place > <f64>last ? 1 : place - <f64>below;
    low += (1 - share) * value * value;
    high += share * value * value;
  }
  for (; below <= last; below++, low = high, high = 0) store<f32>(to + <usize>below * 4, <f32>low);
}

/**
 * For each state, the greatest of `totals` within `reach`, less `price` times the squared distance, and where that lies.
 * `totals` has `reach` values of minus infinity on each side.
 */
export function bestSteps(count: i32, reach: i32, price: f32, totals: usize, to: usize, steps: usize): void {
  const width = <usize>count * 4;
  for (let at: usize = 0; at < width; at += 16) {
    let most = f32x4.splat(-Infinity),
      best = i32x4.splat(0);
    for (let step = -reach; step <= reach; step++) {
      const total = addProduct(
        v128.load(totals + at + <usize>(step * 4)),
        f32x4.splat(-price),
        f32x4.splat(<f32>(step * step)),
      );
      best = v128.bitselect(i32x4.splat(step), best, f32x4.gt(total, most));
      most = f32x4.pmax(most, total);
    }
    put(to + at, width - at, most);
    put(steps + at, width - at, best);
  }
}
