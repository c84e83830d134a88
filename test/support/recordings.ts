import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { createRandom } from '../../src/numerics/random.js';

export const hasFfmpeg = spawnSync('ffmpeg', ['-version']).status === 0;
if (!hasFfmpeg) console.warn('ffmpeg is absent: skipping the tests that compare with it.');

export const ffmpeg = (...args) =>
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args.map(String)], { maxBuffer: 1 << 28 });

export function chunk(id, content, statedSize = content.length) {
  const head = Buffer.from(`${id}....`, 'latin1');
  head.writeUInt32LE(statedSize, 4);
  return Buffer.concat([head, Buffer.from(content), Buffer.alloc(content.length % 2)]);
}

export const comment = (text) =>
  chunk('LIST', Buffer.concat([Buffer.from('INFO'), chunk('ICMT', Buffer.from(`${text}\0`))]));

/** A 16-bit WAV from one array of samples for each channel. `before` and `after` are chunks around the data. */
export function wav(channels, { rate = 16_000, before = [], after = [], dataSize = undefined } = {}) {
  const format = Buffer.alloc(16);
  format.writeUInt16LE(1, 0);
  format.writeUInt16LE(channels.length, 2);
  format.writeUInt32LE(rate, 4);
  format.writeUInt32LE((2 * channels.length * rate) % 2 ** 32, 8);
  format.writeUInt16LE(2 * channels.length, 12);
  format.writeUInt16LE(16, 14);
  const data = new Int16Array(channels[0].length * channels.length);
  channels.forEach((samples, channel) =>
    samples.forEach((value, i) => (data[i * channels.length + channel] = Math.round(value * 32_768))),
  );
  const body = [chunk('fmt ', format), ...before, chunk('data', Buffer.from(data.buffer), dataSize), ...after];
  return chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...body]));
}

export function noise(length, amplitude, seed = 0) {
  const random = createRandom(seed);
  return new Float32Array(length).map(() => amplitude * random.normal());
}

/** Adds a frequency sweep to `samples`, with an echo that dies away by 8.7 dB every `echo` seconds. */
export function addSweep(
  samples,
  rate,
  start,
  { seconds = 0.1, from = 2000, to = 5000, amplitude = 0.2, echo = 0 } = {},
) {
  const random = createRandom(Math.round(start * rate));
  for (let i = 0; i < (seconds + 6 * echo) * rate; i++) {
    const time = i / rate;
    const tone = Math.sin(2 * Math.PI * (from + ((to - from) * time) / (2 * seconds)) * time);
    const edge = Math.min(1, time / 0.002, (seconds - time) / 0.002);
    samples[Math.round(start * rate) + i] +=
      amplitude * (time < seconds ? edge * tone : 0.05 * random.normal() * Math.exp((seconds - time) / echo));
  }
  return samples;
}

/** Writes each entry under `folder`, and returns the folder. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Copies of `bytes` with a few overwritten, mostly near the start and often with extremes, and sometimes cut short. */
export function mutations(bytes) {
  const place = fc.oneof(fc.nat(Math.min(120, bytes.length - 1)), fc.nat(bytes.length - 1));
  const run = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 4 }),
    fc.constantFrom([255, 255, 255, 255], [0, 0, 0, 0], [255, 255, 255, 127], [34], [10], [57, 101, 57, 57]),
  );
  return fc
    .tuple(fc.array(fc.tuple(place, run), { maxLength: 5 }), fc.option(fc.nat(bytes.length), { freq: 2 }))
    .map(([edits, length]) => {
      const copy = Buffer.from(bytes);
      for (const [at, values] of edits) Buffer.from(values).copy(copy, at);
      return copy.subarray(0, length ?? undefined);
    });
}
