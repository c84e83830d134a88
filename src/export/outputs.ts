// What a dataset can hold. Its fit.json is always written.
import { InputError } from '../core/errors.js';

export const OUTPUTS = ['report', 'tables', 'original', 'denoised', 'synthetic', 'spectrograms'] as const;
export type Output = (typeof OUTPUTS)[number];

export const isOutput = (name: string): name is Output => OUTPUTS.some((output) => output === name);

/** All of them, unless some are named. */
export function outputsOf(names: readonly string[] = OUTPUTS): ReadonlySet<Output> {
  const unknown = names.find((name) => !isOutput(name));
  if (unknown !== undefined || names.length === 0)
    throw new InputError(
      `${unknown === undefined ? 'There is nothing to write' : `A dataset has no "${unknown}"`}. Choose from ${OUTPUTS.join(', ')}.`,
    );
  return new Set(names.filter(isOutput));
}
