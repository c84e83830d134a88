// Reads a spectrogram of f32 between its frames and between its bins.
import { addProduct, put, ROUNDER } from './lanes';

/**
 * Writes `gain` times the spectrum at a fractional frame into a line, which has one zero before the first bin and two
 * after the last. Frames outside the sheet count as silent.
 */
export function readFrame(frames: i32, bins: i32, cells: usize, position: f32, gain: f32, line: usize): void {
  const width = <usize>bins * 4,
    below = <i32>floor(min(max(position, -2), <f32>frames)),
    share = position - <f32>below;
  const hasEarly = <u32>below < <u32>frames,
    hasLate = <u32>(below + 1) < <u32>frames;
  const early = f32x4.splat(hasEarly ? gain * (1 - share) : 0),
    late = f32x4.splat(hasLate ? gain * share : 0);
  const earlyRow = cells + (hasEarly ? <usize>below * width : 0),
    lateRow = cells + (hasLate ? <usize>(below + 1) * width : 0);
  store<f32>(line, 0);
  for (let at: usize = 0; at < width; at += 16)
    v128.store(line + at, addProduct(f32x4.mul(early, v128.load(earlyRow + at)), late, v128.load(lateRow + at)), 4);
  v128.store(line + width, f32x4.splat(0), 4);
}

/** The values of a line at four places, none of them outside it. */
export function between(line: usize, places: v128): v128 {
  const below = f32x4.floor(places),
    offsets = i32x4.shl(i32x4.sub(f32x4.add(below, f32x4.splat(ROUNDER)), f32x4.splat(ROUNDER)), 2);
  let first = v128.load64_zero(line + <usize>i32x4.extract_lane(offsets, 0)),
    second = v128.load64_zero(line + <usize>i32x4.extract_lane(offsets, 2));
  first = v128.load64_lane(line + <usize>i32x4.extract_lane(offsets, 1), first, 1);
  second = v128.load64_lane(line + <usize>i32x4.extract_lane(offsets, 3), second, 1);
  const low = v128.shuffle<f32>(first, second, 0, 2, 4, 6),
    high = v128.shuffle<f32>(first, second, 1, 3, 5, 7);
  return addProduct(low, f32x4.sub(places, below), f32x4.sub(high, low));
}

/**
 * For each of `frames` positions, writes the sheet's spectrum there, with every frequency divided by the exponential of
 * its pitch. `line` has room for five more than the bins.
 */
export function warpCells(
  frames: i32,
  firstBin: i32,
  bins: i32,
  sheetFrames: i32,
  sheet: usize,
  positions: usize,
  pitches: usize,
  line: usize,
  to: usize,
): void {
  const width = <usize>bins * 4,
    last = f32x4.splat(<f32>bins + 1);
  for (let frame: usize = 0; frame < <usize>frames * 4; frame += 4, to += width) {
    const position = load<f32>(positions + frame);
    if (!(position > -1 && position < <f32>sheetFrames)) {
      for (let at: usize = 0; at < width; at += 16) put(to + at, width - at, f32x4.splat(0));
      continue;
    }
    readFrame(sheetFrames, bins, sheet, position, 1, line);
    const ratio = Mathf.exp(load<f32>(pitches + frame));
    const offset = f32x4.splat(<f32>firstBin * (ratio - 1) + 1),
      step = f32x4.splat(ratio);
    let numbers = f32x4(0, 1, 2, 3);
    for (let at: usize = 0; at < width; at += 16, numbers = f32x4.add(numbers, f32x4.splat(4))) {
      const places = f32x4.pmin(last, f32x4.pmax(f32x4.splat(0), addProduct(offset, numbers, step)));
      put(to + at, width - at, inline.always(between(line, places)));
    }
  }
}
