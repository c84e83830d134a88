import type { Kept, Samples } from '../../core/shelf.js';
import type { CentredCall, Grid } from '../analysis.js';
import { soundOf, type CentredSound } from '../common/clip.js';
import { withinBox, type Band } from '../common/grid.js';
import { measure } from './measure.js';
import type { Measurements } from './names.js';

export type RealLayer = 'original' | 'denoised';

/** What a thread needs to measure a real call. */
export interface Measurable {
  readonly sound: Kept<CentredSound>;
  readonly noise: Float32Array;
  /** True where the background was guessed from the clip, so that a call that fills the clip can pass for it. */
  readonly noiseGuessed: boolean;
  /** The analysis band, within the call's own box. Absent for a call that the band misses, which has no measurements. */
  readonly band?: Band;
}

/** About this much of the background's power survives denoising. */
const RESIDUAL_NOISE = 0.1;

export function measurable<Layer extends RealLayer>(
  { calls, grid }: { readonly calls: readonly (CentredCall & Record<Layer, Samples>)[]; readonly grid: Grid },
  index: number,
  layer: Layer,
): Measurable {
  const { noise } = calls[index];
  return {
    sound: soundOf(calls[index], layer),
    noise: layer === 'original' ? noise : noise.map((power) => RESIDUAL_NOISE * power),
    noiseGuessed: calls[index].snrDb === undefined,
    band: calls[index].missed ? undefined : withinBox(grid, calls[index].call),
  };
}

export function measureReal({ sound, noise, noiseGuessed, band }: Measurable): Measurements | undefined {
  if (!band) return undefined;
  return (
    measure(sound, band, noise) ?? (noiseGuessed ? measure(sound, band, new Float32Array(noise.length)) : undefined)
  );
}
