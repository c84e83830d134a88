// The short-time transform on f32, four frames at a time. Frame t starts at sample t · hop. Signals and cells are
// padded with zeros to a multiple of four frames.
import { backward, dataOf, forward, placesOf, sizeOf, twiddlesOf, windowBytesOf, windowOf } from './fourier';
import { addProduct, loadColumn, storeTransposed } from './lanes';

/** Leaves in the plan twice the bins of four windowed frames, `hop` bytes apart. */
export function analyseFrames(plan: usize, hop: usize, signal: usize): void {
  const window = windowOf(plan),
    length = windowBytesOf(plan),
    end = dataOf(plan) + 16 * sizeOf(plan);
  let to = dataOf(plan);
  for (let at: usize = 0; at < length; at += 16, to += 64) {
    const taper = v128.load(window + at),
      from = signal + at;
    const a = f32x4.mul(taper, v128.load(from)),
      b = f32x4.mul(taper, v128.load(from + hop)),
      c = f32x4.mul(taper, v128.load(from + 2 * hop)),
      d = f32x4.mul(taper, v128.load(from + 3 * hop));
    inline.always(storeTransposed(to, 16, a, b, c, d));
  }
  for (; to < end; to += 16) v128.store(to, f32x4.splat(0));
  forward(plan);
}

/** Turns the plan's bins back into four frames, and adds them to `total`, windowed and `size` times too large. */
export function addFrames(plan: usize, hop: usize, total: usize): void {
  backward(plan);
  const window = windowOf(plan),
    length = windowBytesOf(plan),
    data = dataOf(plan);
  for (let at = data; at < data + 4 * length; at += 64)
    inline.always(storeTransposed(at, 16, v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48)));
  for (let lane = data; lane < data + 64; lane += 16, total += hop)
    for (let at: usize = 0; at < length; at += 16)
      v128.store(total + at, addProduct(v128.load(total + at), v128.load(window + at), v128.load(lane + 4 * at)));
}

export function powerAt(at: usize): v128 {
  const real = v128.load(at),
    imaginary = v128.load(at, 16);
  return addProduct(f32x4.mul(real, real), imaginary, imaginary);
}

export function scaleAt(at: usize, gain: v128): void {
  v128.store(at, f32x4.mul(gain, v128.load(at)));
  v128.store(at, f32x4.mul(gain, v128.load(at, 16)), 16);
}

function magnitudeAt(data: usize, place: usize): v128 {
  return f32x4.mul(f32x4.splat(0.5), f32x4.sqrt(powerAt(data + <usize>load<u32>(place))));
}

/** `cells` needs room for three more. */
export function frameMagnitudes(
  plan: usize,
  frames: i32,
  hopSamples: i32,
  firstBin: i32,
  bins: i32,
  signal: usize,
  cells: usize,
): void {
  const hop = <usize>hopSamples * 4,
    width = <usize>bins * 4,
    data = dataOf(plan);
  for (let frame = 0; frame < frames; frame += 4, signal += 4 * hop, cells += 4 * width) {
    analyseFrames(plan, hop, signal);
    // From the top down, since the last group of bins spills into the start of the next frame.
    for (let bin = (bins - 1) & ~3; bin >= 0; bin -= 4) {
      const place = placesOf(plan) + <usize>(firstBin + bin) * 4;
      const a = magnitudeAt(data, place),
        b = magnitudeAt(data, place + 4),
        c = magnitudeAt(data, place + 8),
        d = magnitudeAt(data, place + 12);
      inline.always(storeTransposed(cells + <usize>bin * 4, width, a, b, c, d));
    }
  }
}

/** Multiplies every bin by its gain, and adds the frames to `total`. */
export function filterFrames(
  plan: usize,
  frames: i32,
  hopSamples: i32,
  gains: usize,
  signal: usize,
  total: usize,
): void {
  const hop = <usize>hopSamples * 4,
    width: usize = 2 * sizeOf(plan) + 4,
    data = dataOf(plan),
    places = placesOf(plan);
  for (let frame = 0; frame < frames; frame += 4, signal += 4 * hop, total += 4 * hop, gains += 4 * width) {
    analyseFrames(plan, hop, signal);
    for (let at: usize = 0; at < width; at += 4)
      scaleAt(data + <usize>load<u32>(places + at), f32x4.mul(f32x4.splat(0.5), loadColumn(gains + at, width)));
    addFrames(plan, hop, total);
  }
}

/** Fills `length` zeros with what turns the sum of these frames into their least-squares signal. */
export function overlapScales(plan: usize, frames: i32, hopSamples: i32, length: i32, scales: usize): void {
  const window = windowOf(plan),
    windowBytes = windowBytesOf(plan);
  for (let frame = 0, to = scales; frame < frames; frame++, to += <usize>hopSamples * 4)
    for (let at: usize = 0; at < windowBytes; at += 16)
      v128.store(to + at, addProduct(v128.load(to + at), v128.load(window + at), v128.load(window + at)));
  const inverseSize = f32x4.splat(1 / <f32>sizeOf(plan));
  for (let at = scales; at < scales + <usize>length * 4; at += 16)
    v128.store(at, v128.and(f32x4.div(inverseSize, v128.load(at)), f32x4.gt(v128.load(at), f32x4.splat(0))));
}

/** Adds to `total` the frames with these magnitudes, and these phases at their centres, in turns. */
export function addPolarFrames(
  plan: usize,
  frames: i32,
  hopSamples: i32,
  cells: usize,
  phases: usize,
  total: usize,
): void {
  const size = sizeOf(plan),
    hop = <usize>hopSamples * 4,
    width: usize = 2 * size + 4,
    centre = <i32>windowBytesOf(plan) / 8;
  const data = dataOf(plan),
    places = placesOf(plan),
    twiddles = twiddlesOf(plan);
  for (let frame = 0; frame < frames; frame += 4, total += 4 * hop) {
    for (let lane = data; lane < data + 16; lane += 4, cells += width, phases += width)
      for (let at: usize = 0, delay = 0; at < width; at += 4, delay += centre) {
        const angle = delay - <i32>nearest(load<f32>(phases + at) * <f32>size),
          turn = twiddles + 8 * ((<usize>angle) & (size - 1)),
          to = lane + <usize>load<u32>(places + at);
        store<f32>(to, load<f32>(cells + at) * load<f32>(turn));
        store<f32>(to, load<f32>(cells + at) * load<f32>(turn, 4), 16);
      }
    addFrames(plan, hop, total);
  }
}

/**
 * The power, as f64, in some bins of a transform four times the plan's size. Each lane takes every fourth sample, and
 * their bins are then put together. `signal` is padded with zeros to that size. `turn` is the first bin's twiddle
 * factor, and `step` that of bin 1.
 */
export function longPower(
  plan: usize,
  signal: usize,
  firstBin: i32,
  bins: i32,
  stepX: f64,
  stepY: f64,
  turnX: f64,
  turnY: f64,
  power: usize,
): void {
  const size = <i32>sizeOf(plan),
    data = dataOf(plan);
  memory.copy(data, signal, 16 * <usize>size);
  forward(plan);
  for (let bin = firstBin; bin < firstBin + bins; bin++, power += 8) {
    const own = bin & (size - 1),
      sign: f64 = own > size / 2 ? -1 : 1,
      at = data + <usize>load<u32>(placesOf(plan) + 4 * <usize>min(own, size - own));
    let x: f64 = 0,
      y: f64 = 0;
    for (let lane = 3; lane >= 0; lane--) {
      const turned = x * turnX - y * turnY;
      y = x * turnY + y * turnX + sign * load<f32>(at + 4 * <usize>lane, 16);
      x = turned + load<f32>(at + 4 * <usize>lane);
    }
    store<f64>(power, (x * x + y * y) / 4);
    const next = turnX * stepX - turnY * stepY;
    turnY = turnX * stepY + turnY * stepX;
    turnX = next;
  }
}
