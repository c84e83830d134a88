import { randomUUID } from 'node:crypto';
import { onBand } from '../../audio/cells.js';
import { energy } from '../../audio/level.js';
import { allBins, type BinSpan } from '../../audio/stft.js';
import { defineTask, inBatches, mapTask, type Context } from '../../core/tasks.js';
import { multiplied, paddedFloats, shareFloats } from '../../numerics/floats.js';
import { mean, sum } from '../../numerics/summary.js';
import { mapWithScratch, withScratch } from '../../numerics/workspace.js';
import { filterFraming, prepare, type NoisyClip } from '../common/clip.js';
import type { Band } from '../common/grid.js';
import { remembered } from '../common/memory.js';
import { passingCells, passingIn, type Passing } from '../common/passing.js';
import {
  blurredPower,
  CERTAIN,
  clipMagnitudes,
  LIKELY,
  lowerBy,
  PASSING_LIMIT,
  toWienerGains,
} from '../common/wiener.js';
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
  /** What passing sounds are expected to add. Absent where there are none, or they are too faint to matter. */
  readonly passingEnergy?: number;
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
/** For a model's short calls. Several models are made at once, and by then the denoised sound takes memory too. */
export const MODEL_BYTES = 60_000_000;
/** A thread remembers hundreds of calls with fewer bytes than this, so it makes each again about once. */
const LONG_CALL_BYTES = 200_000;

/** Passing sounds with less than this share of a call's energy are left alone. */
const FAINTEST_PASSING = 0.001;
/** A cell that may be a passing sound keeps up to this share of the mean cell's power, so that no call is wiped out. */
const LEFT_OF_MEAN = 0.5;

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

const loudestEnergy = ({ swing, before, after }: Passing, frames: number): number =>
  frames * Math.max(sum(swing), Math.min(sum(before), sum(after)));

/** The energy of some magnitudes, with each cell's power counted up to its limit. */
function energyUnder(cells: Float32Array, limits: Float32Array): number {
  let total = 0;
  for (let cell = 0; cell < cells.length; cell++) total += Math.min(cells[cell] * cells[cell], limits[cell]);
  return total;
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
  const power = blurredPower(cells, band.bins);
  const [likely, certain] = [LIKELY, (LIKELY + CERTAIN) / 2].map((threshold) => {
    const gains = toWienerGains(paddedFloats(power), noise, threshold);
    return multiplied(gains, cells, gains);
  });
  const overSteady = Math.max(energy(cells) - noiseEnergy, 0);
  const passing = passingIn(clip, band);
  const isDisturbed = passing && loudestEnergy(passing, frames) > FAINTEST_PASSING * overSteady;
  if (isDisturbed) {
    // Alone, a call cannot be told from a passing sound that is as loud, so in those bins both are turned down.
    const limits = passingCells(passing, frames, PASSING_LIMIT);
    lowerBy(likely, power, limits, (LEFT_OF_MEAN * overSteady) / cells.length);
    lowerBy(certain, power, limits);
  }
  const passingEnergy = isDisturbed ? energyUnder(cells, passingCells(passing, frames, { expected: 1 })) : undefined;
  const callEnergy = Math.max(overSteady - (passingEnergy ?? 0), energy(likely), 1e-30);
  // A trace of the background draws a very faint call's position towards the middle of its clip.
  const trace = Math.sqrt((0.01 * noiseEnergy) / cells.length);
  const unit = unitSpectrogramOf(likely, band, raiseTo(certain, trace));
  return {
    unit,
    excess: { cells: excess, frames, firstBin: wide.firstBin, bins: wide.bins },
    callEnergy,
    noiseEnergy,
    passingEnergy,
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
      const { unit, callEnergy, noiseEnergy, passingEnergy, prominence } = spectrograms;
      return {
        callEnergy,
        noiseEnergy,
        passingEnergy,
        prominence,
        centre: unit.centre,
        spread: unit.spread,
        outline: shareFloats(outlineOf(unit)),
        spectrograms: keep ? kept(spectrograms, shareFloats) : { clip, key: randomUUID() },
      };
    }),
);

/** Where not all fit, keeping some pays only for long calls. */
function bytesToKeep(sizes: readonly number[], shortBytes: number): number {
  if (mean(sizes) > LONG_CALL_BYTES) return MOST_BYTES;
  return sum(sizes) <= shortBytes ? shortBytes : 0;
}

/** The spectrograms of short calls are kept if they all fit in `shortBytes`. */
export async function filterCalls(
  clips: readonly NoisyClip[],
  band: Band,
  context: Context,
  shortBytes: number = MOST_BYTES,
): Promise<FilteredCall[]> {
  const bytesPerSecond =
    (4 * (band.bins + denoisingBand(band).bins) * band.sampleRate) / filterFraming(band).hopSamples;
  const sizeOf = ({ samples, sampleRate }: NoisyClip): number => (bytesPerSecond * samples.length) / sampleRate;
  let room = bytesToKeep(clips.map(sizeOf), shortBytes);
  const inputs = inBatches(clips, 8).map((batch) => {
    room -= sum(batch.map(sizeOf));
    const sent = batch.map(({ sampleRate, samples, padding, noise, passing }) => ({
      sampleRate,
      samples,
      padding,
      noise,
      passing,
    }));
    return { clips: sent, band, keep: room >= 0 };
  });
  return (await mapTask(filterTask, inputs, context, 'Filtering the calls')).flat();
}
