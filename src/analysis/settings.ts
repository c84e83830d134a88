import { InputError } from '../core/errors.js';
import type { AnalysisSettings } from './analysis.js';

export const DEFAULT_SYNTHETIC = 10;

/** The least and the most that each setting may be. The manifold checks its own. */
export const SETTING_LIMITS = {
  windowSeconds: [0.00005, 1],
  hopSeconds: [0.000005, 1],
  lowHz: [0, 1e6],
  highHz: [1, 1e6],
  lengthSeconds: [0.0005, 600],
  components: [2, 399],
  synthetic: [0, 1000],
} as const satisfies Partial<Record<keyof AnalysisSettings, readonly [number, number]>>;

export function checkSettings(settings: AnalysisSettings): void {
  for (const [name, [least, most]] of Object.entries(SETTING_LIMITS)) {
    const value = settings[name as keyof typeof SETTING_LIMITS];
    const whole = name === 'components' || name === 'synthetic';
    if (value === undefined || (value >= least && value <= most && (!whole || Number.isInteger(value)))) continue;
    throw new InputError(
      `The setting ${name} is ${value}. Give a ${whole ? 'whole ' : ''}number from ${least} to ${most}.`,
    );
  }
}
