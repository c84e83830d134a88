import { writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import FFT from 'fft.js';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { withAudio } from '../../src/audio/open.js';
import { nextPowerOfTwo } from '../../src/audio/stft.js';
import { importCollection } from '../../src/collection/collect.js';
import type { Call, Collection, Mark } from '../../src/collection/collection.js';
import type { Context } from '../../src/core/tasks.js';
import { createRandom } from '../../src/numerics/random.js';

export const RECORDINGS = resolve(import.meta.dirname, '../../../shared/recordings');

export function loadCorpus(name: string, context: Context): Promise<Collection> {
  return importCollection({ inputs: [join(RECORDINGS, name)] }, context);
}

/** A marked call is found when a detection, used once, shares more than half of their joint span. */
export function score(
  marked: readonly Call[],
  found: readonly Mark[],
): { recall: number; precision: number; f1: number } {
  const free = new Set(found);
  for (const call of marked) {
    const match = [...free].find((other) => {
      const shared = Math.min(call.endSeconds, other.endSeconds) - Math.max(call.startSeconds, other.startSeconds);
      const joint = Math.max(call.endSeconds, other.endSeconds) - Math.min(call.startSeconds, other.startSeconds);
      return other.recording === call.recording && 2 * shared > joint;
    });
    if (match) free.delete(match);
  }
  const hits = found.length - free.size;
  return {
    recall: hits / marked.length,
    precision: hits / Math.max(1, found.length),
    f1: (2 * hits) / (marked.length + found.length),
  };
}

function filter(samples: Float32Array, sampleRate: number, gain: (hz: number) => number): Float32Array {
  const size = nextPowerOfTwo(samples.length);
  const transform = new FFT(size);
  const [signal, spectrum] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  samples.forEach((value, index) => (signal[2 * index] = value));
  transform.transform(spectrum, signal);
  for (let i = 0; i < spectrum.length; i++)
    spectrum[i] *= gain((Math.min(i >> 1, size - (i >> 1)) * sampleRate) / size);
  transform.inverseTransform(signal, spectrum);
  return samples.map((_, index) => signal[2 * index]);
}

const inBand = (hz: number): number => Number(hz > 500 && hz < 10_000);
const energy = (samples: Float32Array): number => samples.reduce((total, value) => total + value * value, 0);

/** Copies the recordings into `folder`, each with pink noise `belowDb` under its calls' mean power from 0.5 to 10 kHz. */
export async function addPinkNoise(
  { recordings, calls }: Collection,
  belowDb: number,
  folder: string,
): Promise<Collection> {
  const noisy = [];
  for (const [index, recording] of recordings.entries()) {
    const { sampleRate, frames } = recording.info;
    const samples = await withAudio(recording.path, (reader) => reader.read(0, frames, 0));
    const heard = filter(samples, sampleRate, inBand);
    const cuts = calls
      .filter((call) => call.recording === recording.name)
      .map((call) => heard.subarray(call.startSeconds * sampleRate, call.endSeconds * sampleRate));
    const callPower =
      cuts.reduce((total, cut) => total + energy(cut), 0) / cuts.reduce((total, cut) => total + cut.length, 0);
    const random = createRandom(1, index);
    const noise = filter(
      samples.map(() => random.normal()),
      sampleRate,
      (hz) => 1 / Math.sqrt(Math.max(hz, 100)),
    );
    const gain = Math.sqrt((callPower * frames) / energy(filter(noise, sampleRate, inBand))) * 10 ** (-belowDb / 20);
    const path = join(folder, `${basename(recording.path)}.wav`);
    writeFileSync(path, encodeWav({ sampleRate, samples: samples.map((value, at) => value + gain * noise[at]) }));
    noisy.push({ ...recording, path });
  }
  return { recordings: noisy, calls, problems: [] };
}
