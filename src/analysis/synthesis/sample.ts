// Chooses among the points that MrGap interpolates, and finds their donors.
import { distance } from '../../numerics/floats.js';
import { quantile, sum } from '../../numerics/summary.js';
import type { Blend, DecodingModel } from './types.js';

type Point = readonly number[];

const DONORS = 3;
const CANDIDATES = 12;

/** Gives how far a point lies beyond the range that holds 95% of the real ones along each axis. */
export function overshootOf(real: readonly Point[]): (point: Point) => number {
  const along = real[0].map((_, axis) => real.map((point) => point[axis]));
  const [lows, highs] = [0.025, 0.975].map((share) => along.map((values) => quantile(values, share)));
  return (point) => Math.hypot(...point.map((value, axis) => Math.max(lows[axis] - value, value - highs[axis], 0)));
}

/**
 * The blend for a call's `number`-th point. The nearest call needs the least change, but one time in three the next is
 * the carrier, so that they are not all one rendition. The carrier has half the weight, for its waveform, and shares the
 * rest with the other near calls. An outlier is no carrier, since what makes it one may not be the bird, and nor is
 * a call that another sound overlaps, if a near one is clear.
 */
export function blendAt(point: Point, around: number, number: number, model: DecodingModel): Blend {
  const { points } = model.decoder;
  const away = (call: number): number => distance(point, points[call]) + 1e-9;
  const nearest = [around, ...model.neighbours[around].slice(0, CANDIDATES)]
    .filter((call) => !model.calls[call].outlier && model.calls[call].part === model.calls[around].part)
    .sort((a, b) => away(a) - away(b))
    .slice(0, DONORS);
  const clear = nearest.filter((call) => !model.calls[call].overlapped);
  const carriers = clear.length > 0 ? clear : nearest;
  const carrier = (number % 3 === 1 ? carriers[1] : undefined) ?? carriers[0] ?? around;
  const calls = [...new Set([around, ...nearest])];
  const closeness = calls.map((call) => away(call) ** -2);
  const weights = calls.map((call, i) => (Number(call === carrier) + closeness[i] / sum(closeness)) / 2);
  return { calls, weights, point };
}
