import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRandom } from '../../src/numerics/random.js';
import { sampleFrom } from '../../bench/statistics/simulate.js';

export { compareBy, sampleFrom } from '../../bench/statistics/simulate.js';

/** The cells of a table that R wrote, without its header. */
export const expectedRows = (name) =>
  readFileSync(join(import.meta.dirname, name), 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(','));

/** Noise around the point that `place` gives each call, whose covariates `describe` gives. */
export function sampleOfCalls(count, describe, place = () => [0, 0, 0], noise = 1) {
  const random = createRandom(count);
  return sampleFrom(
    Array.from({ length: count }, (_, i) => {
      const covariates = describe(i);
      return { covariates, scores: place(covariates).map((value) => value + noise * random.normal()) };
    }),
  );
}

/** A fixed point for each name. */
export function signature(name, spread = 1, components = 3) {
  const random = createRandom(1, ...Buffer.from(String(name)));
  return Array.from({ length: components }, () => spread * random.normal());
}
