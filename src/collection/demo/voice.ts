import type { Random } from '../../numerics/random.js';

export const DEMO_RATE = 32_000;

/** The lines along which simulated calls vary. */
export interface Voice {
  /** The frequency at the call's highest point. */
  readonly pitchHz: number;
  readonly durationSeconds: number;
  /** How far the buzz swings the frequency, as a share of it. */
  readonly buzz: number;
}

const BUZZ_CYCLES = 5;
const PEAK_POSITION = 0.2;

/** The fundamental at a position in the call, from 0 to 1: a quick rise, then a long buzzy fall. */
export function frequencyAt({ pitchHz, buzz }: Voice, position: number): number {
  const rise = Math.max(0, 1 - position / PEAK_POSITION);
  const fall = Math.max(0, (position - PEAK_POSITION) / (1 - PEAK_POSITION));
  const swing = buzz * fall * Math.sin(2 * Math.PI * BUZZ_CYCLES * fall);
  return pitchHz * (1 - 0.18 * rise ** 2 - 0.25 * fall ** 1.5 + swing);
}

/** A whistle like a pipit's flight call, with a faint second harmonic and a peak near 1. */
export function simulateCall(voice: Voice, random: Random, sampleRate: number = DEMO_RATE): Float32Array {
  const samples = new Float32Array(Math.round(voice.durationSeconds * sampleRate));
  let phase = 2 * Math.PI * random.uniform();
  for (let i = 0; i < samples.length; i++) {
    const position = i / samples.length;
    const hz = frequencyAt(voice, position);
    phase += (2 * Math.PI * hz) / sampleRate;
    const harmonic = 4 * voice.pitchHz < sampleRate ? 0.06 * Math.sin(2 * phase) : 0;
    samples[i] = Math.sqrt(Math.sin(Math.PI * position)) * (1 - 0.35 * position) * (Math.sin(phase) + harmonic);
  }
  return samples;
}

/** Hiss with a low rumble under it, like wind in leaves. `level` is the standard deviation of the hiss. */
export function simulateBackground(length: number, level: number, random: Random): Float32Array {
  const samples = new Float32Array(length);
  for (let i = 0, rumble = 0; i < length; i++) {
    const hiss = random.normal();
    rumble = 0.95 * rumble + 0.25 * hiss;
    samples[i] = level * (hiss + rumble);
  }
  return samples;
}
