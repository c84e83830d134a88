// Scores of simulated calls, from birds that differ, in sites that do not.
import type { Call } from '../../src/collection/collection.js';
import { fromRows } from '../../src/numerics/matrix.js';
import { createRandom } from '../../src/numerics/random.js';
import { compare } from '../../src/statistics/compare.js';
import { readStudy, type Question } from '../../src/statistics/design/question.js';
import type { Comparison, Design, Sample } from '../../src/statistics/types.js';
import { readVariables } from '../../src/statistics/design/variables.js';

/** For each site, the number of calls from each of its birds. */
export type Layout = readonly (readonly number[])[];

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
} as const satisfies Record<string, Layout>;

/** Calls that have these covariates, of which `file` names the recording. By default each has its own. */
export function sampleFrom(
  rows: readonly { scores: number[]; covariates: Record<string, string | number>; measured?: number[] }[],
  seed = 0,
): Sample {
  const calls = rows.map(({ covariates: { file, ...rest } }, i): Call => {
    const covariates = Object.fromEntries(Object.entries(rest).map(([name, value]) => [name, String(value)]));
    return { id: `call-${i}`, recording: `${file ?? i}.wav`, startSeconds: 0, endSeconds: 1, label: '', covariates };
  });
  const measurements = (rows[0].measured ?? []).map((_, i) => {
    return {
      name: `m${i + 1}`,
      title: `Measurement ${i + 1}`,
      values: rows.map(({ measured }) => measured?.[i] ?? NaN),
    };
  });
  return {
    calls,
    scores: fromRows(rows.map(({ scores }) => scores)),
    measurements,
    snrDb: calls.map(() => undefined),
    seed,
  };
}

/**
 * `birdSpread` is the spread between birds over that within them. Birds' masses and places, and calls' hours and kinds,
 * all differ by site. The three measurements are the first scores, and the last two are often missing.
 */
export function simulate(layout: Layout, seed: number, birdSpread = 1, components = 6): Sample {
  const [random, extra] = [createRandom(seed, 100), createRandom(seed, 101)];
  const draw = (spread: number, decay: number): number[] =>
    Array.from({ length: components }, (_, axis) => (spread * random.normal()) / (1 + decay * axis));
  let birdsSoFar = 0;
  const rows = layout.flatMap((counts, site) =>
    counts.flatMap((calls, bird) => {
      const own = draw(birdSpread, 0.5);
      const named = { site: `site-${site}`, individual: `${site}-${bird}`, plot: `plot-${birdsSoFar++ % 3}` };
      const place = { latitude: 50 + extra.uniform(), longitude: site + extra.uniform() };
      const covariates = { ...named, ...place, mass_g: 20 + site + 2 * random.uniform() };
      return Array.from({ length: calls }, () => {
        const scores = draw(1, 0.25).map((value, axis) => value + own[axis]);
        const kind = extra.uniform() < 0.35 + 0.3 * site ? 'trill' : 'buzz';
        const measured = [0, 0.2, 0.2 + 0.4 * site].map((lost, axis) => (extra.uniform() < lost ? NaN : scores[axis]));
        return { scores, measured, covariates: { ...covariates, kind, hour: 5 + site + 2 * random.uniform() } };
      });
    }),
  );
  return sampleFrom(rows, seed);
}

/** The same calls, where each step of these columns adds `size` to the first score. */
export function withEffects(sample: Sample, columns: readonly string[], size = 3): Sample {
  const scores = { ...sample.scores, data: sample.scores.data.slice() };
  for (const { values } of readVariables(sample.calls, columns))
    values.forEach((value, call) => (scores.data[call * scores.columns] += size * value));
  return { ...sample, scores };
}

export const questionAbout = ({ calls }: Sample, column: string, design?: Design): Question => ({
  ...readStudy(calls, design),
  variable: readVariables(calls, [column])[0],
});

export const compareBy = (sample: Sample, column: string, design?: Design): Comparison =>
  compare(sample, questionAbout(sample, column, design));
