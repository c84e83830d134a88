// Reads a signal of f32 between its samples, and finds where a piece of it comes again.
import { addProduct } from './lanes';

/** Sixteen products, summed in four lanes. */
function sixteen(from: usize, filter: usize): v128 {
  const first = addProduct(f32x4.mul(v128.load(from), v128.load(filter)), v128.load(from, 16), v128.load(filter, 16));
  const second = f32x4.mul(v128.load(from, 32), v128.load(filter, 32));
  return f32x4.add(first, addProduct(second, v128.load(from, 48), v128.load(filter, 48)));
}

/** The value at a place, which has 32 bits of fraction, as four lanes that are yet to be summed. */
function readOne(place: i64, taps: usize, signal: usize): v128 {
  const filter = taps + <usize>((<u32>place) >> 26) * 128,
    from = signal + <usize>(<i32>(place >> 32) * 4);
  const early = f32x4.add(inline.always(sixteen(from, filter)), inline.always(sixteen(from + 64, filter + 64))),
    late = f32x4.add(inline.always(sixteen(from, filter + 128)), inline.always(sixteen(from + 64, filter + 192)));
  const share = f32x4.mul(f32x4.convert_i32x4_s(i32x4.splat((<i32>place) & 0x3ffffff)), f32x4.splat(1.0 / 0x4000000));
  return addProduct(early, share, f32x4.sub(late, early));
}

const WHOLE: f64 = 4294967296;

/**
 * Writes `count` values, from `position` on, at a rate that grows by `rateStep` with each. `taps` holds 65 filters of 32
 * values, for the fractions from 0 to 1. Each reaches 15 samples back and 16 ahead.
 */
// prettier-ignore
export function readBetween(count: i32, position: f64, rate: f64, rateStep: f64, taps: usize, signal: usize, to: usize): void {
  let place = <i64>((position - 15) * WHOLE), step = <i64>nearest(rate * WHOLE);
  const growth = <i64>nearest(rateStep * WHOLE);
  for (const end = to + <usize>count * 4; to < end; to += 4, place += step, step += growth) {
    const lanes = inline.always(readOne(place, taps, signal));
    const halves = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
    v128.store32_lane(to, f32x4.add(halves, v128.shuffle<f32>(halves, halves, 1, 0, 3, 2)), 0);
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

/**
 * Turns the products of a piece whose energy is `own`, with each piece of `length` from `signal` on, into correlations.
 * `other` is the energy of the first of those.
 */
export function toCorrelations(count: i32, length: i32, own: f64, other: f64, signal: usize, products: usize): void {
  for (const end = products + <usize>count * 4; products < end; products += 4, signal += 4) {
    // Where either is all but silent, rounding would pass for a match.
    const isHeard = own * other > 1e-30 && other > 1e-4 * own;
    store<f32>(products, isHeard ? <f32>min(<f64>load<f32>(products) / sqrt(own * other), 1) : 0);
    const coming = <f64>load<f32>(signal + <usize>length * 4),
      going = <f64>load<f32>(signal);
    other += coming * coming - going * going;
  }
}
