import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { formatCsv, type Cell } from '../../annotations/csv-writer.js';
import { encodeWav } from '../../audio/encode-wav.js';
import { explainFileError } from '../../core/errors.js';
import { makeFolder } from '../../core/files.js';
import { createRandom, type Random } from '../../numerics/random.js';
import { DEMO_RATE, simulateBackground, simulateCall, type Voice } from './voice.js';

export interface DemoOptions {
  /** Default: 80. */
  readonly calls?: number;
  /** Default: 0. */
  readonly seed?: number;
}

/** What is planted: calls are longer in forest, each bird has its own pitch and buzz, and pitch rises with warmth. */
export const PLANTED = {
  durationSeconds: { meadow: 0.13, forest: 0.16 },
  pitchHzPerDegree: 45,
} as const;

const BIRDS = 8;
const CALLS_PER_RECORDING = 10;
const SPACING_SECONDS = 0.6;
const COLUMNS = ['file', 'start_s', 'end_s', 'label', 'individual', 'habitat', 'temperature_c'];

type Habitat = keyof typeof PLANTED.durationSeconds;

const habitatOf = (bird: number): Habitat => (bird % 2 ? 'forest' : 'meadow');

function voiceOf(bird: number, degrees: number, random: Random): Voice {
  const ownPitchHz = 6200 + 70 * ((3 * bird) % BIRDS);
  const ownLength = 0.96 + 0.025 * Math.floor(bird / 2);
  return {
    pitchHz: ownPitchHz + PLANTED.pitchHzPerDegree * (degrees - 14) + 25 * random.normal(),
    durationSeconds: PLANTED.durationSeconds[habitatOf(bird)] * ownLength * (1 + 0.04 * random.normal()),
    buzz: 0.02 + 0.009 * ((5 * bird) % BIRDS) + 0.002 * random.normal(),
  };
}

async function writeRecording(folder: string, index: number, count: number, random: Random): Promise<Cell[][]> {
  const bird = index % BIRDS;
  const individual = `bird-${'ABCDEFGH'[bird]}`;
  const file = `simulated-${individual}-${Math.floor(index / BIRDS) + 1}.wav`;
  const length = Math.round((count + 0.5) * SPACING_SECONDS * DEMO_RATE);
  const samples = simulateBackground(length, 0.02 + 0.015 * random.uniform(), random);
  const rows = Array.from({ length: count }, (_, place) => {
    const degrees = Math.round(60 + 160 * random.uniform()) / 10;
    const call = simulateCall(voiceOf(bird, degrees, random), random);
    const start = Math.round((place + 0.5 + 0.2 * random.uniform()) * SPACING_SECONDS * DEMO_RATE);
    const loudness = 0.12 + 0.12 * random.uniform();
    for (let i = 0; i < call.length; i++) samples[start + i] += loudness * call[i];
    const seconds = [start, start + call.length].map((sample) => sample / DEMO_RATE);
    return [file, ...seconds, 'simulated call', individual, habitatOf(bird), degrees];
  });
  const comment = 'SIMULATED by Pipit for its demo. Not a recording of any bird.';
  await writeFile(join(folder, file), encodeWav({ sampleRate: DEMO_RATE, samples }, { comment }));
  return rows;
}

/** Writes simulated recordings and their `calls.csv`. */
export async function writeDemo(folder: string, { calls = 80, seed = 0 }: DemoOptions = {}): Promise<void> {
  const perRecording = Math.min(CALLS_PER_RECORDING, Math.ceil(calls / BIRDS));
  const rows: Cell[][] = [];
  try {
    makeFolder(folder);
    for (let index = 0; rows.length < calls; index++) {
      const count = Math.min(perRecording, calls - rows.length);
      rows.push(...(await writeRecording(folder, index, count, createRandom(seed, index))));
    }
    await writeFile(join(folder, 'calls.csv'), formatCsv(COLUMNS, rows));
  } catch (error) {
    throw explainFileError(folder, error);
  }
}
