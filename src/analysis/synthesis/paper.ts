// Synthetic calls as the paper has them: a point in principal components is a spectrogram, whose phases are recovered.
import { onBand } from '../../audio/cells.js';
import { recoverSound } from '../../audio/griffin-lim.js';
import { amplify, energy, normalise } from '../../audio/level.js';
import { allBins } from '../../audio/stft.js';
import { createRandom } from '../../numerics/random.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Axes, Magnitudes } from '../analysis.js';
import { filterFraming, type CentredSound } from '../common/clip.js';
import { spectrogramAt } from '../pca/rows.js';
import { retimed } from '../registration/warp.js';
import { donorsOf, soundAtRate, type BlendInputs } from './donors.js';
import type { Blend } from './types.js';

/** On the model's grid, with norm 1. */
export const drawPoint = (scores: readonly number[], { axes }: BlendInputs): Magnitudes =>
  normalise(spectrogramAt(scores, axes as Axes));

/** It spans the grid, and is as loud as its donors. */
export function soundOfScores(blend: Blend, scores: readonly number[], inputs: BlendInputs): CentredSound {
  const { grid, seed } = inputs;
  // Phase recovery needs frames that overlap by three quarters or more.
  const hopSamples = Math.min(grid.hopSamples, filterFraming(grid).hopSamples);
  const frames = Math.round(((grid.frames - 1) * grid.hopSamples) / hopSamples) + 1;
  const cells = retimed({ ...grid, cells: drawPoint(scores, inputs) }, 0, hopSamples / grid.hopSamples, frames);
  const samples = withScratch(() =>
    recoverSound(onBand(cells, grid, allBins(grid)), { ...grid, hopSamples }, createRandom(seed, ...blend.calls)),
  );
  const wanted = donorsOf(blend, inputs).reduce(
    (total, donor, i) => total * energy(soundAtRate(donor, grid).samples) ** blend.weights[i],
    1,
  );
  return {
    sampleRate: grid.sampleRate,
    samples: amplify(normalise(samples), Math.sqrt(wanted)),
    centreSeconds: ((grid.frames >> 1) * grid.hopSamples) / grid.sampleRate,
  };
}
