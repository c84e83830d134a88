// Operations on a curve that has one value for each frame.
import { mean } from '../numerics/summary.js';

export function toDecibels(level: Float32Array): Float32Array {
  const decibels = new Float32Array(level.length);
  for (let i = 0; i < level.length; i++) decibels[i] = 10 * Math.LOG10E * Math.log(level[i] + 1e-6);
  return decibels;
}

/** The mean of each value and `reach` neighbours on either side. */
export function smooth(values: Float32Array, reach: number): Float32Array {
  const means = new Float32Array(values.length);
  for (let index = 0; index < values.length; index++) {
    const from = Math.max(0, index - reach);
    const to = Math.min(values.length, index + reach + 1);
    let total = 0;
    for (let i = from; i < to; i++) total += values[i];
    means[index] = total / (to - from);
  }
  return means;
}

/** Each value raised to the highest peak around it, less `fall` for every step away from that peak. */
export function shadow(values: Float32Array, fall: number): Float32Array {
  const cast = values.slice();
  for (let i = 1; i < cast.length; i++) cast[i] = Math.max(cast[i], cast[i - 1] - fall);
  for (let i = cast.length - 2; i >= 0; i--) cast[i] = Math.max(cast[i], cast[i + 1] - fall);
  return cast;
}

/** The highest value from `from` up to `to`, as far as the curve reaches. */
export function peakOf(values: Float32Array, from: number, to: number): number {
  let peak = -Infinity;
  for (let i = Math.max(0, from); i < Math.min(values.length, to); i++) if (values[i] > peak) peak = values[i];
  return peak;
}

/** Fills every dip that is at most `2 · reach` frames wide. */
export function closed(values: Float32Array, reach: number): Float32Array {
  const negatedPeaks = (curve: Float32Array): Float32Array => {
    const peaks = new Float32Array(curve.length);
    for (let i = 0; i < curve.length; i++) peaks[i] = -peakOf(curve, i - reach, i + reach + 1);
    return peaks;
  };
  return negatedPeaks(negatedPeaks(values));
}

/** Gives the values a mean of 0 and a length of 1, in place, so that a dot product is a correlation. */
export function standardise(values: Float32Array): Float32Array {
  const centre = mean(values);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] -= centre) ** 2;
  const scale = squares > 1e-12 ? 1 / Math.sqrt(squares) : 0;
  for (let i = 0; i < values.length; i++) values[i] *= scale;
  return values;
}
