// Dynamic time warping on f32, with a second coordinate for pitch. In state (lag, pitch), frame t of the target is
// compared with row t + lag of the source at that pitch. Costs are laid out as frame × pitch × `stride`, where the
// stride is at least ten more than the lags, and there are as many spare values before the first.
import { addProduct, storeTransposed } from './lanes';
import { readFrame } from './stretch';

const UNREACHABLE: f32 = 1e30;
/** Rows of the source that are compared at once. */
const BLOCK = 8;

/** Reads a block of rows, and writes their lines side by side: eight values for each bin. */
function readBlock(frames: i32, bins: i32, source: usize, positions: usize, gain: f32, lines: usize, to: usize): void {
  const width = <usize>(bins + 8) * 4;
  for (let half: usize = 0; half < 32; half += 16) {
    for (let row: usize = 0; row < 4; row++)
      readFrame(frames, bins, source, load<f32>(positions + half + 4 * row), gain, lines + row * width);
    for (let at = lines; at < lines + <usize>(bins + 3) * 4; at += 16) {
      const a = v128.load(at),
        b = v128.load(at + width),
        c = v128.load(at + 2 * width),
        d = v128.load(at + 3 * width);
      inline.always(storeTransposed(to + half + 8 * (at - lines), 32, a, b, c, d));
    }
  }
}

/** Divides a block's frequencies by `ratio`. Each row's energy is written after the last bin. */
function scaleBlock(firstBin: i32, bins: i32, ratio: f32, block: usize, to: usize): void {
  let low = f32x4.splat(0),
    high = low;
  // In fixed point, with 32 bits after it.
  const step = <i64>(<f64>ratio * 4294967296),
    last = (<i64>(bins + 1)) << 32;
  let place = <i64>firstBin * step + ((<i64>(1 - firstBin)) << 32);
  for (let bin = 0; bin < bins; bin++, to += 32, place += step) {
    const inside = min(max(place, 0), last),
      at = block + <usize>(inside >> 32) * 32;
    const share = f32x4.mul(f32x4.convert_i32x4_s(i32x4.splat((<i32>inside) >>> 8)), f32x4.splat(1.0 / 16777216));
    const a = addProduct(v128.load(at), share, f32x4.sub(v128.load(at, 32), v128.load(at))),
      b = addProduct(v128.load(at, 16), share, f32x4.sub(v128.load(at, 48), v128.load(at, 16)));
    v128.store(to, a);
    v128.store(to, b, 16);
    low = addProduct(low, a, a);
    high = addProduct(high, b, b);
  }
  v128.store(to, low);
  v128.store(to, high, 16);
}

function storeCosts(to: usize, energies: usize, low: v128, high: v128): void {
  v128.store(to, addProduct(v128.load(energies), f32x4.splat(-2), low));
  v128.store(to, addProduct(v128.load(energies, 16), f32x4.splat(-2), high), 16);
}

/** The squared distances of four frames from a block's rows, less the frames' own energy, which no route can change. */
function compare(width: usize, target: usize, block: usize, to: usize, apart: usize): void {
  let a = f32x4.splat(0),
    b = a,
    c = a,
    d = a,
    e = a,
    f = a,
    g = a,
    h = a;
  for (let at = target, end = target + width, far: usize = 3 * width; at < end; at += 4, block += 32) {
    const low = v128.load(block),
      high = v128.load(block, 16);
    let value = v128.load32_splat(at);
    a = addProduct(a, value, low);
    b = addProduct(b, value, high);
    value = v128.load32_splat(at + width);
    c = addProduct(c, value, low);
    d = addProduct(d, value, high);
    value = v128.load32_splat(at + 2 * width);
    e = addProduct(e, value, low);
    f = addProduct(f, value, high);
    value = v128.load32_splat(at + far);
    g = addProduct(g, value, low);
    h = addProduct(h, value, high);
  }
  storeCosts(to, block, a, b);
  storeCosts(to + apart, block, c, d);
  storeCosts(to + 2 * apart, block, e, f);
  storeCosts(to + 3 * apart, block, g, h);
}

/**
 * The cost of each state in each frame. Row r is `gain` times the source at `positions[r]`, which is padded to eights.
 * `target` and `costs` have three spare frames, and `work` room for 20 · (bins + 8) values.
 */
export function warpCosts(
  frames: i32,
  lags: i32,
  pitches: i32,
  stride: i32,
  firstBin: i32,
  bins: i32,
  sourceFrames: i32,
  gain: f32,
  target: usize,
  source: usize,
  positions: usize,
  ratios: usize,
  work: usize,
  costs: usize,
): void {
  const width = <usize>bins * 4,
    block = work + <usize>(bins + 8) * 16,
    scaled = block + <usize>(bins + 8) * 32;
  for (let row = 0; row < frames + lags - 1; row += BLOCK) {
    readBlock(sourceFrames, bins, source, positions + <usize>row * 4, gain, work, block);
    for (let pitch = 0; pitch < pitches; pitch++) {
      scaleBlock(firstBin, bins, load<f32>(ratios + <usize>pitch * 4), block, scaled);
      for (let t = max(0, row - lags + 1); t < min(frames, row + BLOCK); t += 4) {
        const to = costs + <usize>(((t * pitches + pitch) * stride + row - t) * 4);
        compare(width, target + <usize>t * width, scaled, to, <usize>(pitches * stride - 1) * 4);
      }
    }
  }
}

/** The cheapest of staying, and of coming from `apart` bytes before or after at a price. */
function cheapest(at: usize, apart: usize, price: f32): v128 {
  const moved = f32x4.add(f32x4.pmin(v128.load(at - apart), v128.load(at + apart)), f32x4.splat(price));
  return f32x4.pmin(v128.load(at), moved);
}

/**
 * Turns the costs into those of the cheapest route to each state, and writes each frame's state on the cheapest of all,
 * as `pitch · stride + lag`. `between` has room for (pitches + 2) · stride values.
 */
export function cheapestRoute(
  frames: i32,
  lags: i32,
  pitches: i32,
  stride: i32,
  lagPrice: f32,
  pitchPrice: f32,
  strayPrice: f32,
  costs: usize,
  between: usize,
  route: usize,
): void {
  const width = <usize>lags * 4,
    apart = <usize>stride * 4,
    layer = <usize>pitches * apart;
  for (let at: usize = 0; at < layer + 2 * apart; at += 4)
    store<f32>(between + at, at - apart < layer ? 0 : UNREACHABLE);
  between += apart;
  for (let frame = costs, end = costs + <usize>frames * layer; frame < end; frame += layer) {
    for (let pitch = 0, row: usize = 0; pitch < pitches; pitch++, row += apart) {
      let lag = f32x4.sub(f32x4(0, 1, 2, 3), f32x4.splat(<f32>(lags / 2)));
      for (let at = row; at < row + width; at += 16, lag = f32x4.add(lag, f32x4.splat(4))) {
        const stray = f32x4.add(f32x4.abs(lag), f32x4.splat(<f32>abs(pitch - pitches / 2)));
        const own = addProduct(v128.load(frame + at), stray, f32x4.splat(strayPrice));
        v128.store(frame + at, f32x4.add(own, cheapest(between + at, apart, pitchPrice)));
      }
      store<f32>(frame + row - 4, UNREACHABLE);
      v128.store(frame + row + width, f32x4.splat(UNREACHABLE));
    }
    for (let row: usize = 0; row < layer; row += apart)
      for (let at = row; at < row + width; at += 16) v128.store(between + at, cheapest(frame + at, 4, lagPrice));
  }
  // The last frame may be in any state, for free. Each earlier one is within a step of the next.
  let pitch = pitches / 2,
    lag = lags / 2;
  for (let t = frames - 1; t >= 0; t--) {
    const free = t == frames - 1,
      reach = free ? max(lags, pitches) : 1,
      frame = costs + <usize>t * layer;
    let best = pitch * stride + lag,
      least = load<f32>(frame + <usize>best * 4);
    for (let p = max(0, pitch - reach); p <= min(pitches - 1, pitch + reach); p++)
      for (let l = max(0, lag - reach); l <= min(lags - 1, lag + reach); l++) {
        const price: f32 = free ? 0 : lagPrice * <f32>abs(l - lag) + pitchPrice * <f32>abs(p - pitch),
          cost = load<f32>(frame + <usize>(p * stride + l) * 4) + price;
        if (cost < least) {
          least = cost;
          best = p * stride + l;
        }
      }
    store<i32>(route + <usize>t * 4, best);
    pitch = best / stride;
    lag = best % stride;
  }
}
