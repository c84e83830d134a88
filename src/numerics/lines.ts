// Lines of single-precision values: read between them, pooled on a coarser axis, and followed from one to the next.
import { addressOf, paddedFloats, spareFloats, written } from './floats.js';
import { kernels, reserve, withScratch } from './workspace.js';

/** The line at each of `places` plus `offset`, by linear interpolation. Past either end it keeps that end's value. */
export function readAt(line: Float32Array, places: Float32Array, offset: number, into: Float32Array): Float32Array {
  return written(into, (to) => {
    const padded = paddedFloats(line, line.length + 1);
    kernels.readPlaces(places.length, offset, line.length - 1, addressOf(places), padded.byteOffset, to);
  });
}

/**
 * Value `i` lies at `first + i · step` on the axis of `into`, and its square is shared between the two places around it.
 * Past either end it goes to that end. `step` is positive, and `into` has two places or more.
 */
export function spreadSquares(values: Float32Array, first: number, step: number, into: Float32Array): Float32Array {
  return written(into, (to) =>
    kernels.spreadSquares(values.length, first, step, into.length - 1, addressOf(values), to),
  );
}

/**
 * One place in each line, such that their gains, less `price` times each squared step from line to line, are greatest.
 * No step is longer than `reach`.
 */
export function bestRoute(gains: readonly Float32Array[], price: number, reach: number): number[] {
  return withScratch(() => {
    const count = gains[0].length;
    const padded = spareFloats(count + 2 * reach).fill(-Infinity);
    const [totals, best] = [padded.subarray(reach, reach + count), spareFloats(count)];
    const steps = reserve(Int32Array, gains.length * count);
    totals.set(gains[0]);
    for (let line = 1; line < gains.length; line++) {
      kernels.bestSteps(count, reach, price, totals.byteOffset, best.byteOffset, steps.byteOffset + 4 * line * count);
      for (let place = 0, own = gains[line]; place < count; place++) totals[place] = best[place] + own[place];
    }
    const route = [0];
    for (let place = 1; place < count; place++) if (totals[place] > totals[route[0]]) route[0] = place;
    for (let line = gains.length - 1; line > 0; line--) route.unshift(route[0] + steps[line * count + route[0]]);
    return route;
  });
}
