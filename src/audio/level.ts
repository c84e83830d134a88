import { addressOf, dotFloats, updated } from '../numerics/floats.js';
import { kernels, withScratch } from '../numerics/workspace.js';

/** A little under full scale, since a player's resampler can overshoot. */
const HIGHEST_PEAK = 0.98;

export function energy(values: Float32Array): number {
  return dotFloats(values, values);
}

export function peak(values: Float32Array): number {
  return withScratch(() => kernels.peakFloat(values.length, addressOf(values)));
}

/** In place. */
export function amplify(values: Float32Array, gain: number): Float32Array {
  return updated(values, (at) => kernels.scaleFloats(values.length, gain, at));
}

/** Scales to norm 1, in place. Zeros stay zeros. */
export function normalise(values: Float32Array): Float32Array {
  const total = energy(values);
  return total > 0 ? amplify(values, 1 / Math.sqrt(total)) : values;
}

/** Turns the whole sound down, in place, if it would clip. */
export function limitPeak(samples: Float32Array): Float32Array {
  const highest = peak(samples);
  return highest > HIGHEST_PEAK ? amplify(samples, HIGHEST_PEAK / highest) : samples;
}

/** Raises the first samples from silence and lowers the last to it, in place, so that neither end clicks. */
export function fade(samples: Float32Array, inSamples: number, outSamples: number): Float32Array {
  const ramp = (i: number, length: number): number => Math.sin((Math.PI * i) / (2 * length)) ** 2;
  for (let i = 0; i < Math.min(inSamples, samples.length); i++) samples[i] *= ramp(i, inSamples);
  for (let i = 0; i < Math.min(outSamples, samples.length); i++) samples[samples.length - 1 - i] *= ramp(i, outSamples);
  return samples;
}
