// Spectrograms and synthetic sound are not stored. These make one when it is asked for.
import { amplify, energy } from '../audio/level.js';
import type { Sound } from '../audio/types.js';
import { defineTask, type TaskRunner } from '../core/tasks.js';
import { withScratch } from '../numerics/workspace.js';
import type { Analysis, Blend, Grid, Spectrogram, SyntheticCall } from './analysis.js';
import { onGrid, prepare, soundOf, type CentredSound } from './common/clip.js';
import { describeBlends } from './synthesis/describe.js';
import { renderBlend } from './synthesis/render.js';
import { soundOfBlend } from './synthesis/sound.js';
import { materialFor, Sources, type Material } from './synthesis/sources.js';

export type Layer = 'original' | 'denoised' | 'removed';

interface LayerRequest {
  readonly original: CentredSound;
  readonly denoised: CentredSound;
  readonly grid: Grid;
  readonly layer: Layer;
}

function removedFrom({ original, denoised, grid }: LayerRequest): CentredSound {
  const samples = withScratch(() => {
    const kept = prepare(denoised, grid);
    return prepare(original, grid).map((sample, i) => sample - kept[i]);
  });
  return { ...denoised, sampleRate: grid.sampleRate, samples };
}

export const layerTask = defineTask('analysis/layer', (request: LayerRequest): Spectrogram => {
  const { grid, layer } = request;
  const original = onGrid(request.original, grid);
  const gain = 1 / Math.sqrt(energy(original) || 1);
  if (layer === 'original') return amplify(original, gain);
  return amplify(onGrid(layer === 'denoised' ? request.denoised : removedFrom(request), grid), gain);
});

export const blendPictureTask = defineTask('analysis/blend-picture', (input: { material: Material; blend: Blend }) =>
  renderBlend(input.blend, new Sources(input.material)),
);

export const blendSoundTask = defineTask(
  'analysis/blend-sound',
  (input: { material: Material; blend: Blend; seed: number }) =>
    soundOfBlend(input.blend, new Sources(input.material), input.seed),
);

/** All three layers are on the scale at which the original has norm 1. */
export function callSpectrogram(
  analysis: Analysis,
  index: number,
  layer: Layer,
  runner: TaskRunner,
): Promise<Spectrogram> {
  const call = analysis.calls[index];
  const sounds = { original: soundOf(call, 'original'), denoised: soundOf(call, 'denoised') };
  return runner.run(layerTask, { ...sounds, grid: analysis.grid, layer });
}

/** With norm 1. */
export function syntheticSpectrogram(analysis: Analysis, blend: Blend, runner: TaskRunner): Promise<Spectrogram> {
  return runner.run(blendPictureTask, { material: materialFor(analysis, [blend]), blend });
}

/** It spans the grid. */
export function syntheticSound(analysis: Analysis, blend: Blend, runner: TaskRunner): Promise<Sound> {
  const seed = analysis.settings.seed ?? 0;
  return runner.run(blendSoundTask, { material: materialFor(analysis, [blend]), blend, seed });
}

export async function describeBlend(
  analysis: Analysis,
  blend: Blend,
  id: string,
  runner: TaskRunner,
): Promise<SyntheticCall> {
  return (await describeBlends(analysis, [[{ id, blend }]], { runner })).synthetic[0];
}
