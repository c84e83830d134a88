// Spectrograms and synthetic sound are not stored. These make one when it is asked for.
import { amplify, energy } from '../audio/level.js';
import type { Kept } from '../core/shelf.js';
import { defineTask, type TaskRunner } from '../core/tasks.js';
import { withScratch } from '../numerics/workspace.js';
import type { CentredCall, DenoisedCall, Grid, Magnitudes } from './analysis.js';
import { onGrid, prepare, soundOf, type CentredSound } from './common/clip.js';
import { inputsFor, type BlendInputs } from './synthesis/donors.js';
import { soundOfBlend, spectrogramOfBlend } from './synthesis/sound.js';
import type { Blend, Recipe } from './synthesis/types.js';

export type Layer = 'original' | 'denoised' | 'removed';

interface LayerRequest {
  readonly original: Kept<CentredSound>;
  readonly denoised: Kept<CentredSound>;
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

export const layerTask = defineTask('analysis/layer', (request: LayerRequest): Magnitudes => {
  const { grid, layer } = request;
  const original = onGrid(request.original, grid);
  const gain = 1 / Math.sqrt(energy(original) || 1);
  if (layer === 'original') return amplify(original, gain);
  return amplify(onGrid(layer === 'denoised' ? request.denoised : removedFrom(request), grid), gain);
});

export const blendSpectrogramTask = defineTask(
  'analysis/blend-spectrogram',
  (input: { inputs: BlendInputs; blend: Blend }) => spectrogramOfBlend(input.blend, input.inputs),
);

export const blendSoundTask = defineTask('analysis/blend-sound', (input: { inputs: BlendInputs; blend: Blend }) =>
  soundOfBlend(input.blend, input.inputs),
);

/** All three layers are on the scale at which the original has norm 1. Only that one needs no denoised call. */
export function callSpectrogram(
  call: CentredCall | DenoisedCall,
  grid: Grid,
  layer: Layer,
  runner: TaskRunner,
): Promise<Magnitudes> {
  const original = soundOf(call, 'original');
  return runner.run(layerTask, {
    original,
    denoised: 'denoised' in call ? soundOf(call, 'denoised') : original,
    grid,
    layer,
  });
}

/** On its model's grid, with norm 1. */
export function syntheticSpectrogram({ model, blend }: Recipe, runner: TaskRunner): Promise<Magnitudes> {
  return runner.run(blendSpectrogramTask, { inputs: inputsFor(model, [blend]), blend });
}

export function syntheticSound({ model, blend }: Recipe, runner: TaskRunner): Promise<CentredSound> {
  return runner.run(blendSoundTask, { inputs: inputsFor(model, [blend]), blend });
}
