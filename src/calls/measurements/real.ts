import type { Analysis } from '../analysis.js';
import { soundOf, type CentredSound } from '../clip.js';
import type { Band } from '../grid.js';
import { measure } from './measure.js';
import type { Measurements } from './names.js';

export type RealLayer = 'original' | 'denoised';

/** What a thread needs to measure a real call. */
export interface Measurable {
  readonly sound: CentredSound;
  readonly noise: Float32Array;
  /** True where the background was guessed from the clip, so that a call that fills the clip can pass for it. */
  readonly noiseGuessed: boolean;
}

/** About this much of the background's power survives denoising. */
const RESIDUAL_NOISE = 0.1;

export function measurable({ calls, model }: Analysis, index: number, layer: RealLayer): Measurable {
  const noise = model.noise[index];
  return {
    sound: soundOf(calls[index], layer),
    noise: layer === 'original' ? noise : noise.map((power) => RESIDUAL_NOISE * power),
    noiseGuessed: calls[index].snrDb === undefined,
  };
}

export function measureReal({ sound, noise, noiseGuessed }: Measurable, band: Band): Measurements | undefined {
  return (
    measure(sound, band, noise) ?? (noiseGuessed ? measure(sound, band, new Float32Array(noise.length)) : undefined)
  );
}
