import { fade, normalise } from '../audio/level.js';
import { resample } from '../audio/resample.js';
import { magnitudes, type FrameSpan, type Framing } from '../audio/stft.js';
import type { Sound } from '../audio/types.js';
import { mean } from '../numerics/summary.js';
import type { AnalysedCall, Grid, Spectrogram } from './analysis.js';

/** A transform at a sample rate: the part of a grid that is settled before the band and the length. */
export type Transform = Pick<Grid, 'sampleRate' | 'windowSamples' | 'fftSize'>;

/** A call's samples as recorded, with a little of the recording on each side. */
export interface Clip extends Sound {
  readonly padding: AnalysedCall['padding'];
}

/** A sound, and the moment of it that belongs in the middle of the grid. */
export interface CentredSound extends Sound {
  readonly centreSeconds: number;
  /** Present on a clip as recorded, whose ends are still abrupt. */
  readonly padding?: Clip['padding'];
}

export function soundOf(call: AnalysedCall, layer: 'original' | 'denoised'): CentredSound {
  return {
    sampleRate: call.sampleRate,
    samples: call[layer],
    centreSeconds: call.centreSeconds - call.clipStartSeconds,
    padding: layer === 'original' ? call.padding : undefined,
  };
}

/** At the transform's rate. A clip as recorded loses its offset and fades at each end, or the cuts would show as clicks. */
export function prepare(sound: Sound & Partial<Clip>, { sampleRate, windowSamples }: Transform): Float32Array {
  let { samples } = sound;
  if (sound.padding) {
    const offset = mean(samples);
    const shortest = Math.min(samples.length / 8, (windowSamples / 16) * (sound.sampleRate / sampleRate));
    const [before, after] = sound.padding.map((length) => Math.max(length / 2, shortest));
    samples = samples.slice();
    for (let i = 0; i < samples.length; i++) samples[i] -= offset;
    fade(samples, before, after);
  }
  return resample(samples, sound.sampleRate, sampleRate);
}

/** Frames a quarter of a window apart, which is dense enough to filter with. */
export function filterFraming({ windowSamples, fftSize }: Transform): Framing {
  return { windowSamples, fftSize, hopSamples: windowSamples / 4 };
}

/** The frames that cover a whole clip, the first centred on its first sample. */
export function wholeSpan(samples: Float32Array, { hopSamples }: Framing): FrameSpan {
  return { firstCentre: 0, frames: Math.ceil(samples.length / hopSamples) + 1 };
}

/** Magnitudes on the grid, at the recorded loudness. */
export function onGrid(sound: CentredSound, grid: Grid): Spectrogram {
  const firstCentre = Math.round(sound.centreSeconds * grid.sampleRate) - (grid.frames >> 1) * grid.hopSamples;
  return magnitudes(prepare(sound, grid), grid, { ...grid, firstCentre });
}

/** Magnitudes on the grid with norm 1, so that loudness plays no part. */
export function shapeOnGrid(sound: CentredSound, grid: Grid): Spectrogram {
  return normalise(onGrid(sound, grid));
}
