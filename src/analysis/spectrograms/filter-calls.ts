import { randomUUID } from 'node:crypto';
import { onBand } from '../../audio/cells.js';
import { energy } from '../../audio/level.js';
import { allBins, type BinSpan } from '../../audio/stft.js';
import { defineTask, inBatches, mapTask, type Context } from '../../core/tasks.js';
import { shareFloats } from '../../numerics/floats.js';
import { sum } from '../../numerics/summary.js';
import { mapWithScratch, withScratch } from '../../numerics/workspace.js';
import { filterFraming, prepare, type NoisyClip } from '../common/clip.js';
import type { Band } from '../common/grid.js';
import { remembered } from '../common/memory.js';
import { CERTAIN, clipMagnitudes, filtered, LIKELY } from '../common/wiener.js';
import { prominenceOf } from './audible.js';
import { outlineOf } from './outline.js';
import { unitSpectrogramOf, type Spectrogram, type UnitSpectrogram } from './spectrogram.js';

/** What one call shows by itself, on its own frames. */
export interface CallSpectrograms {
  /** After the filter for one call. */
  readonly unit: UnitSpectrogram;
  /** Each cell's power less the background's. Cells can be negative, so that an average over calls has no bias. */
  readonly excess: Spectrogram;
  /** The energy of the call, and of the background, within the band. */
  readonly callEnergy: number;
  readonly noiseEnergy: number;
  readonly prominence: number;
}

/** A call's spectrograms, or what a thread needs to make them again. */
export type LazySpectrograms = CallSpectrograms | { readonly clip: NoisyClip; readonly key: string };

/** The little that is kept of every call's spectrograms. */
export interface FilteredCall
  extends Omit<CallSpectrograms, 'unit' | 'excess'>, Pick<UnitSpectrogram, 'centre' | 'spread'> {
  readonly outline: Float32Array;
  readonly spectrograms: LazySpectrograms;
}

/** Spectrograms take several times the memory of the sound. Past this many bytes they are made again when needed. */
const MOST_BYTES = 340_000_000;

export const noiseInBand = (noise: Float32Array, { firstBin, bins }: BinSpan): Float32Array =>
  noise.subarray(firstBin, firstBin + bins);

/** A faint call's edges lie under the noise, where the band cannot be seen to reach, so denoising looks further. */
function denoisingBand(band: Band): Band {
  const firstBin = Math.min(band.firstBin, Math.max(2, Math.round(0.4 * band.firstBin)));
  const end = Math.min(allBins(band).bins, Math.round(1.4 * (band.firstBin + band.bins)));
  return { ...band, firstBin, bins: end - firstBin };
}

function subtractNoise(cells: Float32Array, noise: Float32Array): void {
  for (let cell = 0; cell < cells.length;)
    for (let bin = 0; bin < noise.length; bin++, cell++) cells[cell] = cells[cell] * cells[cell] - noise[bin];
}

function raiseTo(cells: Float32Array, least: number): Float32Array {
  for (let cell = 0; cell < cells.length; cell++) cells[cell] = Math.max(cells[cell], least);
  return cells;
}

/** Its cells lie in scratch memory. */
function makeSpectrograms(clip: NoisyClip, band: Band): CallSpectrograms {
  const wide = denoisingBand(band);
  const excess = clipMagnitudes(prepare(clip, band), band, wide);
  const frames = excess.length / wide.bins;
  const cells = onBand(excess, wide, band);
  subtractNoise(excess, noiseInBand(clip.noise, wide));
  const noise = noiseInBand(clip.noise, band);
  const noiseEnergy = frames * sum(noise);
  const likely = filtered(cells, noise, LIKELY);
  const callEnergy = Math.max(energy(cells) - noiseEnergy, energy(likely), 1e-30);
  // A trace of the background draws a very faint call's position towards the middle of its clip.
  const certain = filtered(cells, noise, (LIKELY + CERTAIN) / 2);
  const trace = Math.sqrt((0.01 * noiseEnergy) / cells.length);
  const unit = unitSpectrogramOf(likely, band, raiseTo(certain, trace));
  return {
    unit,
    excess: { cells: excess, frames, firstBin: wide.firstBin, bins: wide.bins },
    callEnergy,
    noiseEnergy,
    prominence: prominenceOf(cells, noise, band),
  };
}

/** Spectrograms that outlive `withScratch`. */
function kept(spectrograms: CallSpectrograms, copy: (cells: Float32Array) => Float32Array): CallSpectrograms {
  const { unit, excess } = spectrograms;
  return {
    ...spectrograms,
    unit: { ...unit, cells: copy(unit.cells) },
    excess: { ...excess, cells: copy(excess.cells) },
  };
}

export function spectrogramsOf(source: LazySpectrograms, band: Band): CallSpectrograms {
  if ('unit' in source) return source;
  const make = (): CallSpectrograms =>
    withScratch(() => kept(makeSpectrograms(source.clip, band), (cells) => cells.slice()));
  return remembered(
    `spectrograms ${source.key}`,
    make,
    ({ unit, excess }) => unit.cells.byteLength + excess.cells.byteLength,
  );
}

export const filterTask = defineTask(
  'analysis/filter',
  ({ clips, band, keep }: { clips: NoisyClip[]; band: Band; keep: boolean }) =>
    mapWithScratch(clips, (clip): FilteredCall => {
      const spectrograms = makeSpectrograms(clip, band);
      const { unit, callEnergy, noiseEnergy, prominence } = spectrograms;
      return {
        callEnergy,
        noiseEnergy,
        prominence,
        centre: unit.centre,
        spread: unit.spread,
        outline: shareFloats(outlineOf(unit)),
        spectrograms: keep ? kept(spectrograms, shareFloats) : { clip, key: randomUUID() },
      };
    }),
);

export async function filterCalls(
  clips: readonly NoisyClip[],
  band: Band,
  context: Context,
  mostBytes: number = MOST_BYTES,
): Promise<FilteredCall[]> {
  const bytesPerSecond =
    (4 * (band.bins + denoisingBand(band).bins) * band.sampleRate) / filterFraming(band).hopSamples;
  let bytes = 0;
  const inputs = inBatches(clips, 8).map((batch) => {
    bytes += bytesPerSecond * sum(batch.map(({ samples, sampleRate }) => samples.length / sampleRate));
    const sent = batch.map(({ sampleRate, samples, padding, noise }) => ({ sampleRate, samples, padding, noise }));
    return { clips: sent, band, keep: bytes <= mostBytes };
  });
  return (await mapTask(filterTask, inputs, context, 'Filtering the calls')).flat();
}
