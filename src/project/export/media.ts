// The sounds and spectrograms of a dataset. Threads write the WAV files, and hand back the spectrograms in order.
import { writeFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { encodeWav } from '../../audio/encode-wav.js';
import type { Sound } from '../../audio/types.js';
import type { AnalysedCall, Analysis, Grid, Spectrogram, SyntheticCall } from '../../calls/analysis.js';
import { shapeOnGrid, soundOf, type CentredSound } from '../../calls/clip.js';
import { gridAxes } from '../../calls/grid.js';
import { renderBlend } from '../../calls/synthesis/render.js';
import { soundOfBlend } from '../../calls/synthesis/sound.js';
import { materialFor, Sources, type Material } from '../../calls/synthesis/sources.js';
import { explainFileError } from '../../core/errors.js';
import { defineTask, ranges, streamTask, type Context, type Task } from '../../core/tasks.js';
import { writeNpz, type NpzArray } from './npz.js';
import type { PathStep } from './path.js';
import { syntheticWav } from './synthetic-wav.js';

/** The calls that go in a dataset. */
export interface Contents {
  readonly calls: readonly AnalysedCall[];
  readonly synthetic: readonly SyntheticCall[];
  readonly path?: readonly PathStep[];
}

type RealLayer = 'original' | 'denoised';

interface RealRequest {
  readonly folder: string;
  readonly grid: Grid;
  readonly layer: RealLayer;
  readonly calls: readonly { readonly id: string; readonly sound: CentredSound }[];
}

interface SyntheticRequest {
  readonly folder: string;
  readonly material: Material;
  readonly seed: number;
  readonly calls: readonly Pick<SyntheticCall, 'id' | 'blend'>[];
}

function save(folder: string, id: string, bytes: Uint8Array): void {
  const path = join(folder, `${id}.wav`);
  try {
    writeFileSync(path, bytes, { flag: 'wx' });
  } catch (error) {
    throw explainFileError(`${id}.wav`, error);
  }
}

const realWav = (sound: Sound, layer: RealLayer): Uint8Array =>
  encodeWav(sound, layer === 'denoised' ? { comment: 'Denoised by Pipit. Not the recording as it was made.' } : {});

export const realTask = defineTask('export/real', ({ folder, grid, layer, calls }: RealRequest): Spectrogram[] =>
  calls.map(({ id, sound }) => {
    save(folder, id, realWav(sound, layer));
    return shapeOnGrid(sound, grid);
  }),
);

export const syntheticTask = defineTask('export/synthetic', (request: SyntheticRequest): Spectrogram[] => {
  const sources = new Sources(request.material);
  return request.calls.map(({ id, blend }) => {
    save(request.folder, id, syntheticWav(soundOfBlend(blend, sources, request.seed), id));
    return renderBlend(blend, sources);
  });
});

/** From frame × bin to bin × frame. */
function byFrequency(spectrograms: readonly Spectrogram[], { bins, frames }: Grid): Float32Array {
  const turned = new Float32Array(spectrograms.length * bins * frames);
  spectrograms.forEach((cells, index) => {
    for (let bin = 0, at = index * cells.length; bin < bins; bin++)
      for (let frame = 0; frame < frames; frame++) turned[at++] = cells[frame * bins + bin];
  });
  return turned;
}

export async function writeMedia(
  analysis: Analysis,
  { calls, synthetic, path }: Contents,
  folder: string,
  context: Context,
): Promise<void> {
  const { grid } = analysis;
  const audioFolder = (name: string): string => join(folder, 'audio', name);
  const array = <Input>(name: string, count: number, task: Task<Input, Spectrogram[]>, inputs: Input[]): NpzArray => {
    async function* pieces(): AsyncGenerator<Float32Array> {
      await mkdir(audioFolder(name), { recursive: true });
      for await (const batch of streamTask(task, inputs, context, `Writing ${name} calls`))
        yield byFrequency(batch, grid);
    }
    return { name, dtype: '<f4', shape: [count, grid.bins, grid.frames], pieces: pieces() };
  };
  const real = (layer: RealLayer): NpzArray => {
    const sounds = calls.map((call) => ({ id: call.call.id, sound: soundOf(call, layer) }));
    const inputs = ranges(calls.length, 16).map(({ start, end }) => {
      return { folder: audioFolder(layer), grid, layer, calls: sounds.slice(start, end) };
    });
    return array(layer, calls.length, realTask, inputs);
  };
  const made = (name: string, from: readonly SyntheticCall[]): NpzArray => {
    const inputs = ranges(from.length, 10).map(({ start, end }) => {
      const batch = from.slice(start, end).map(({ id, blend }) => ({ id, blend }));
      const material = materialFor(
        analysis,
        batch.flatMap(({ blend }) => blend.calls),
      );
      return { folder: audioFolder(name), material, seed: analysis.settings.seed ?? 0, calls: batch };
    });
    return array(name, from.length, syntheticTask, inputs);
  };
  const { frequencyHz, timeSeconds } = gridAxes(grid);
  await writeNpz(join(folder, 'spectrograms.npz'), [
    real('original'),
    real('denoised'),
    made('synthetic', synthetic),
    ...(path ? [made('path', path)] : []),
    { name: 'frequency_hz', dtype: '<f8', shape: [grid.bins], pieces: [frequencyHz] },
    { name: 'time_s', dtype: '<f8', shape: [grid.frames], pieces: [timeSeconds] },
  ]);
}
