import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { simulateCall } from '../../src/collection/demo/voice.js';
import { createRandom } from '../../src/numerics/random.js';

/** Voices whose pitch and duration rise together, at these positions from 0 to 1. */
export const voiceAt = (position) => ({
  pitchHz: 4500 + 2000 * position,
  durationSeconds: 0.06 + 0.04 * position,
  buzz: 0.02,
});
export const evenly = (count) => Array.from({ length: count }, (_, i) => i / (count - 1));

/**
 * Writes one recording for each voice, and their table. A voice may set its own `rate`, `loudness` and `noise`.
 * `clean` holds each recording without its noise.
 */
export function writeCalls(voices, { noise = 0.001, margin = 0.15, folder }) {
  const lines = ['file,start_s,end_s'];
  const clean = voices.map((voice, index) => {
    const { rate = 32_000, loudness = 0.2, noise: level = noise } = voice;
    const random = createRandom(voice.seed ?? index);
    const call = simulateCall(voice, random, rate).map((sample) => loudness * sample);
    const start = Math.round(margin * rate);
    const samples = new Float32Array(call.length + 2 * start);
    samples.set(call, start);
    const noisy = samples.map((sample) => sample + level * random.normal());
    writeFileSync(join(folder, `${index}.wav`), encodeWav({ sampleRate: rate, samples: noisy }));
    lines.push(`${index}.wav,${start / rate},${(start + call.length) / rate}`);
    return samples;
  });
  const table = join(folder, 'calls.csv');
  writeFileSync(table, lines.join('\n'));
  return { folder, table, clean };
}

/** Three plainly different calls, each varying a little. Call `i` is of kind `i % 3`. */
export const threeKinds = (each) =>
  evenly(each).flatMap((position) => [
    { pitchHz: 6200 + 100 * position, durationSeconds: 0.1 + 0.005 * position, buzz: 0.02 },
    { pitchHz: 2500 + 60 * position, durationSeconds: 0.05, buzz: 0.25 },
    { pitchHz: 4000 + 80 * position, durationSeconds: 0.25, buzz: 0.08 },
  ]);
