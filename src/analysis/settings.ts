// The one statement of what each setting may be. The app, the command line, the library and rerun all check by it.
import { InputError } from '../core/errors.js';
import { checkLimits, type Limit } from '../core/limits.js';
import { checkManifoldOptions, MANIFOLD_LIMITS } from '../manifold/options.js';
import type { AnalysisSettings } from './analysis.js';
import { DISTANCES } from './similarity/names.js';

export const DEFAULT_SYNTHETIC = 10;
export const DEFAULT_THOROUGHNESS = 0.5;

export const SETTING_LIMITS = {
  ...MANIFOLD_LIMITS,
  windowSeconds: { least: 0.00005, most: 1 },
  hopSeconds: { least: 0.000005, most: 1 },
  lowHz: { least: 0, most: 1e6 },
  highHz: { least: 1, most: 1e6 },
  lengthSeconds: { least: 0.0005, most: 600 },
  components: { least: 2, most: 399, whole: true },
  thoroughness: { least: 0, most: 1 },
  synthetic: { least: 0, most: 1000, whole: true },
  types: { least: 1, most: Infinity, whole: true },
} as const satisfies Partial<Record<keyof AnalysisSettings, Limit>>;

export function checkSettings(settings: AnalysisSettings): void {
  checkLimits({ ...settings, types: settings.types === 'labels' ? undefined : settings.types }, SETTING_LIMITS);
  checkManifoldOptions(settings);
  if (settings.distance !== undefined && !DISTANCES.includes(settings.distance))
    throw new InputError(`distance is ${String(settings.distance)}, but must be one of ${DISTANCES.join(', ')}.`);
}

const STAGES = ['overview', 'denoising', 'synthesis'] as const;
export type Stage = (typeof STAGES)[number];

/** The first stage that each setting steers. `types` only says which calls each model has. */
const FIRST_STAGE: Readonly<Record<Exclude<keyof AnalysisSettings, 'types'>, Stage>> = {
  windowSeconds: 'overview',
  hopSeconds: 'overview',
  lowHz: 'overview',
  highHz: 'overview',
  lengthSeconds: 'overview',
  components: 'overview',
  method: 'overview',
  distance: 'overview',
  dim: 'denoising',
  dimFrom: 'denoising',
  epsilon: 'denoising',
  delta: 'denoising',
  rounds: 'denoising',
  gp: 'denoising',
  seed: 'denoising',
  prior: 'denoising',
  thoroughness: 'denoising',
  synthetic: 'synthesis',
};

const DEFAULTS: AnalysisSettings = {
  distance: 'spectrogram',
  method: 'auto',
  seed: 0,
  prior: true,
  thoroughness: DEFAULT_THOROUGHNESS,
  synthetic: DEFAULT_SYNTHETIC,
};

/** The settings that steer a stage or one before it. A default counts the same whether it is given or not. */
export function settingsOfStage(settings: AnalysisSettings, stage: Stage): [string, unknown][] {
  return (Object.keys(FIRST_STAGE) as (keyof typeof FIRST_STAGE)[])
    .filter((name) => STAGES.indexOf(FIRST_STAGE[name]) <= STAGES.indexOf(stage))
    .filter((name) => settings[name] !== undefined && settings[name] !== DEFAULTS[name])
    .sort()
    .map((name) => [name, settings[name]]);
}
