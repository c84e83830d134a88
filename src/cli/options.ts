import { InvalidArgumentError, Option } from 'commander';

/** Makes a parser for an option's value. A value it refuses is bad usage. */
export function numberParser(accepts: (value: number) => boolean, expected: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`Give ${expected}.`);
    return value;
  };
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  const accepts = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
  return numberParser(accepts, `a whole number from ${least} to ${most}`);
}

export const positiveNumber = numberParser((value) => value > 0, 'a number above 0');
export const nonNegativeNumber = numberParser((value) => value >= 0, 'a number that is 0 or more');

export function seedOption(): Option {
  return new Option('--seed <N>', 'seed of the random numbers (default: 0)').argParser(wholeNumber(0, 2 ** 32 - 1));
}

export function threadsOption(): Option {
  return new Option('--threads <N>', 'worker threads (default: one per core)').argParser(wholeNumber(1, 256));
}
