// The loops of src/analysis/denoising, which explains them. The posterior's powers are multiples of the background's.
import { addLanes, addProduct, put, sumOfPair, take } from './lanes';

function plusOne(values: v128): v128 {
  return f32x4.add(values, f32x4.splat(1));
}

function positive(values: v128): v128 {
  return f32x4.pmax(values, f32x4.splat(0));
}

function square(values: v128): v128 {
  return f32x4.mul(values, values);
}

/** to = max(powers, 0) / backgrounds */
export function overBackground(count: i32, powers: usize, backgrounds: usize, to: usize): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16)
    put(to + at, end - at, f32x4.div(positive(v128.load(powers + at)), v128.load(backgrounds + at)));
}

/** Moves what is expected towards the call's own power, halfway where their roots differ by `surprise`. */
export function admitNovelty(
  count: i32,
  surprise: f32,
  leastShare: f32,
  own: usize,
  prior: usize,
  expected: usize,
): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16) {
    const seen = v128.load(own + at),
      shown = positive(f32x4.sub(seen, f32x4.splat(1)));
    const gap = f32x4.div(
      f32x4.sub(f32x4.sqrt(seen), f32x4.sqrt(plusOne(v128.load(prior + at)))),
      f32x4.splat(surprise),
    );
    const stays = f32x4.div(f32x4.splat(1 - leastShare), plusOne(square(square(gap))));
    put(expected + at, end - at, addProduct(shown, stays, f32x4.sub(v128.load(expected + at), shown)));
  }
}

/** Each cell's score and information, for a factor on the expected power. */
export function scoreCells(count: i32, seen: usize, expected: usize, scores: usize, information: usize): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16) {
    const call = v128.load(expected + at),
      share = f32x4.div(call, plusOne(call));
    const misfit = f32x4.sub(f32x4.div(v128.load(seen + at), plusOne(call)), f32x4.splat(1));
    put(scores + at, end - at, f32x4.mul(share, misfit));
    put(information + at, end - at, square(share));
  }
}

/** expected *= max(1 + slope / (curvature + inertia), 0) */
export function stepCells(count: i32, inertia: f32, slopes: usize, curvatures: usize, expected: usize): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16) {
    const step = f32x4.div(v128.load(slopes + at), f32x4.add(v128.load(curvatures + at), f32x4.splat(inertia)));
    put(expected + at, end - at, f32x4.mul(v128.load(expected + at), positive(plusOne(step))));
  }
}

/** Turns what is expected into the Wiener gain w, and what is seen into √(w² + keptVariance · w / (seen + 0.1)). */
export function gainCells(count: i32, keptVariance: f32, expected: usize, seen: usize): void {
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16) {
    const call = v128.load(expected + at),
      wiener = f32x4.div(call, plusOne(call));
    const variance = f32x4.div(wiener, f32x4.add(v128.load(seen + at), f32x4.splat(0.1)));
    put(expected + at, end - at, wiener);
    put(seen + at, end - at, f32x4.sqrt(addProduct(square(wiener), f32x4.splat(keptVariance), variance)));
  }
}

/**
 * From an average and its blur, the prior: the blur less its speckle, plus the detail as far as that stands above the
 * noise. Each frame has a deviation, in multiples of the `noise` in a bin.
 */
// prettier-ignore
export function shapePrior(frames: i32, bins: i32, speckle: f32, deviations: usize, noise: usize, blurred: usize, average: usize, to: usize): void {
  const width = <usize>bins * 4;
  for (let frame = 0; frame < frames; frame++, deviations += 4, blurred += width, average += width, to += width)
    for (let at: usize = 0; at < width; at += 16) {
      const level = v128.load(blurred + at),
        deviation = f32x4.mul(v128.load32_splat(deviations), v128.load(noise + at)),
        least = f32x4.mul(f32x4.splat(speckle), deviation);
      const detail = f32x4.div(f32x4.sub(v128.load(average + at), level), plusOne(square(f32x4.div(deviation, level))));
      const prior = f32x4.add(f32x4.sub(level, f32x4.mul(least, f32x4.div(least, level))), detail);
      put(to + at, width - at, v128.and(positive(prior), f32x4.gt(level, least)));
    }
}

/** The sum of the values in whose cells `tested` passes `limits`. */
export function sumWhereAbove(count: i32, values: usize, tested: usize, limits: usize): f64 {
  let total = f64x2.splat(0);
  for (let at: usize = 0, end = <usize>count * 4; at < end; at += 16)
    total = addLanes(
      total,
      v128.and(take(values + at, end - at), f32x4.gt(v128.load(tested + at), v128.load(limits + at))),
    );
  return sumOfPair(total);
}
