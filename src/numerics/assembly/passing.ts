// Loops over cells of power, for sounds that come and go. A result may be written over an operand.
import { addProduct, put } from './lanes';

/** The floor, plus `factor` times the value where that is positive. */
function overFloor(floor: v128, factor: f32, values: usize): v128 {
  return addProduct(floor, f32x4.splat(factor), f32x4.pmax(v128.load(values), f32x4.splat(0)));
}

/** 1 / (1 + (level / scale)²): how readily a sound of that scale reaches this level. */
function reaches(level: v128, scale: v128): v128 {
  const ratio = f32x4.div(level, scale);
  return f32x4.div(f32x4.splat(1), addProduct(f32x4.splat(1), ratio, ratio));
}

/** Each frame is the first of three spectra, plus the other two times that frame's two weights. */
export function mixSpectra(frames: i32, bins: i32, weights: usize, spectra: usize, to: usize): void {
  const width = <usize>bins * 4;
  for (let frame = 0; frame < frames; frame++, weights += 8, to += width)
    for (let at: usize = 0; at < width; at += 16) {
      const first = addProduct(v128.load(spectra + at), v128.load32_splat(weights), v128.load(spectra + width + at));
      put(to + at, width - at, addProduct(first, v128.load32_splat(weights, 4), v128.load(spectra + 2 * width + at)));
    }
}

/** total += floor / (floor + factor · power) */
export function addReciprocals(count: i32, factor: f32, floors: usize, powers: usize, total: usize): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16) {
    const floor = v128.load(floors + at);
    put(
      total + at,
      end - at,
      f32x4.add(v128.load(total + at), f32x4.div(floor, overFloor(floor, factor, powers + at))),
    );
  }
}

/**
 * The chance that each cell's power, times `factor`, is the call's and not another sound's. The call's scale is `slack`
 * times what is `expected`, and the other's is in `others`. Floors are added to both the power and what is expected.
 */
export function ownShares(
  count: i32,
  factor: f32,
  slack: f32,
  odds: f32,
  novelty: f32,
  floors: usize,
  powers: usize,
  expected: usize,
  others: usize,
  to: usize,
): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16) {
    const floor = v128.load(floors + at),
      level = overFloor(floor, factor, powers + at);
    const scale = f32x4.mul(f32x4.splat(slack), overFloor(floor, 1, expected + at));
    const own = f32x4.add(reaches(level, scale), f32x4.splat(novelty));
    put(to + at, end - at, f32x4.div(own, addProduct(own, f32x4.splat(odds), reaches(level, v128.load(others + at)))));
  }
}

/** A gain that takes each limit off its cell's power, but leaves a cell about `least` of it. */
export function gainsAbove(count: i32, least: f32, powers: usize, limits: usize, to: usize): void {
  const one = f32x4.splat(1);
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16) {
    const power = f32x4.add(v128.load(powers + at), f32x4.splat(1e-30));
    const above = f32x4.pmax(f32x4.sub(one, f32x4.div(v128.load(limits + at), power)), f32x4.splat(0));
    const kept = f32x4.mul(above, above),
      left = f32x4.div(f32x4.splat(least), f32x4.add(f32x4.splat(least), power));
    put(to + at, end - at, f32x4.sqrt(addProduct(kept, f32x4.sub(one, kept), left)));
  }
}

/**
 * Turns each plausible power into a weight, which is near 1 where the `call` is faint beside it, and each surplus into its
 * weighted value, counted up to `most` times the plausible.
 */
export function weighFreeCells(
  count: i32,
  most: f32,
  floors: usize,
  call: usize,
  plausible: usize,
  surplus: usize,
): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16) {
    const other = v128.load(plausible + at),
      background = f32x4.add(other, v128.load(floors + at));
    const free = f32x4.div(background, overFloor(background, 1, call + at)),
      weight = f32x4.mul(free, free);
    put(plausible + at, end - at, weight);
    put(
      surplus + at,
      end - at,
      f32x4.mul(weight, f32x4.pmin(v128.load(surplus + at), f32x4.mul(f32x4.splat(most), other))),
    );
  }
}

/** Each positive stake, times the chance that it is an intruder's once the odds on that are multiplied by `suspicion`. */
export function intrudingCells(count: i32, suspicion: f32, shares: usize, stakes: usize, to: usize): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16) {
    const own = v128.load(shares + at),
      stake = v128.load(stakes + at),
      other = f32x4.mul(f32x4.splat(suspicion), f32x4.sub(f32x4.splat(1), own));
    put(
      to + at,
      end - at,
      v128.and(f32x4.mul(stake, f32x4.div(other, f32x4.add(other, own))), f32x4.gt(stake, f32x4.splat(0))),
    );
  }
}
