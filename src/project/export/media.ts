// The sounds and spectrograms of a dataset. Threads write the WAV files and measure them, and hand back the
// spectrograms in order.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { encodeWav } from '../../audio/encode-wav.js';
import type { Sound } from '../../audio/types.js';
import type { Analysis, Grid, Spectrogram, SyntheticCall } from '../../calls/analysis.js';
import { shapeOnGrid } from '../../calls/clip.js';
import { gridAxes } from '../../calls/grid.js';
import { measure } from '../../calls/measurements/measure.js';
import type { Measurements } from '../../calls/measurements/names.js';
import { measurable, measureReal, type Measurable, type RealLayer } from '../../calls/measurements/real.js';
import { renderBlend } from '../../calls/synthesis/render.js';
import { soundOfBlend } from '../../calls/synthesis/sound.js';
import { materialFor, Sources, type Material } from '../../calls/synthesis/sources.js';
import { defineTask, ranges, streamTask, type Context, type Task } from '../../core/tasks.js';
import { Alongside } from './alongside.js';
import { ContactSheets, sheetTask, TILE_SIZE, type Layer } from './contact-sheets.js';
import { thumbnailOf, type Thumbnail } from './figures/thumbnail.js';
import { writeNpz, type NpzArray } from './npz.js';
import type { PathStep } from './path.js';
import { save } from './save.js';
import { syntheticWav } from './synthetic-wav.js';

/** The calls that go in a dataset. */
export interface Contents {
  /** Into `Analysis.calls`. */
  readonly indices: readonly number[];
  readonly synthetic: readonly SyntheticCall[];
  readonly path?: readonly PathStep[];
}

/** In the order of the contents. */
export type Measured = Readonly<Record<Layer, (Measurements | undefined)[]>>;

/** A call, and whether it goes on a contact sheet. */
interface Listed {
  readonly id: string;
  readonly pictured: boolean;
}

interface Written {
  readonly id: string;
  /** Bin by bin, as NumPy gets it. */
  readonly cells: Float32Array;
  readonly measurements: Measurements | undefined;
  readonly picture: Thumbnail | undefined;
}

interface RealRequest {
  readonly folder: string;
  readonly grid: Grid;
  readonly layer: RealLayer;
  readonly calls: readonly (Listed & Measurable)[];
}

interface SyntheticRequest {
  readonly folder: string;
  readonly material: Material;
  readonly seed: number;
  readonly calls: readonly (Listed & Pick<SyntheticCall, 'blend'>)[];
}

export const realWav = (sound: Sound, layer: RealLayer): Uint8Array =>
  encodeWav(sound, layer === 'denoised' ? { comment: 'Denoised by Pipit. Not the recording as it was made.' } : {});

function written({ id, pictured }: Listed, spectrogram: Spectrogram, grid: Grid, measurements?: Measurements): Written {
  const cells = new Float32Array(spectrogram.length);
  for (let bin = 0, at = 0; bin < grid.bins; bin++)
    for (let frame = 0; frame < grid.frames; frame++) cells[at++] = spectrogram[frame * grid.bins + bin];
  return { id, cells, measurements, picture: pictured ? thumbnailOf(spectrogram, grid, TILE_SIZE) : undefined };
}

export const realTask = defineTask('export/real', ({ folder, grid, layer, calls }: RealRequest): Written[] =>
  calls.map((call) => {
    save(folder, `${call.id}.wav`, realWav(call.sound, layer));
    return written(call, shapeOnGrid(call.sound, grid), grid, measureReal(call));
  }),
);

export const syntheticTask = defineTask(
  'export/synthetic',
  ({ folder, material, seed, calls }: SyntheticRequest): Written[] => {
    const sources = new Sources(material);
    return calls.map((call) => {
      const cells = renderBlend(call.blend, sources);
      const sound = soundOfBlend(call.blend, sources, seed, cells);
      save(folder, `${call.id}.wav`, syntheticWav(sound, call.id));
      return written(call, cells, material.grid, measure(sound, material.grid));
    });
  },
);

const batches = <Item>(items: readonly Item[], size: number): Item[][] =>
  ranges(items.length, size).map(({ start, end }) => items.slice(start, end));

/** `withOriginals` starts once the original calls are measured, and shares the threads with the rest. */
export async function writeMedia(
  analysis: Analysis,
  { indices, synthetic, path }: Contents,
  folder: string,
  context: Context,
  withOriginals: (measurements: Measured['original']) => Promise<void>,
): Promise<Measured> {
  const alongside = new Alongside();
  const { grid } = analysis;
  const measured: Measured = { original: [], denoised: [], synthetic: [], path: [] };
  const audioFolder = (layer: Layer): string => join(folder, 'audio', layer);
  const array = <Input extends { calls: readonly Listed[] }>(
    layer: Layer,
    task: Task<Input, Written[]>,
    inputs: Input[],
  ): NpzArray => {
    const calls = inputs.flatMap((input) => input.calls);
    const sheets = new ContactSheets(
      { folder, layer, grid },
      calls.filter(({ pictured }) => pictured).length,
      (sheet) => alongside.start(context.runner.run(sheetTask, sheet)),
    );
    async function* pieces(): AsyncGenerator<Float32Array> {
      await mkdir(audioFolder(layer), { recursive: true });
      for await (const batch of streamTask(task, inputs, context, `Writing ${layer} calls`)) {
        measured[layer].push(...batch.map(({ measurements }) => measurements));
        for (const { id, picture } of batch) if (picture) sheets.add({ id, picture });
        const joined = new Float32Array(batch.length * grid.bins * grid.frames);
        batch.forEach(({ cells }, i) => joined.set(cells, i * cells.length));
        yield joined;
      }
      if (layer === 'original') alongside.start(withOriginals(measured.original));
    }
    return { name: layer, dtype: '<f4', shape: [calls.length, grid.bins, grid.frames], pieces: pieces() };
  };
  const real = (layer: RealLayer): NpzArray => {
    const all = indices.map((index) => ({
      id: analysis.calls[index].call.id,
      pictured: true,
      ...measurable(analysis, index, layer),
    }));
    return array(
      layer,
      realTask,
      batches(all, 16).map((calls) => ({ folder: audioFolder(layer), grid, layer, calls })),
    );
  };
  const made = (layer: Layer, from: readonly SyntheticCall[]): NpzArray => {
    const all = from.map(({ id, blend, around }, i) => ({
      id,
      blend,
      pictured: layer === 'path' || around !== from[i - 1]?.around,
    }));
    const inputs = batches(all, 10).map((calls) => {
      const material = materialFor(
        analysis,
        calls.flatMap(({ blend }) => blend.calls),
      );
      return { folder: audioFolder(layer), material, seed: analysis.settings.seed ?? 0, calls };
    });
    return array(layer, syntheticTask, inputs);
  };
  const { frequencyHz, timeSeconds } = gridAxes(grid);
  alongside.start(
    writeNpz(join(folder, 'spectrograms.npz'), [
      real('original'),
      real('denoised'),
      made('synthetic', synthetic),
      ...(path ? [made('path', path)] : []),
      { name: 'frequency_hz', dtype: '<f8', shape: [grid.bins], pieces: [frequencyHz] },
      { name: 'time_s', dtype: '<f8', shape: [grid.frames], pieces: [timeSeconds] },
    ]),
  );
  await alongside.finish();
  return measured;
}
