// Scores of simulated calls, from birds that differ, in sites that do not.
import type { Call } from '../../src/collection/collection.js';
import { fromRows } from '../../src/numerics/matrix.js';
import { createRandom } from '../../src/numerics/random.js';
import { compare } from '../../src/statistics/compare.js';
import type { Comparison, Sample } from '../../src/statistics/types.js';
import { readVariables } from '../../src/statistics/variables.js';

/** For each site, the number of calls from each of its birds. */
export type Design = readonly (readonly number[])[];

const birds = (count: number, calls: number): number[] => new Array<number>(count).fill(calls);

export const DESIGNS = {
  '5 and 5 birds, 8 calls each': [birds(5, 8), birds(5, 8)],
  '3 and 7 birds, 1 to 30 calls each': [
    [2, 20, 5],
    [9, 3, 14, 1, 30, 6, 4],
  ],
  '3 birds with 3 calls, 9 with 25': [birds(3, 3), birds(9, 25)],
  '3 birds with 25 calls, 9 with 3': [birds(3, 25), birds(9, 3)],
  '5 birds with 2 calls, 5 with 30': [birds(5, 2), birds(5, 30)],
} as const satisfies Record<string, Design>;

/** Calls that have these covariates, of which `file` names the recording. By default each has its own. */
export function sampleFrom(
  rows: readonly { scores: number[]; covariates: Record<string, string | number> }[],
  seed = 0,
): Sample {
  const calls = rows.map(({ covariates: { file, ...rest } }, i): Call => {
    const covariates = Object.fromEntries(Object.entries(rest).map(([name, value]) => [name, String(value)]));
    return { id: `call-${i}`, recording: `${file ?? i}.wav`, startSeconds: 0, endSeconds: 1, label: '', covariates };
  });
  const none = calls.map(() => undefined);
  return { calls, scores: fromRows(rows.map(({ scores }) => scores)), measurements: none, snrDb: none, seed };
}

/** `birdSpread` is the spread between birds over that within them. Each bird also has a mass, which differs by site. */
export function simulate(design: Design, seed: number, birdSpread = 1, components = 6): Sample {
  const random = createRandom(seed, 100);
  const draw = (spread: number, decay: number): number[] =>
    Array.from({ length: components }, (_, axis) => (spread * random.normal()) / (1 + decay * axis));
  const rows = design.flatMap((counts, site) =>
    counts.flatMap((calls, bird) => {
      const own = draw(birdSpread, 0.5);
      const covariates = { site: `site-${site}`, individual: `${site}-${bird}`, mass_g: 20 + site + random.uniform() };
      return Array.from({ length: calls }, () => ({
        scores: draw(1, 0.25).map((value, axis) => value + own[axis]),
        covariates: { ...covariates, hour: 5 + site + 2 * random.uniform() },
      }));
    }),
  );
  return sampleFrom(rows, seed);
}

export const compareBy = (sample: Sample, column: string): Comparison =>
  compare(sample, readVariables(sample.calls, [column])[0]);
