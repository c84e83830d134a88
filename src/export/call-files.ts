// What a thread does for each call of a dataset: it writes the WAV file and the spectrogram, and measures the sound.
import type { Grid, Magnitudes, SyntheticCall } from '../analysis/analysis.js';
import { shapeOnGrid, spareCells } from '../analysis/common/clip.js';
import { measure } from '../analysis/measurements/measure.js';
import type { Measurements } from '../analysis/measurements/names.js';
import { measureReal, type Measurable, type RealLayer } from '../analysis/measurements/real.js';
import type { BlendInputs } from '../analysis/synthesis/donors.js';
import { soundOfBlend, spectrogramOfBlend } from '../analysis/synthesis/sound.js';
import { transposed } from '../audio/cells.js';
import { encodeWav } from '../audio/encode-wav.js';
import type { Sound } from '../audio/types.js';
import { defineTask } from '../core/tasks.js';
import { mapWithScratch } from '../numerics/workspace.js';
import { TILE_SIZE } from './contact-sheets.js';
import { thumbnailOf, type Thumbnail } from './figures/thumbnail.js';
import { writeRow, type Rows } from './npz.js';
import { save } from './save.js';
import { syntheticWav } from './synthetic-wav.js';

/** Where one layer's calls go. */
export interface Destination {
  readonly folder: string;
  readonly rows: Rows;
  readonly grid: Grid;
}

export interface Listed {
  readonly id: string;
  /** Its place within its layer. */
  readonly row: number;
  /** Its place on the layer's contact sheets, if it has one. */
  readonly tile: number | undefined;
}

export interface Written extends Listed {
  readonly checksum: number;
  readonly measurements: Measurements | undefined;
  readonly centreSeconds: number;
  readonly picture: Thumbnail | undefined;
}

interface RealRequest extends Destination {
  readonly layer: RealLayer;
  readonly calls: readonly (Listed & Measurable)[];
}

interface SyntheticRequest extends Destination {
  readonly inputs: BlendInputs;
  readonly calls: readonly (Listed & Pick<SyntheticCall, 'blend'>)[];
}

export const realWav = (sound: Sound, layer: RealLayer): Uint8Array =>
  encodeWav(sound, layer === 'denoised' ? { comment: 'Denoised by Pipit. Not the recording as it was made.' } : {});

function write(
  { folder, rows, grid }: Destination,
  { id, row, tile }: Listed,
  { wav, cells, ...found }: { wav: Uint8Array; cells: Magnitudes } & Pick<Written, 'measurements' | 'centreSeconds'>,
): Written {
  save(folder, `${id}.wav`, wav);
  const checksum = writeRow(rows, row, transposed(cells, grid.bins));
  const picture = tile === undefined ? undefined : thumbnailOf(cells, grid, TILE_SIZE);
  return { id, row, tile, checksum, ...found, picture };
}

export const realTask = defineTask('export/real', ({ layer, calls, ...to }: RealRequest): Written[] =>
  mapWithScratch(calls, (call) => {
    const cells = shapeOnGrid(call.sound, to.grid, spareCells(to.grid));
    return write(to, call, {
      wav: realWav(call.sound, layer),
      cells,
      measurements: measureReal(call),
      centreSeconds: call.sound.centreSeconds,
    });
  }),
);

export const syntheticTask = defineTask('export/synthetic', ({ inputs, calls, ...to }: SyntheticRequest): Written[] =>
  mapWithScratch(calls, (call) => {
    const sound = soundOfBlend(call.blend, inputs);
    const cells = spectrogramOfBlend(call.blend, inputs, { grid: to.grid, sound, into: spareCells(to.grid) });
    return write(to, call, {
      wav: syntheticWav(sound, call.id),
      cells,
      measurements: measure(sound, to.grid),
      centreSeconds: sound.centreSeconds,
    });
  }),
);
