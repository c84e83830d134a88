import { fade, normalise } from '../../audio/level.js';
import { resample } from '../../audio/resample.js';
import { magnitudes, type FrameSpan, type Framing } from '../../audio/stft.js';
import type { Sound } from '../../audio/types.js';
import { isShelved, readShelved, type Kept, type Samples } from '../../core/shelf.js';
import { inScratch, paddedFloats, spareFloats } from '../../numerics/floats.js';
import { kernels, withScratch } from '../../numerics/workspace.js';
import type { CentredCall, Grid, Magnitudes } from '../analysis.js';
import type { Background } from './passing.js';
import { withoutTones } from './tones.js';

/** A transform at a sample rate: the part of a grid that is settled before the band and the length. */
export type Transform = Pick<Grid, 'sampleRate' | 'windowSamples' | 'fftSize'>;

/** A call's samples as recorded, with a little of the recording on each side. */
export interface Clip extends Sound {
  readonly padding: CentredCall['padding'];
}

export interface NoisyClip extends Clip, Background {}

/** A sound, and the moment of it that belongs in the middle of the grid. */
export interface CentredSound extends Sound {
  readonly centreSeconds: number;
  /** Present on a clip as recorded, whose ends are still abrupt. */
  readonly padding?: Clip['padding'];
}

export function clipOf({
  sampleRate,
  original,
  padding,
  noise,
  passing,
  centreSeconds,
  clipStartSeconds,
}: CentredCall): Kept<NoisyClip & CentredSound> {
  return { sampleRate, samples: original, padding, noise, passing, centreSeconds: centreSeconds - clipStartSeconds };
}

export function soundOf<Layer extends 'original' | 'denoised'>(
  call: CentredCall & Record<Layer, Samples>,
  layer: Layer,
): Kept<CentredSound> {
  return {
    sampleRate: call.sampleRate,
    samples: call[layer],
    centreSeconds: call.centreSeconds - call.clipStartSeconds,
    padding: layer === 'original' ? call.padding : undefined,
  };
}

/** Past this many windows a clip is a song, and work that pays for a note is done more sparingly. */
const LONG_WINDOWS = 128;

export const isLong = ({ samples, sampleRate }: Kept<Sound>, transform: Transform): boolean =>
  samples.length / sampleRate > (LONG_WINDOWS * transform.windowSamples) / transform.sampleRate;

const scratchSamples = (samples: Samples): Float32Array =>
  isShelved(samples) ? readShelved(samples, spareFloats(samples.length)) : paddedFloats(samples);

/** With its samples where the kernels reach them. They are only for reading, within the enclosing `withScratch`. */
export function fetched<Given extends Kept<Sound>>(sound: Given): Given & Sound {
  const { samples } = sound;
  return { ...sound, samples: isShelved(samples) ? scratchSamples(samples) : inScratch(samples) };
}

/** Without the steady tones of its background. Filtering them out would leave a notch in the call. */
export function quietened<Noisy extends NoisyClip>(recorded: Noisy, transform: Transform): Noisy {
  const { clip, noise } = withoutTones(recorded, recorded.noise, transform);
  return clip === recorded ? recorded : { ...clip, noise };
}

/** Without its offset, and faded at each end. */
function softened({ samples, sampleRate, padding }: Kept<Clip>, transform: Transform): Float32Array {
  const shortest = Math.min(samples.length / 8, (transform.windowSamples / 16) * (sampleRate / transform.sampleRate));
  const [before, after] = padding.map((length) => Math.max(length / 2, shortest));
  const centred = scratchSamples(samples);
  kernels.centreFloats(centred.length, centred.byteOffset);
  return fade(centred, before, after);
}

/**
 * At the transform's rate, and only for reading, within the enclosing `withScratch`. A clip as recorded loses its
 * offset and fades at each end, or the cuts would show as clicks.
 */
export function prepare(sound: Kept<Sound & Partial<Clip>>, transform: Transform): Float32Array {
  const { sampleRate, padding } = sound;
  return resample(
    padding ? softened({ ...sound, padding }, transform) : fetched(sound).samples,
    sampleRate,
    transform.sampleRate,
  );
}

/** Frames a quarter of a window apart, which is dense enough to filter with. */
export function filterFraming({ windowSamples, fftSize }: Transform): Framing {
  return { windowSamples, fftSize, hopSamples: windowSamples / 4 };
}

/** The frames that cover a whole clip, the first centred on its first sample. */
export function wholeSpan(samples: Float32Array, { hopSamples }: Framing): FrameSpan {
  return { firstCentre: 0, frames: Math.ceil(samples.length / hopSamples) + 1 };
}

/** Room for one spectrogram in scratch memory. */
export const spareCells = ({ frames, bins }: Pick<Grid, 'frames' | 'bins'>): Float32Array => spareFloats(frames * bins);

/** Magnitudes on the grid, at the recorded loudness. */
export function onGrid(sound: Kept<CentredSound>, grid: Grid, into?: Float32Array): Magnitudes {
  const firstCentre = Math.round(sound.centreSeconds * grid.sampleRate) - (grid.frames >> 1) * grid.hopSamples;
  return withScratch(() => magnitudes(prepare(sound, grid), grid, { ...grid, firstCentre }, into));
}

/** Magnitudes on the grid with norm 1, so that loudness plays no part. */
export function shapeOnGrid(sound: Kept<CentredSound>, grid: Grid, into?: Float32Array): Magnitudes {
  return normalise(onGrid(sound, grid, into));
}
