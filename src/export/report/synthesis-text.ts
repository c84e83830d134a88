// The sentences of the methods that say how synthetic calls were made.
import type { Analysis } from '../../analysis/analysis.js';
import { syntheticCount } from '../../analysis/made-calls.js';
import { DEFAULT_SYNTHETIC } from '../../analysis/settings.js';

function span(values: readonly number[]): string {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return least === most ? String(least) : `${least} to ${most}`;
}

export function synthesisText({ settings, models, revisions }: Analysis): string {
  const each = settings.synthetic ?? DEFAULT_SYNTHETIC;
  const made =
    syntheticCount(models) > 0 ? ` (${each} around each real call on a manifold, and those in the figures)` : '';
  if (settings.method === 'paper')
    return `Synthetic calls${made} are points interpolated on the manifold, turned back into spectrograms; their phase was recovered by the fast Griffin–Lim algorithm.`;
  const spaces = models.flatMap(({ decoder }) => decoder.spaces);
  if (spaces.length === 0)
    return 'No type had enough calls to synthesise new ones, so any synthetic call in the figures is the nearest denoised call.';
  const ownFit =
    `For synthesis, each denoised call’s duration, timing, pitch, envelope and timbre were reduced to ${span(spaces.map(({ axes }) => axes.length))} ` +
    `principal components for each type, and the same variant of MrGap was fitted to these (dimension ${span(spaces.map(({ dim }) => dim))}). `;
  return (
    // Results of revision 2 had a second manifold for this.
    (revisions.denoising <= 2 ? ownFit : '') +
    `Synthetic calls${made} are points on that manifold, each turned into sound by resampling, splicing and filtering the waveform ` +
    'of the nearest denoised call until it had the point’s coordinates.'
  );
}
