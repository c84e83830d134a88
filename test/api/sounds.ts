import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { encodeWav } from '../../src/audio/encode-wav.js';

export const tone = (hertz, sampleRate, frames, amplitude = 0.5) =>
  Float32Array.from({ length: frames }, (_, i) => amplitude * Math.sin((2 * Math.PI * hertz * i) / sampleRate));

/** The pitch of a steady tone, from how often it crosses zero in its middle half. */
export function pitchOf(samples, sampleRate) {
  const middle = samples.slice(samples.length / 4, (3 * samples.length) / 4);
  return (middle.filter((value, i) => i > 0 && middle[i - 1] < 0 && value >= 0).length * sampleRate) / middle.length;
}

export function writeSound(path, sampleRate, samples) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, encodeWav({ sampleRate, samples }));
  return { name: 'sound', path, channel: 0, info: { sampleRate, channels: 1, frames: samples.length } };
}
