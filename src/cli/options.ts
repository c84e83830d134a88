import { InvalidArgumentError, Option } from 'commander';
import { SETTING_LIMITS } from '../analysis/settings.js';
import { describeLimit, isWithin, type Limit } from '../core/limits.js';

/** Makes a parser for an option's value. A value it refuses is bad usage. */
export function numberParser(accepts: (value: number) => boolean, expected: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`Give ${expected}.`);
    return value;
  };
}

export const within = (limit: Limit): ((text: string) => number) =>
  numberParser((value) => isWithin(value, limit), describeLimit(limit));

export const wholeNumber = (least: number, most: number): ((text: string) => number) =>
  within({ least, most, whole: true });

export const setting = (name: keyof typeof SETTING_LIMITS): ((text: string) => number) => within(SETTING_LIMITS[name]);

export const positiveNumber = numberParser((value) => value > 0, 'a number above 0');
export const nonNegativeNumber = numberParser((value) => value >= 0, 'a number that is 0 or more');

export function seedOption(): Option {
  return new Option('--seed <N>', 'seed of the random numbers (default: 0)').argParser(setting('seed'));
}

export function threadsOption(): Option {
  return new Option('--threads <N>', 'worker threads (default: one per core)').argParser(wholeNumber(1, 256));
}
