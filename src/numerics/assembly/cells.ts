// Loops over the f32 cells of a spectrogram.

/**
 * to[i] = Σ taps[k] · from[i + k · stride], for `count` values. It writes up to three more, and `from` must be padded
 * to match.
 */
export function convolve(count: i32, stride: i32, tapCount: i32, taps: usize, from: usize, to: usize): void {
  const apart = <usize>stride * 4,
    lastTap = taps + <usize>tapCount * 4;
  for (let at: usize = 0; at < <usize>count * 4; at += 16) {
    let total = f32x4.splat(0);
    for (let tap = taps, source = from + at; tap < lastTap; tap += 4, source += apart)
      total = f32x4.add(total, f32x4.mul(v128.load32_splat(tap), v128.load(source)));
    v128.store(to + at, total);
  }
}
