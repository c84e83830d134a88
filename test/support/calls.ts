import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beginAnalysis, finishAnalysis } from '../../src/analysis/analyse.js';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { importCollection } from '../../src/collection/collect.js';
import { simulateCall } from '../../src/collection/demo/voice.js';
import { inlineRunner } from '../../src/core/tasks.js';
import { createRandom } from '../../src/numerics/random.js';
import { scratch } from './files.js';

export const inline = { runner: inlineRunner };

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
export function writeCalls(voices, { noise = 0.001, margin = 0.15, folder = scratch() } = {}) {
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

export async function collectionOf(voices, options = {}) {
  const { folder, table, clean } = writeCalls(voices, options);
  return { collection: await importCollection({ inputs: [folder], tables: [table] }, inline), clean };
}

/** Finished results, as a project holds them. */
export async function resultsOf(collection, settings) {
  const begun = await beginAnalysis(collection, settings, inline);
  return { ...begun, models: (await finishAnalysis(begun, inline)).models };
}
