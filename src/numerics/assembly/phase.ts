// One step of Griffin-Lim on f32, eight frames at a time: four as the real parts of a transform, four as the imaginary.
import { backward, forward } from './fourier';

/** Writes the transpose of four vectors, `stride` bytes apart. */
function storeTransposed(to: usize, stride: usize, a: v128, b: v128, c: v128, d: v128): void {
  const low = v128.shuffle<f32>(a, b, 0, 4, 1, 5),
    high = v128.shuffle<f32>(a, b, 2, 6, 3, 7),
    otherLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5),
    otherHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f32>(low, otherLow, 0, 1, 4, 5));
  v128.store(to + stride, v128.shuffle<f32>(low, otherLow, 2, 3, 6, 7));
  v128.store(to + 2 * stride, v128.shuffle<f32>(high, otherHigh, 0, 1, 4, 5));
  v128.store(to + 3 * stride, v128.shuffle<f32>(high, otherHigh, 2, 3, 6, 7));
}

function gather(length: usize, hop: usize, window: usize, signal: usize, data: usize): void {
  for (let at: usize = 0; at < length; at += 16) {
    const taper = v128.load(window + at),
      from = signal + at;
    storeTransposed(
      data + 8 * at,
      32,
      f32x4.mul(taper, v128.load(from)),
      f32x4.mul(taper, v128.load(from + hop)),
      f32x4.mul(taper, v128.load(from + 2 * hop)),
      f32x4.mul(taper, v128.load(from + 3 * hop)),
    );
  }
}

function overlapAdd(length: usize, hop: usize, window: usize, data: usize, total: usize): void {
  for (let at = data; at < data + 8 * length; at += 128)
    storeTransposed(at, 32, v128.load(at), v128.load(at, 32), v128.load(at, 64), v128.load(at, 96));
  for (let lane: usize = 0; lane < 4; lane++)
    for (let at: usize = 0, to = total + lane * hop; at < length; at += 16, to += 16)
      v128.store(to, f32x4.add(v128.load(to), f32x4.mul(v128.load(window + at), v128.load(data + 8 * at + 32 * lane))));
}

function gainTo(wanted: v128, real: v128, imaginary: v128): v128 {
  const power = f32x4.add(f32x4.mul(real, real), f32x4.mul(imaginary, imaginary));
  return f32x4.div(wanted, f32x4.sqrt(f32x4.add(power, f32x4.splat(1e-20))));
}

/** Separates the two real frames in each lane, gives each cell its wanted magnitude, and joins them again. */
function impose(size: i32, places: usize, wanted: usize, data: usize): void {
  for (let bin = 0; bin <= size / 2; bin++, wanted += 32) {
    const at = data + <usize>load<u32>(places + <usize>bin * 4),
      mirror = data + <usize>load<u32>(places + <usize>((size - bin) & (size - 1)) * 4);
    let aReal = f32x4.add(v128.load(at), v128.load(mirror)),
      aImaginary = f32x4.sub(v128.load(at, 16), v128.load(mirror, 16)),
      bReal = f32x4.add(v128.load(at, 16), v128.load(mirror, 16)),
      bImaginary = f32x4.sub(v128.load(mirror), v128.load(at));
    const aGain = gainTo(v128.load(wanted), aReal, aImaginary),
      bGain = gainTo(v128.load(wanted, 16), bReal, bImaginary);
    aReal = f32x4.mul(aReal, aGain);
    aImaginary = f32x4.mul(aImaginary, aGain);
    bReal = f32x4.mul(bReal, bGain);
    bImaginary = f32x4.mul(bImaginary, bGain);
    v128.store(at, f32x4.sub(aReal, bImaginary));
    v128.store(at, f32x4.add(aImaginary, bReal), 16);
    v128.store(mirror, f32x4.add(aReal, bImaginary));
    v128.store(mirror, f32x4.sub(bReal, aImaginary), 16);
  }
}

/**
 * Adds to `total` the windowed frames of `signal`, each with its magnitudes replaced. `wanted` is laid out as
 * batch × bin × 8 frames. `places` holds each bin's byte offset after `forward`. `data` is room for one transform.
 */
export function imposeMagnitudes(
  batches: i32,
  size: i32,
  windowSamples: i32,
  hopSamples: i32,
  window: usize,
  twiddles: usize,
  places: usize,
  wanted: usize,
  data: usize,
  signal: usize,
  total: usize,
): void {
  const length = <usize>windowSamples * 4,
    hop = <usize>hopSamples * 4;
  for (let batch = 0; batch < batches; batch++, signal += 8 * hop, total += 8 * hop) {
    memory.fill(data + 8 * length, 0, <usize>size * 32 - 8 * length);
    gather(length, hop, window, signal, data);
    gather(length, hop, window, signal + 4 * hop, data + 16);
    forward(size, data, twiddles);
    impose(size, places, wanted + <usize>(batch * (size / 2 + 1)) * 32, data);
    backward(size, data, twiddles);
    overlapAdd(length, hop, window, data, total);
    overlapAdd(length, hop, window, data + 16, total + 4 * hop);
  }
}

/** Turns `total` into the new `current` signal and clears it; `ahead` overshoots it by `momentum` times the change. */
export function advanceSignal(
  count: i32,
  momentum: f32,
  scales: usize,
  total: usize,
  current: usize,
  ahead: usize,
): void {
  for (let at: usize = 0; at < <usize>count * 4; at += 16) {
    const next = f32x4.mul(v128.load(total + at), v128.load(scales + at));
    v128.store(ahead + at, f32x4.add(next, f32x4.mul(f32x4.splat(momentum), f32x4.sub(next, v128.load(current + at)))));
    v128.store(current + at, next);
    v128.store(total + at, f32x4.splat(0));
  }
}
