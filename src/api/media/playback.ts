import { fade, peak } from '../../audio/level.js';
import { resample } from '../../audio/resample.js';
import { magnitudes } from '../../audio/stft.js';
import type { Sound } from '../../audio/types.js';
import { median } from '../../numerics/summary.js';
import type { SoundDetails } from '../views.js';
import { bandPass, type HeardBand } from './band-pass.js';

export interface PlaybackRequest {
  readonly sound: Sound;
  readonly slowdown: number;
  /** Default: every frequency. */
  readonly band?: HeardBand;
  /** Decides whether the sound is too high to hear, so that all versions of one call play at one pitch. */
  readonly pitchFrom?: Sound;
  /** Sets the gain, so that what denoising removed is heard at the level it had beside the call. */
  readonly loudnessFrom?: Sound;
}

export const OUTPUT_RATE = 48_000;
const ULTRASOUND_HZ = 15_000;
const COMFORTABLE_HZ = 8000;
const TARGET_RMS = 0.1;
const HIGHEST_PEAK = 0.95;
const LOUDNESS_SECONDS = 0.05;
const FADE_SAMPLES = 48;
const MOST_FRAMES = 4000;

/** The mean frequency of whatever stands out from the steady background. Rumble is not counted. */
function callFrequencyHz({ samples, sampleRate }: Sound): number {
  const size = 256;
  const bins = size / 2;
  const hopSamples = Math.max(size / 2, Math.ceil(samples.length / MOST_FRAMES));
  const frames = Math.ceil(samples.length / hopSamples);
  const shape = { windowSamples: size, fftSize: size, hopSamples };
  const cells = magnitudes(samples, shape, { firstCentre: 0, frames, firstBin: 0, bins });
  let [weighted, total] = [0, 0];
  for (let bin = 2; bin < bins; bin++) {
    const levels = Float32Array.from({ length: frames }, (_, frame) => cells[frame * bins + bin]);
    const weight = (Math.max(...levels) - Math.min(median(levels), Math.max(...levels) / 2)) ** 4;
    weighted += (weight * bin * sampleRate) / size;
    total += weight;
  }
  return total > 0 ? weighted / total : 0;
}

export function audibleSlowdown(sound: Sound): number {
  const frequencyHz = sound.sampleRate > 2 * ULTRASOUND_HZ ? callFrequencyHz(sound) : 0;
  return frequencyHz > ULTRASOUND_HZ ? 2 ** Math.ceil(Math.log2(frequencyHz / COMFORTABLE_HZ)) : 1;
}

/** Brings the loudest moment to a common level, so that silence around a call makes no difference. */
function matchingGain(samples: Float32Array, sampleRate: number): number {
  const span = Math.min(samples.length, Math.round(LOUDNESS_SECONDS * sampleRate));
  let [energy, most] = [0, 0];
  for (let i = 0; i < samples.length; i++) {
    energy += samples[i] ** 2 - (i >= span ? samples[i - span] ** 2 : 0);
    most = Math.max(most, energy);
  }
  return most > 0 ? TARGET_RMS / Math.sqrt(most / span) : 1;
}

/** What would bring `reference` to the common loudness, or less where `values` would then clip. */
export const safeGain = (reference: Sound, values: Float32Array): number =>
  Math.min(matchingGain(reference.samples, reference.sampleRate), HIGHEST_PEAK / (peak(values) || 1));

/** Slows and resamples a sound for the speakers. A browser would do that by linear interpolation, which aliases. */
export function prepareSound(request: PlaybackRequest): { values: Float32Array; details: SoundDetails } {
  const sound = bandPass(request.sound, request.band ?? {});
  const { pitchFrom = sound, loudnessFrom = sound } = request;
  const slowdown = Math.max(request.slowdown, audibleSlowdown(pitchFrom));
  const values = resample(sound.samples, sound.sampleRate, OUTPUT_RATE * slowdown).slice();
  fade(values, FADE_SAMPLES, FADE_SAMPLES);
  return { values, details: { sampleRate: OUTPUT_RATE, slowdown, gain: safeGain(loudnessFrom, values) } };
}
