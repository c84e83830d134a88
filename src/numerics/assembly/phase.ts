// The steps of Griffin-Lim, on signals and cells laid out as in frames.ts.
import { dataOf, placesOf, sizeOf } from './fourier';
import { addFrames, analyseFrames, powerAt, scaleAt } from './frames';
import { addProduct, loadColumn } from './lanes';

/** Copies cells of all bins into the order in which a plan holds them. */
export function arrangeCells(plan: usize, frames: i32, cells: usize, arranged: usize): void {
  const width: usize = 2 * sizeOf(plan) + 4,
    places = placesOf(plan);
  for (let frame = 0; frame < frames; frame += 4, cells += 4 * width, arranged += 4 * width)
    for (let at: usize = 0; at < width; at += 4)
      v128.store(arranged + <usize>load<u32>(places + at) / 2, loadColumn(cells + at, width));
}

/** Adds to `total` the frames of `signal`, each with its magnitudes replaced by the arranged ones in `wanted`. */
export function imposeMagnitudes(
  plan: usize,
  frames: i32,
  hopSamples: i32,
  wanted: usize,
  signal: usize,
  total: usize,
): void {
  const hop = <usize>hopSamples * 4,
    data = dataOf(plan),
    last = data + 16 * sizeOf(plan);
  for (let frame = 0; frame < frames; frame += 4, signal += 4 * hop, total += 4 * hop) {
    analyseFrames(plan, hop, signal);
    for (let at = data; at <= last; at += 32, wanted += 16)
      scaleAt(at, f32x4.div(v128.load(wanted), f32x4.sqrt(f32x4.add(powerAt(at), f32x4.splat(1e-20)))));
    addFrames(plan, hop, total);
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
    v128.store(ahead + at, addProduct(next, f32x4.splat(momentum), f32x4.sub(next, v128.load(current + at))));
    v128.store(current + at, next);
    v128.store(total + at, f32x4.splat(0));
  }
}
