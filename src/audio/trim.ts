import type { Sound } from './types.js';

/** The share of the energy that trimming may take from each end. */
const TRIMMED_ENERGY = 0.001;

/** The samples that are left when up to this share of the energy is taken from each end. */
export function energySpan(samples: Float32Array, share: number): { start: number; end: number } {
  const limit = share * samples.reduce((total, value) => total + value ** 2, 0);
  let [start, end] = [0, samples.length];
  for (let energy = 0; (energy += samples[start] ** 2) < limit;) start++;
  for (let energy = 0; (energy += samples[end - 1] ** 2) < limit;) end--;
  return { start, end };
}

/** A copy with no more quiet at each end than the margin. */
export function trimQuiet({ samples, sampleRate }: Sound, marginSeconds: number = 0.005): Sound {
  const { start, end } = energySpan(samples, TRIMMED_ENERGY);
  const margin = Math.round(marginSeconds * sampleRate);
  return { sampleRate, samples: samples.slice(Math.max(0, start - margin), end + margin) };
}
