// Loops over the f32 cells of a spectrogram, which lie frame by frame.
import { addLanes, addProduct, logarithm, put, sumOfPair, take } from './lanes';

function addPair(total: v128, tap: v128, before: usize, after: usize): v128 {
  return addProduct(total, tap, f32x4.add(v128.load(before), v128.load(after)));
}

/**
 * Writes `width` bytes of Σ taps[|k|] · from[k · stride], for k from −reach to reach. Steps go no further than
 * `mostBack` and `mostAhead` bytes. The tap at 0 is counted twice.
 */
function convolveRow(
  width: usize,
  reach: i32,
  taps: usize,
  stride: usize,
  mostBack: usize,
  mostAhead: usize,
  from: usize,
  to: usize,
): void {
  const lastTap = taps + <usize>reach * 4;
  for (let at: usize = 0; at < width; at += 64) {
    let a = f32x4.splat(0),
      b = a,
      c = a,
      d = a;
    for (let tap = taps, away: usize = 0; tap <= lastTap; tap += 4, away += stride) {
      const weight = v128.load32_splat(tap),
        before = from + at - min(away, mostBack),
        after = from + at + min(away, mostAhead);
      a = addPair(a, weight, before, after);
      b = addPair(b, weight, before + 16, after + 16);
      c = addPair(c, weight, before + 32, after + 32);
      d = addPair(d, weight, before + 48, after + 48);
    }
    put(to + at, width - at, a);
    if (at + 16 < width) put(to + at + 16, width - at - 16, b);
    if (at + 32 < width) put(to + at + 32, width - at - 32, c);
    if (at + 48 < width) put(to + at + 48, width - at - 48, d);
  }
}

/** Convolves along time and then along frequency, with the edges repeated. `line` has room for bins + 2 · binReach. */
export function blurCells(
  frames: i32,
  bins: i32,
  frameReach: i32,
  binReach: i32,
  frameTaps: usize,
  binTaps: usize,
  line: usize,
  from: usize,
  to: usize,
): void {
  const width = <usize>bins * 4,
    margin = <usize>binReach * 4,
    first = line + margin,
    last = first + width - 4;
  for (let row: usize = 0, end = <usize>frames * width; row < end; row += width) {
    convolveRow(width, frameReach, frameTaps, width, row, end - width - row, from + row, first);
    for (let away: usize = 4; away <= margin; away += 4) {
      store<f32>(first - away, load<f32>(first));
      store<f32>(last + away, load<f32>(last));
    }
    convolveRow(width, binReach, binTaps, 4, margin, margin, first, to + row);
  }
}

/** Adds each cell's square to its frame's double and to its bin's. `byBin` has room for three more. */
export function addMarginals(frames: i32, bins: i32, cells: usize, byFrame: usize, byBin: usize): void {
  const width = <usize>bins * 4;
  for (let frame = 0; frame < frames; frame++, cells += width, byFrame += 8) {
    let total = f64x2.splat(0);
    for (let at: usize = 0, to = byBin; at < width; at += 16, to += 32) {
      const value = take(cells + at, width - at),
        power = f32x4.mul(value, value);
      const upper = v128.shuffle<f32>(power, power, 2, 3, 0, 1);
      total = addLanes(total, power);
      v128.store(to, f64x2.add(v128.load(to), f64x2.promote_low_f32x4(power)));
      v128.store(to, f64x2.add(v128.load(to, 16), f64x2.promote_low_f32x4(upper)), 16);
    }
    store<f64>(byFrame, load<f64>(byFrame) + sumOfPair(total));
  }
}

export function transposeCells(rows: i32, columns: i32, from: usize, to: usize): void {
  const width = <usize>columns * 4,
    height = <usize>rows * 4;
  // Sixteen rows at a time fill whole cache lines of the result.
  for (let first: usize = 0; first < height; first += 64, from += 16 * width)
    for (let column: usize = 0; column < <usize>columns; column++) {
      const start = to + column * height;
      for (let at = start + first, end = start + min(height, first + 64), cell = from + 4 * column; at < end; at += 4) {
        store<f32>(at, load<f32>(cell));
        cell += width;
      }
    }
}

/** The root of the summed squares of each `factor` frames in turn. */
export function poolFrames(frames: i32, bins: i32, factor: i32, from: usize, to: usize): void {
  const width = <usize>bins * 4,
    group = <usize>factor * width;
  for (const end = from + <usize>frames * width; from < end; from += group, to += width)
    for (let at: usize = 0, last = min(end, from + group); at < width; at += 16) {
      let power = f32x4.splat(0);
      for (let cell = from + at; cell < last; cell += width)
        power = addProduct(power, v128.load(cell), v128.load(cell));
      put(to + at, width - at, f32x4.sqrt(power));
    }
}

/** Adds to each frame of `total` the same frame of `cells`, times that frame's weight. */
export function addWeightedFrames(frames: i32, bins: i32, weights: usize, cells: usize, total: usize): void {
  const width = <usize>bins * 4;
  for (let frame = 0; frame < frames; frame++, weights += 4, cells += width, total += width)
    for (let at: usize = 0; at < width; at += 16)
      put(total + at, width - at, addProduct(v128.load(total + at), v128.load32_splat(weights), v128.load(cells + at)));
}

/** Copies `count` bins of every frame. */
export function copyBins(frames: i32, count: i32, fromBins: i32, toBins: i32, from: usize, to: usize): void {
  const width = <usize>count * 4;
  for (let frame = 0; frame < frames; frame++, from += <usize>fromBins * 4, to += <usize>toBins * 4)
    for (let at: usize = 0; at < width; at += 16) put(to + at, width - at, v128.load(from + at));
}

/** Replaces each power by the share of it that lies above `threshold` times its bin's floor. */
export function wienerCells(frames: i32, bins: i32, threshold: f32, floors: usize, cells: usize): void {
  const width = <usize>bins * 4;
  for (let frame = 0; frame < frames; frame++, cells += width)
    for (let at: usize = 0; at < width; at += 16) {
      const power = v128.load(cells + at),
        least = f32x4.mul(f32x4.splat(threshold), v128.load(floors + at));
      put(cells + at, width - at, v128.and(f32x4.div(f32x4.sub(power, least), power), f32x4.gt(power, least)));
    }
}

/** to = cells · scale + offset, with a scale and an offset for each bin. */
export function rescaleBins(frames: i32, bins: i32, scales: usize, offsets: usize, cells: usize, to: usize): void {
  const width = <usize>bins * 4;
  for (let frame = 0; frame < frames; frame++, cells += width, to += width)
    for (let at: usize = 0; at < width; at += 16)
      put(to + at, width - at, addProduct(v128.load(offsets + at), v128.load(cells + at), v128.load(scales + at)));
}

/** Replaces each value by log(1 + value / (threshold + its bin's recent mean)). `recent` starts as zeros, with room for three more. */
export function logOverRecent(frames: i32, bins: i32, threshold: f32, pace: f32, recent: usize, cells: usize): void {
  const width = <usize>bins * 4;
  for (let frame = 0; frame < frames; frame++, cells += width)
    for (let at: usize = 0; at < width; at += 16) {
      const value = take(cells + at, width - at),
        mean = v128.load(recent + at);
      const ratio = f32x4.div(value, f32x4.add(f32x4.splat(threshold), mean));
      put(cells + at, width - at, inline.always(logarithm(f32x4.add(f32x4.splat(1), ratio))));
      v128.store(recent + at, addProduct(mean, f32x4.splat(pace), f32x4.sub(value, mean)));
    }
}
