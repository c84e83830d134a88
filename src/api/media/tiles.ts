import { magnitudes } from '../../audio/stft.js';
import type { AudioReader } from '../../audio/types.js';
import type { Recording } from '../../collection/collection.js';
import { quantile } from '../../numerics/summary.js';
import type { Levels, TileDetails } from '../views.js';
import { withReader } from './readers.js';

export interface TileRequest {
  readonly recording: Recording;
  readonly windowSamples: number;
  /** A power of two. Column `c` of the recording covers the samples from `c` to `c + 1` times this. */
  readonly samplesPerColumn: number;
  readonly firstColumn: number;
  readonly columns: number;
}

const SILENCE_DB = -200;
const SAMPLES_PER_READ = 2 ** 20;
const LEVEL_PROBES = 24;
const COLUMNS_PER_PROBE = 48;

/** Short windows are padded, so that a narrow frequency range is still drawn smoothly. */
const fftSizeFor = (windowSamples: number): number => Math.max(512, windowSamples);

/** Fills some columns from one read. A wide column shows the loudest of its windows, so no call drops out of sight. */
async function fillColumns(
  reader: AudioReader,
  request: TileRequest,
  peaks: Float32Array,
  levels: Float32Array,
): Promise<void> {
  const { windowSamples, samplesPerColumn, firstColumn, columns, recording } = request;
  const fftSize = fftSizeFor(windowSamples);
  const bins = fftSize / 2 + 1;
  // Overlap adds nothing to be seen once a column holds many windows.
  const hopSamples =
    samplesPerColumn >= 8 * windowSamples ? windowSamples : Math.min(samplesPerColumn, windowSamples / 2);
  const windowsPerColumn = samplesPerColumn / hopSamples;
  const count = columns * samplesPerColumn;
  const margin = windowSamples;
  const samples = await reader.read(firstColumn * samplesPerColumn - margin, count + 2 * margin, recording.channel);
  const frames = { firstCentre: margin + (hopSamples >> 1), frames: columns * windowsPerColumn, firstBin: 0, bins };
  const cells = magnitudes(samples, { windowSamples, fftSize, hopSamples }, frames);
  for (let column = 0; column < columns; column++) {
    let [low, high] = [Infinity, -Infinity];
    for (let i = margin + column * samplesPerColumn, end = i + samplesPerColumn; i < end; i++) {
      if (samples[i] < low) low = samples[i];
      if (samples[i] > high) high = samples[i];
    }
    peaks.set([low, high], 2 * column);
    for (let frame = column * windowsPerColumn, end = frame + windowsPerColumn; frame < end; frame++)
      for (let bin = 0, from = frame * bins, to = column * bins; bin < bins; bin++, from++, to++)
        if (cells[from] > levels[to]) levels[to] = cells[from];
  }
  // Under a Hann window, a sine at full scale has a magnitude of a quarter of the window's length.
  for (let i = 0; i < levels.length; i++)
    levels[i] = Math.max(SILENCE_DB, 20 * Math.log10((4 * levels[i]) / windowSamples));
}

/** Levels are absolute, so that neighbouring tiles match whatever is in them. */
export async function computeTile(request: TileRequest): Promise<{ values: Float32Array; details: TileDetails }> {
  const { columns, samplesPerColumn, firstColumn, recording } = request;
  const bins = fftSizeFor(request.windowSamples) / 2 + 1;
  const values = new Float32Array(columns * (2 + bins));
  const levels = values.subarray(2 * columns).fill(SILENCE_DB);
  const filled = Math.min(columns, Math.ceil(recording.info.frames / samplesPerColumn) - firstColumn);
  const step = Math.max(1, SAMPLES_PER_READ / samplesPerColumn);
  await withReader(recording, async (reader) => {
    for (let start = 0; start < filled; start += step) {
      const part = { ...request, firstColumn: firstColumn + start, columns: Math.min(step, filled - start) };
      const partLevels = levels.subarray(start * bins, (start + part.columns) * bins).fill(0);
      await fillColumns(reader, part, values.subarray(2 * start), partLevels);
    }
  });
  return { values, details: { columns, bins } };
}

/** The background and the loudest level of a recording, from short probes spread along it. */
export async function probeLevels(recording: Recording, windowSamples: number): Promise<Levels> {
  const total = Math.ceil(recording.info.frames / windowSamples);
  const step = Math.max(COLUMNS_PER_PROBE, Math.ceil(total / LEVEL_PROBES));
  const sample: number[] = [];
  let peakDb = SILENCE_DB;
  for (let firstColumn = 0; firstColumn < total; firstColumn += step) {
    const request = {
      recording,
      windowSamples,
      samplesPerColumn: windowSamples,
      firstColumn,
      columns: COLUMNS_PER_PROBE,
    };
    const { values, details } = await computeTile(request);
    values.subarray(2 * COLUMNS_PER_PROBE).forEach((level, cell) => {
      // The lowest bins hold offset and rumble, which would set the scale and leave the birds dim.
      if (level <= SILENCE_DB || cell % details.bins < details.bins / 64) return;
      peakDb = Math.max(peakDb, level);
      if (cell % 7 === 0) sample.push(level);
    });
  }
  if (sample.length === 0) return { floorDb: -100, peakDb: 0 };
  const floorDb = Math.max(quantile(sample, 0.5), peakDb - 75);
  return { floorDb, peakDb: Math.max(peakDb, floorDb + 35) };
}
