import { InputError } from './errors.js';

/** What a numeric setting may be. */
export interface Limit {
  readonly least: number;
  readonly most: number;
  readonly whole?: boolean;
}

export const isWithin = (value: number, { least, most, whole }: Limit): boolean =>
  Number.isFinite(value) && value >= least && value <= most && (!whole || Number.isInteger(value));

/** Completes "Give …". */
export function describeLimit({ least, most, whole }: Limit): string {
  const range = most < Infinity ? ` from ${least} to ${most}` : least > -Infinity ? ` of ${least} or more` : '';
  return `a ${whole ? 'whole ' : ''}number${range}`;
}

/** A value that is left out passes. */
export function checkLimits<Name extends string>(
  values: { readonly [Each in NoInfer<Name>]?: number },
  limits: Readonly<Record<Name, Limit>>,
): void {
  for (const [name, limit] of Object.entries(limits) as [Name, Limit][]) {
    const value = values[name];
    if (value !== undefined && !isWithin(value, limit))
      throw new InputError(`The setting ${name} is ${value}. Give ${describeLimit(limit)}.`);
  }
}
