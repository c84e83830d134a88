// Shares out the sounds and spectrograms of a dataset among the threads, and gathers what they report.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Analysis, Recipe, SyntheticCall } from '../analysis/analysis.js';
import { gridAxes } from '../analysis/common/grid.js';
import { tour } from '../analysis/common/tour.js';
import type { Measurements } from '../analysis/measurements/names.js';
import { measurable, type RealLayer } from '../analysis/measurements/real.js';
import { inputsFor } from '../analysis/synthesis/donors.js';
import { groupBy } from '../core/group.js';
import { inBatches, mapConcurrently, type Context } from '../core/tasks.js';
import { Alongside } from './alongside.js';
import { realTask, syntheticTask, type Destination, type Written } from './call-files.js';
import { ContactSheets, sheetTask, type Layer } from './contact-sheets.js';
import { Npz } from './npz.js';
import type { PathStep } from './path.js';

/** The calls that go in a dataset. */
export interface Contents {
  /** Into `Analysis.calls`. */
  readonly indices: readonly number[];
  readonly synthetic: readonly (SyntheticCall & Recipe)[];
  readonly path?: readonly PathStep[];
}

/** In the order of the contents. */
export interface Measured extends Readonly<Record<Layer, (Measurements | undefined)[]>> {
  /** The moment of each sound, in seconds, that lies in the middle of its spectrogram. */
  readonly centres: Readonly<Record<Layer, number[]>>;
}

/** One layer's calls, in batches that a thread takes at once. */
interface Plan {
  readonly layer: Layer;
  readonly count: number;
  readonly tiles: number;
  readonly batches: readonly ((to: Destination) => Promise<Written[]>)[];
}

const CALLS_PER_BATCH = 10;
const CALLS_PER_STRETCH = 30;

function planReal(analysis: Analysis, layer: RealLayer, indices: readonly number[], { runner }: Context): Plan {
  const batches = inBatches([...indices.entries()], CALLS_PER_BATCH).map((batch) => (to: Destination) => {
    const calls = batch.map(([row, index]) => {
      return { id: analysis.calls[index].call.id, row, tile: row, ...measurable(analysis, index, layer) };
    });
    return runner.run(realTask, { ...to, layer, calls });
  });
  return { layer, count: indices.length, tiles: indices.length, batches };
}

/** Each model's calls are taken along its tour, so that a thread finds the real ones behind them in its memory. */
function planSynthetic(layer: Layer, made: readonly (SyntheticCall & Recipe)[], { runner }: Context): Plan {
  let tiles = 0;
  const listed = made.map(({ id, blend, around, model }, row) => {
    const tile = layer === 'path' || around !== made[row - 1]?.around ? tiles++ : undefined;
    return { model, call: { id, blend, row, tile } };
  });
  const batches = [...groupBy(listed, ({ model }) => model)].flatMap(([model, own]) => {
    const byCall = groupBy(
      own.map(({ call }) => call),
      ({ blend }) => blend.calls[0],
    );
    // Within each stretch the pictured calls go first, so that the last contact sheet is not left until all else is done.
    const ordered = inBatches(tour(model.neighbours), CALLS_PER_STRETCH).flatMap((stretch) =>
      stretch
        .flatMap((call) => byCall.get(call) ?? [])
        .sort((a, b) => Number(a.tile === undefined) - Number(b.tile === undefined)),
    );
    return inBatches(ordered, CALLS_PER_BATCH).map((calls) => (to: Destination) => {
      const blends = calls.map(({ blend }) => blend);
      return runner.run(syntheticTask, { ...to, inputs: inputsFor(model, blends), calls });
    });
  });
  return { layer, count: made.length, tiles, batches };
}

/** `withOriginals` starts once the original calls are measured, and shares the threads with the rest. */
export async function writeMedia(
  analysis: Analysis,
  { indices, synthetic, path }: Contents,
  folder: string,
  context: Context,
  withOriginals: (measurements: Measured['original']) => Promise<void>,
): Promise<Measured> {
  const { grid } = analysis;
  const alongside = new Alongside();
  const npz = new Npz(join(folder, 'spectrograms.npz'));
  const measured: Record<Layer, Measured[Layer]> = { original: [], denoised: [], synthetic: [], path: [] };

  const centres: Measured['centres'] = { original: [], denoised: [], synthetic: [], path: [] };

  async function writeLayer({ layer, count, tiles, batches }: Plan): Promise<void> {
    const { rows, checksums } = npz.declare({ name: layer, dtype: '<f4', shape: [count, grid.bins, grid.frames] });
    const to = { folder: join(folder, 'audio', layer), rows, grid };
    mkdirSync(to.folder, { recursive: true });
    const sheets = new ContactSheets({ folder, layer, grid }, tiles, (sheet) =>
      alongside.start(context.runner.run(sheetTask, sheet)),
    );
    const byRow = (measured[layer] = new Array<Measurements | undefined>(count).fill(undefined));
    const writeBatch = async (batch: Plan['batches'][number]): Promise<void> => {
      for (const { id, row, tile, checksum, measurements, centreSeconds, picture } of await batch(to)) {
        [checksums[row], byRow[row], centres[layer][row]] = [checksum, measurements, centreSeconds];
        if (picture && tile !== undefined) sheets.add(tile, { id, picture });
      }
    };
    await mapConcurrently(batches, writeBatch, context, `Writing ${layer} calls`);
  }

  async function writeAll(): Promise<void> {
    await writeLayer(planReal(analysis, 'original', indices, context));
    alongside.start(withOriginals(measured.original));
    await writeLayer(planReal(analysis, 'denoised', indices, context));
    await writeLayer(planSynthetic('synthetic', synthetic, context));
    if (path) await writeLayer(planSynthetic('path', path, context));
    const { frequencyHz, timeSeconds } = gridAxes(grid);
    npz.add('frequency_hz', frequencyHz);
    npz.add('time_s', timeSeconds);
    npz.finish();
  }

  alongside.start(writeAll());
  await alongside.finish();
  return { ...measured, centres };
}
