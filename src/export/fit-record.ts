// fit.json: all that a reader needs to know how a dataset was made, and all that Pipit needs to make it again.
import type { Analysis } from '../analysis/analysis.js';
import { gridSettings } from '../analysis/common/grid.js';
import { DEFAULT_SYNTHETIC, DEFAULT_THOROUGHNESS } from '../analysis/settings.js';
import { VERSION } from '../core/version.js';
import type { ExportOptions } from './dataset.js';

export const FIT_FORMAT = 1;

export function fitRecord(analysis: Analysis, options: ExportOptions): object {
  const { settings, grid, parts, calls } = analysis;
  const { dim, epsilon, delta, rounds } = parts.find((part) => part.dim > 0) ?? parts[0];
  const { method = 'auto', seed = 0, synthetic = DEFAULT_SYNTHETIC, prior = true } = settings;
  return {
    format: FIT_FORMAT,
    version: VERSION,
    revisions: analysis.revisions,
    seed,
    method,
    dim,
    epsilon,
    delta,
    rounds,
    parts,
    distance: settings.distance ?? 'spectrogram',
    distanceFidelity: analysis.similarity?.fidelity,
    components: analysis.scores.columns,
    synthetic,
    prior,
    thoroughness: settings.thoroughness ?? DEFAULT_THOROUGHNESS,
    grid: { ...gridSettings(grid), ...grid },
    explainedVariance: analysis.explainedVariance,
    syntheticManifolds: analysis.models.flatMap(({ decoder, parts: own }) =>
      decoder.spaces.map(({ part, axes, dim }) => ({ size: own[part].size, components: axes.length, dim })),
    ),
    syntheticQuality: analysis.syntheticQuality,
    warnings: analysis.warnings,
    problems: analysis.problems,
    // A project that grew has a map, types and names that one analysis of all its calls would not give.
    grown: analysis.tree.names && true,
    given: settings,
    origin: analysis.origin,
    export: options,
    inputs: analysis.recordings.map(({ name, path, channel, sha256 }) => ({ name, path, channel, sha256 })),
    calls: calls.map(({ call }) => call),
    otherMarks: analysis.otherMarks,
  };
}
