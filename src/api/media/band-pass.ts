import { allBins, applyGains, nextPowerOfTwo } from '../../audio/stft.js';
import type { Sound } from '../../audio/types.js';

export interface HeardBand {
  readonly lowHz?: number;
  readonly highHz?: number;
}

/** The edges are then about 100 Hz wide, and a note rings for no longer than the ear can tell. */
const WINDOW_SECONDS = 0.02;
/** At the rates of bat recorders, a longer window would smear a whole call. */
const LONGEST_WINDOW = 1024;

/** Only what lies in the band. */
export function bandPass(sound: Sound, { lowHz = 0, highHz = Infinity }: HeardBand): Sound {
  const { samples, sampleRate } = sound;
  if (lowHz <= 0 && highHz >= sampleRate / 2) return sound;
  const fftSize = Math.min(LONGEST_WINDOW, nextPowerOfTwo(WINDOW_SECONDS * sampleRate));
  const framing = { fftSize, windowSamples: fftSize, hopSamples: fftSize / 4 };
  const [{ bins }, binHz] = [allBins(framing), sampleRate / fftSize];
  const frames = Math.ceil(samples.length / framing.hopSamples) + 1;
  const gains = new Float32Array(frames * bins);
  const [first, last] = [Math.round(lowHz / binHz), Math.min(bins - 1, Math.round(highHz / binHz))];
  for (let frame = 0; frame < frames; frame++) gains.fill(1, frame * bins + first, frame * bins + last + 1);
  return { sampleRate, samples: applyGains(samples, gains, framing, { firstCentre: 0, frames }) };
}
