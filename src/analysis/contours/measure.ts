import { mean, median } from '../../numerics/summary.js';
import type { ContourMeasurements } from '../measurements/names.js';
import { stretchesOf, type Contour } from './contour.js';

/** A line has turned once it has come back by this ratio, which is about half a semitone. */
const TURN = 1.03;

/** The points at which an unbroken line turns from rising to falling, or from falling to rising. */
function turnsIn(hz: Float32Array): number[] {
  const turns: number[] = [];
  let [direction, highest, lowest] = [0, 0, 0];
  for (let point = 1; point < hz.length; point++) {
    if (hz[point] > hz[highest]) highest = point;
    if (hz[point] < hz[lowest]) lowest = point;
    if (direction <= 0 && hz[point] > TURN * hz[lowest]) {
      if (direction < 0) turns.push(lowest);
      [direction, highest] = [1, point];
    } else if (direction >= 0 && TURN * hz[point] < hz[highest]) {
      if (direction > 0) turns.push(highest);
      [direction, lowest] = [-1, point];
    }
  }
  return turns;
}

/** The usual length of a whole cycle, in points. The median finds it, and the mean of those near it is finer than a point. */
function usualCycle(turns: readonly (readonly number[])[]): number {
  const cycles = turns.flatMap((own) => own.slice(2).map((point, i) => point - own[i]));
  if (cycles.length === 0) return Infinity;
  const middle = median(cycles);
  return mean(cycles.filter((cycle) => Math.abs(cycle / middle - 1) <= 0.25)) || middle;
}

/** Undefined for a call with no line. */
export function measureContour({ hz, stepSeconds }: Contour): ContourMeasurements | undefined {
  const drawn = hz.filter((value) => value > 0);
  if (drawn.length === 0) return undefined;
  const turns = stretchesOf(hz).map((stretch) => turnsIn(hz.subarray(...stretch)));
  return {
    contour_start_hz: drawn[0],
    contour_end_hz: drawn[drawn.length - 1],
    contour_min_hz: drawn.reduce((a, b) => Math.min(a, b)),
    contour_max_hz: drawn.reduce((a, b) => Math.max(a, b)),
    contour_mean_hz: mean(drawn),
    inflections: turns.flat().length,
    modulation_rate_hz: 1 / (usualCycle(turns) * stepSeconds),
  };
}
