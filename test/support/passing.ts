// Recordings of calls among sounds that come and go.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { simulateCall } from '../../src/collection/demo/voice.js';
import { createRandom } from '../../src/numerics/random.js';

export const RATE = 32_000;

export function tone(hz, seconds, loudness) {
  const length = Math.round(seconds * RATE);
  const envelope = (i) => Math.min(1, i / 100, (length - i) / 100);
  return Float32Array.from({ length }, (_, i) => loudness * envelope(i) * Math.sin((2 * Math.PI * hz * i) / RATE));
}

export const whistle = (position, seed = 0) =>
  simulateCall({ pitchHz: 5000 + 600 * position, durationSeconds: 0.08, buzz: 0.02 }, createRandom(seed)).map(
    (sample) => 0.2 * sample,
  );

/**
 * Writes one recording for each scene, and their table. A scene has its `call`, and `others`: sounds, each with its start
 * in seconds from the call's. `clean` holds each recording with its call alone.
 */
export function writeScenes(scenes, folder, { noise = 0.001, margin = 0.25 } = {}) {
  const [lines, start] = [['file,start_s,end_s'], Math.round(margin * RATE)];
  const clean = scenes.map(({ call, others = [] }, index) => {
    const random = createRandom(index);
    const alone = new Float32Array(call.length + 2 * start);
    alone.set(call, start);
    const samples = alone.map((sample) => sample + noise * random.normal());
    for (const [seconds, sound] of others)
      sound.forEach((sample, i) => (samples[start + Math.round(seconds * RATE) + i] += sample));
    writeFileSync(join(folder, `${index}.wav`), encodeWav({ sampleRate: RATE, samples }));
    lines.push(`${index}.wav,${start / RATE},${(start + call.length) / RATE}`);
    return alone;
  });
  const table = join(folder, 'calls.csv');
  writeFileSync(table, lines.join('\n'));
  return { folder, table, clean };
}

export const isCrossed = (index) => index % 3 === 0;

/** Another bird, as loud as the call and just below it, sings near every call, and right across each third one. */
export const crossedScenes = (count) =>
  Array.from({ length: count }, (_, index) => {
    const other = (seconds) => tone(3000 + 40 * (index % 7), seconds, 0.12);
    const across = isCrossed(index) ? [[-0.04 - 0.002 * index, other(0.12 + 0.003 * index)]] : [];
    return { call: whistle(index / count, index), others: [[-0.22, other(0.06)], [0.24, other(0.06)], ...across] };
  });
