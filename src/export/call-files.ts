// What a thread does for each call of a dataset: it writes the WAV file, measures the sound and draws its spectrogram.
import type { Blend, Grid, Magnitudes } from '../analysis/analysis.js';
import { fetched, shapeOnGrid, spareCells, type CentredSound } from '../analysis/common/clip.js';
import { measure } from '../analysis/measurements/measure.js';
import type { Measurements } from '../analysis/measurements/names.js';
import { measureReal, type Measurable, type RealLayer } from '../analysis/measurements/real.js';
import type { BlendInputs } from '../analysis/synthesis/donors.js';
import { soundOfBlend, spectrogramOfBlend } from '../analysis/synthesis/sound.js';
import { transposed } from '../audio/cells.js';
import { encodeWav } from '../audio/encode-wav.js';
import type { Sound } from '../audio/types.js';
import { defineTask } from '../core/tasks.js';
import { copyFloats, spareFloats } from '../numerics/floats.js';
import { mapWithScratch, withScratch } from '../numerics/workspace.js';
import { TILE_SIZE } from './contact-sheets.js';
import { thumbnailOf, type Thumbnail } from './figures/thumbnail.js';
import { pieceOf, type Piece } from './npz.js';
import { save } from './save.js';
import { syntheticWav } from './synthetic-wav.js';

/** What is wanted of one layer's calls. */
export interface Destination {
  /** For their sounds, if those are wanted. */
  readonly folder: string | undefined;
  readonly spectrograms: boolean;
  readonly grid: Grid;
}

export interface Listed {
  readonly id: string;
  /** Whether it has a tile on the layer's contact sheets. */
  readonly pictured: boolean;
}

export interface WrittenCall {
  readonly id: string;
  readonly measurements: Measurements | undefined;
  readonly centreSeconds: number;
  readonly picture: Thumbnail | undefined;
}

export interface Written {
  readonly calls: readonly WrittenCall[];
  readonly spectrograms: Piece | undefined;
}

interface RealRequest extends Destination {
  readonly layer: RealLayer;
  readonly calls: readonly (Listed & Measurable)[];
}

interface SyntheticRequest extends Destination {
  readonly calls: readonly (Listed & { readonly blend: Blend; readonly inputs: BlendInputs })[];
}

export const realWav = (sound: Sound, layer: RealLayer, bits?: 16): Uint8Array =>
  encodeWav(
    sound,
    layer === 'denoised' ? { comment: 'Denoised by Pipit. Not the recording as it was made.' } : {},
    bits,
  );

interface Made {
  readonly sound: CentredSound;
  readonly measurements: Measurements | undefined;
  encode(): Uint8Array;
  draw(into: Float32Array): Magnitudes;
}

function writeCalls<Call extends Listed>(
  { folder, spectrograms, grid }: Destination,
  calls: readonly Call[],
  make: (call: Call) => Made,
): Written {
  return withScratch(() => {
    const size = grid.frames * grid.bins;
    const rows = spareFloats(spectrograms ? calls.length * size : 0);
    const written = mapWithScratch([...calls.entries()], ([row, call]): WrittenCall => {
      const { sound, measurements, encode, draw } = make(call);
      if (folder) save(folder, `${call.id}.wav`, encode());
      const cells = spectrograms || call.pictured ? draw(spareCells(grid)) : undefined;
      if (cells && spectrograms) copyFloats(transposed(cells, grid.bins), rows.subarray(row * size));
      const picture = cells && call.pictured ? thumbnailOf(cells, grid, TILE_SIZE) : undefined;
      return { id: call.id, measurements, centreSeconds: sound.centreSeconds, picture };
    });
    return { calls: written, spectrograms: spectrograms ? pieceOf(rows) : undefined };
  });
}

export const realTask = defineTask('export/real', ({ layer, calls, ...to }: RealRequest) =>
  writeCalls(to, calls, (call) => {
    const sound = fetched(call.sound);
    return {
      sound,
      measurements: measureReal({ ...call, sound }),
      encode: () => realWav(sound, layer),
      draw: (into) => shapeOnGrid(sound, to.grid, into),
    };
  }),
);

export const syntheticTask = defineTask('export/synthetic', ({ calls, ...to }: SyntheticRequest) =>
  writeCalls(to, calls, ({ id, blend, inputs }) => {
    const sound = soundOfBlend(blend, inputs);
    return {
      sound,
      measurements: measure(sound, to.grid),
      encode: () => syntheticWav(sound, id),
      draw: (into) => spectrogramOfBlend(blend, inputs, { grid: to.grid, sound, into }),
    };
  }),
);
