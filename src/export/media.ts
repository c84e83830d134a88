// Shares out the sounds and spectrograms of a dataset among the threads, and gathers what they report.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Analysis } from '../analysis/analysis.js';
import { gridAxes } from '../analysis/common/grid.js';
import type { Listing, MadeCall } from '../analysis/made-calls.js';
import type { Measurements } from '../analysis/measurements/names.js';
import { measurable, type RealLayer } from '../analysis/measurements/real.js';
import { inputsFor } from '../analysis/synthesis/donors.js';
import { inBatches, mapConcurrently, ranges, type Context } from '../core/tasks.js';
import { Alongside } from './alongside.js';
import { realTask, syntheticTask, type Destination, type Written } from './call-files.js';
import { ContactSheets, sheetTask, type Layer } from './contact-sheets.js';
import { Npz } from './npz.js';
import type { Output } from './outputs.js';
import type { PathStep } from './path.js';

/** The calls that go in a dataset. */
export interface Contents {
  /** Into `Analysis.calls`. */
  readonly indices: readonly number[];
  readonly synthetic: Listing<MadeCall>;
  readonly path?: readonly PathStep[];
  readonly write: ReadonlySet<Output>;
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
  readonly batches: readonly ((to: Destination) => Promise<Written>)[];
}

const CALLS_PER_BATCH = 10;

function planReal(analysis: Analysis, layer: RealLayer, { indices, write }: Contents, { runner }: Context): Plan {
  const pictured = write.has('report');
  const batches = inBatches(indices, CALLS_PER_BATCH).map((batch) => (to: Destination) => {
    const calls = batch.map((index) => ({
      id: analysis.calls[index].call.id,
      pictured,
      ...measurable(analysis, index, layer),
    }));
    return runner.run(realTask, { ...to, layer, calls });
  });
  return { layer, count: indices.length, tiles: indices.length, batches };
}

function planSynthetic(
  layer: 'synthetic' | 'path',
  { write, [layer]: made = [] }: Contents,
  { runner }: Context,
): Plan {
  const arounds = ranges(made.length, CALLS_PER_BATCH).flatMap(({ start, end }) =>
    made.slice(start, end).map(({ around }) => around),
  );
  const pictured = arounds.map(
    (around, row) => write.has('report') && (layer === 'path' || around !== arounds[row - 1]),
  );
  const batches = ranges(made.length, CALLS_PER_BATCH).map(({ start, end }) => (to: Destination) => {
    const calls = made.slice(start, end).map(({ id, blend, model }, i) => ({
      id,
      blend,
      pictured: pictured[start + i],
      inputs: inputsFor(model, [blend]),
    }));
    return runner.run(syntheticTask, { ...to, calls });
  });
  return { layer, count: made.length, tiles: pictured.filter(Boolean).length, batches };
}

/** Gives a function that takes numbered results as they come, and hands each on once all before it have been. */
function inTurn<Result>(take: (result: Result) => void): (index: number, result: Result) => void {
  const early = new Map<number, Result>();
  let next = 0;
  return (index, result) => {
    for (early.set(index, result); early.has(next); early.delete(next++)) take(early.get(next) as Result);
  };
}

/** `withOriginals` starts once the original calls are measured, and shares the threads with the rest. */
export async function writeMedia(
  analysis: Analysis,
  contents: Contents,
  folder: string,
  context: Context,
  withOriginals: (measurements: Measured['original']) => Promise<void>,
): Promise<Measured> {
  const [{ grid }, { write }] = [analysis, contents];
  const alongside = new Alongside();
  const npz = write.has('spectrograms') ? new Npz(join(folder, 'spectrograms.npz')) : undefined;
  const byLayer = <Item>(): Record<Layer, Item[]> => ({ original: [], denoised: [], synthetic: [], path: [] });
  const measured: Measured = { ...byLayer(), centres: byLayer() };

  async function writeLayer({ layer, count, tiles, batches }: Plan): Promise<void> {
    npz?.begin({ name: layer, dtype: '<f4', shape: [count, grid.bins, grid.frames] });
    const sounds = layer === 'path' || write.has(layer) ? join(folder, 'audio', layer) : undefined;
    if (sounds) mkdirSync(sounds, { recursive: true });
    const sheets = new ContactSheets({ folder, layer, grid }, tiles, (sheet) =>
      alongside.start(context.runner.run(sheetTask, sheet)),
    );
    const take = inTurn(({ calls, spectrograms }: Written) => {
      if (spectrograms) npz?.append(spectrograms);
      for (const { id, measurements, centreSeconds, picture } of calls) {
        measured[layer].push(measurements);
        measured.centres[layer].push(centreSeconds);
        if (picture) sheets.add({ id, picture });
      }
    });
    const to = { folder: sounds, spectrograms: npz !== undefined, grid };
    const stage = count > 0 ? `${sounds ? 'Writing' : 'Measuring'} ${layer} calls` : undefined;
    await mapConcurrently(batches, async (batch, i) => take(i, await batch(to)), context, stage);
  }

  async function writeAll(): Promise<void> {
    await writeLayer(planReal(analysis, 'original', contents, context));
    alongside.start(withOriginals(measured.original));
    await writeLayer(planReal(analysis, 'denoised', contents, context));
    await writeLayer(planSynthetic('synthetic', contents, context));
    if (contents.path) await writeLayer(planSynthetic('path', contents, context));
    const { frequencyHz, timeSeconds } = gridAxes(grid);
    npz?.add('frequency_hz', frequencyHz);
    npz?.add('time_s', timeSeconds);
    npz?.finish();
  }

  alongside.start(writeAll());
  await alongside.finish();
  return measured;
}
