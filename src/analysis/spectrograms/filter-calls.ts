// The spectrograms that denoising works on, kept or made again as memory allows.
import { randomUUID } from 'node:crypto';
import { onBand, rescaled, squared } from '../../audio/cells.js';
import { allBins } from '../../audio/stft.js';
import type { Kept } from '../../core/shelf.js';
import { defineTask, inBatches, mapTask, type Context } from '../../core/tasks.js';
import { shareFloats } from '../../numerics/floats.js';
import { sum } from '../../numerics/summary.js';
import { mapWithScratch, withScratch } from '../../numerics/workspace.js';
import { fetched, filterFraming, prepare, quietened, type NoisyClip } from '../common/clip.js';
import type { Band } from '../common/grid.js';
import { remembered } from '../common/memory.js';
import { clipMagnitudes } from '../common/wiener.js';
import { filterAlone, noiseInBand, type Standing } from './filter-alone.js';
import type { Spectrogram, UnitSpectrogram } from './spectrogram.js';

/** What one call shows by itself, on its own frames. */
export interface CallSpectrograms extends Standing {
  /** After the filter for one call. */
  readonly unit: UnitSpectrogram;
  /** Each cell's power less the background's. Cells can be negative, so that an average over calls has no bias. */
  readonly excess: Spectrogram;
}

/** A call's spectrograms, or what a thread needs to make them again. */
export type LazySpectrograms = CallSpectrograms | { readonly clip: Kept<NoisyClip>; readonly key: string };

/** The little that is kept of every call's spectrograms. */
export interface FilteredCall extends Standing {
  readonly spectrograms: LazySpectrograms;
}

/** Spectrograms take several times the memory of the sound. Past this many bytes for a type, they are made when needed. */
const MOST_BYTES = 60_000_000;

/** Prominence loosens a call's registration. Any looser than at this, and it would fit the noise. */
const MOST_PROMINENCE = 40;

/** A faint call's edges lie under the noise, where the band cannot be seen to reach, so denoising looks further. */
function denoisingBand(band: Band): Band {
  const firstBin = Math.min(band.firstBin, Math.max(2, Math.round(0.4 * band.firstBin)));
  const end = Math.min(allBins(band).bins, Math.round(1.4 * (band.firstBin + band.bins)));
  return { ...band, firstBin, bins: end - firstBin };
}

/** Its cells lie in scratch memory. */
function makeSpectrograms(recorded: Kept<NoisyClip>, band: Band): CallSpectrograms {
  const clip = quietened(fetched(recorded), band);
  const wide = denoisingBand(band);
  const excess = clipMagnitudes(prepare(clip, band), band, wide);
  const frames = excess.length / wide.bins;
  const cells = onBand(excess, wide, band);
  rescaled(squared(excess, excess), { offsets: noiseInBand(clip.noise, wide).map((power) => -power) }, excess);
  return {
    ...filterAlone(cells, clip, band, MOST_PROMINENCE),
    excess: { cells: excess, frames, firstBin: wide.firstBin, bins: wide.bins },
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
  ({ clips, band, keep }: { clips: Kept<NoisyClip>[]; band: Band; keep: boolean }) =>
    mapWithScratch(clips, (clip): FilteredCall => {
      const spectrograms = makeSpectrograms(clip, band);
      const { callEnergy, noiseEnergy, passingEnergy, prominence } = spectrograms;
      return {
        callEnergy,
        noiseEnergy,
        passingEnergy,
        prominence,
        ...(keep ? { spectrograms: kept(spectrograms, shareFloats) } : onDemand(clip)),
      };
    }),
);

/** Spectrograms that each thread makes when it first needs them, and remembers for a while. */
export const onDemand = (clip: Kept<NoisyClip>): Pick<FilteredCall, 'spectrograms'> => ({
  spectrograms: { clip, key: randomUUID() },
});

/** The spectrograms are kept if they all fit in `mostBytes`. */
export async function filterCalls(
  clips: readonly Kept<NoisyClip>[],
  band: Band,
  context: Context,
  mostBytes: number = MOST_BYTES,
): Promise<FilteredCall[]> {
  const bytesPerSecond =
    (4 * (band.bins + denoisingBand(band).bins) * band.sampleRate) / filterFraming(band).hopSamples;
  const keep = bytesPerSecond * sum(clips.map(({ samples, sampleRate }) => samples.length / sampleRate)) <= mostBytes;
  const inputs = inBatches(clips, 8).map((batch) => ({ clips: batch, band, keep }));
  return (await mapTask(filterTask, inputs, context, 'Filtering the calls')).flat();
}
