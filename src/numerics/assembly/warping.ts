// Dynamic time warping on f32, with a second coordinate for pitch. Rows are padded with zeros to a multiple of four.

const UNREACHABLE: f32 = 1e30;

function mismatch(length: usize, a: usize, b: usize): f32 {
  let total = f32x4.splat(0);
  for (let at: usize = 0; at < length; at += 16) {
    const difference = f32x4.sub(v128.load(a + at), v128.load(b + at));
    total = f32x4.add(total, f32x4.mul(difference, difference));
  }
  total = f32x4.add(total, v128.shuffle<f32>(total, total, 2, 3, 0, 1));
  return f32x4.extract_lane(total, 0) + f32x4.extract_lane(total, 1);
}

/** Lets each state be reached from the one `stride` before or after it, at a price. Records the move: 0, 1 or 2. */
function relax(groups: i32, count: i32, stride: i32, price: f32, from: usize, to: usize, moves: usize): void {
  const apart = <usize>stride * 4;
  for (let group = 0; group < groups; group++)
    for (let i = 0; i < count; i++)
      for (let j = 0; j < stride; j++, from += 4, to += 4, moves++) {
        const before = i > 0 ? load<f32>(from - apart) + price : UNREACHABLE,
          after = i + 1 < count ? load<f32>(from + apart) + price : UNREACHABLE,
          same = load<f32>(from);
        const other = select(before, after, before < after);
        store<f32>(to, select(other, same, other < same));
        store<u8>(moves, select(select(0, 2, before < after), 1, other < same));
      }
}

/**
 * The cheapest route through the states (lag, pitch), one for each frame of `target`. In state (l, p), frame t is
 * compared with row t + l of the p-th copy of `source`, laid out as row × pitch × bin.
 * `route` receives each frame's state, `l · pitches + p`. `work` needs `states · (8 + 2 · frames)` bytes.
 */
export function cheapestWarp(
  frames: i32,
  lags: i32,
  pitches: i32,
  bins: i32,
  lagPrice: f32,
  pitchPrice: f32,
  strayPrice: f32,
  target: usize,
  source: usize,
  work: usize,
  route: usize,
): void {
  const states = lags * pitches,
    length = <usize>bins * 4;
  const costs = work,
    between = costs + <usize>states * 4,
    moves = between + <usize>states * 4;
  memory.fill(costs, 0, <usize>states * 4);
  for (let t = 0; t < frames; t++, target += length) {
    relax(1, lags, pitches, lagPrice, costs, between, moves + <usize>(2 * t * states));
    relax(lags, pitches, 1, pitchPrice, between, costs, moves + <usize>((2 * t + 1) * states));
    let candidate = source + <usize>(t * pitches) * length;
    for (let lag = 0, at = costs; lag < lags; lag++)
      for (let pitch = 0; pitch < pitches; pitch++, at += 4, candidate += length) {
        const stray = <f32>(abs(lag - lags / 2) + abs(pitch - pitches / 2));
        store<f32>(at, load<f32>(at) + mismatch(length, target, candidate) + strayPrice * stray);
      }
  }
  let state = 0;
  for (let other = 1; other < states; other++)
    if (load<f32>(costs + <usize>other * 4) < load<f32>(costs + <usize>state * 4)) state = other;
  for (let t = frames - 1; t >= 0; t--) {
    store<i32>(route + <usize>t * 4, state);
    state += <i32>load<u8>(moves + <usize>((2 * t + 1) * states + state)) - 1;
    state += (<i32>load<u8>(moves + <usize>(2 * t * states + state)) - 1) * pitches;
  }
}
