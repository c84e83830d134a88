// Reads a signal of f32 between its samples, and finds where a piece of it comes again.
import { addLanes, addProduct, sumOfPair } from './lanes';

/**
 * Writes `count` values, from `position` on, at a rate that grows by `rateStep` with each. `taps` holds `phases` + 1
 * filters of 32 values, for the fractions from 0 to 1. Each reaches 15 samples back and 16 ahead.
 */
export function readBetween(
  count: i32,
  position: f64,
  rate: f64,
  rateStep: f64,
  phases: i32,
  taps: usize,
  signal: usize,
  to: usize,
): void {
  for (let i = 0; i < count; i++, position += rate, rate += rateStep, to += 4) {
    const whole = floor(position),
      phase = (position - whole) * <f64>phases,
      filter = taps + <usize>(<i32>phase) * 128,
      from = signal + <usize>((<i32>whole - 15) * 4);
    let early = f32x4.splat(0),
      late = early;
    for (let at: usize = 0; at < 128; at += 16) {
      const samples = v128.load(from + at);
      early = addProduct(early, samples, v128.load(filter + at));
      late = addProduct(late, samples, v128.load(filter + at, 128));
    }
    const mixed = addProduct(early, f32x4.splat(<f32>(phase - floor(phase))), f32x4.sub(late, early));
    store<f32>(to, <f32>sumOfPair(addLanes(f64x2.splat(0), mixed)));
  }
}

/** The dot product of `piece` with `signal` from each of its first `lags` samples. Lags are done sixteen at a time. */
export function slideAlong(length: i32, lags: i32, piece: usize, signal: usize, to: usize): void {
  for (let lag = 0; lag < lags; lag += 16, signal += 64, to += 64) {
    let a = f32x4.splat(0),
      b = a,
      c = a,
      d = a;
    for (let at: usize = 0; at < <usize>length * 4; at += 4) {
      const value = v128.load32_splat(piece + at),
        from = signal + at;
      a = addProduct(a, value, v128.load(from));
      b = addProduct(b, value, v128.load(from, 16));
      c = addProduct(c, value, v128.load(from, 32));
      d = addProduct(d, value, v128.load(from, 48));
    }
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
  }
}
