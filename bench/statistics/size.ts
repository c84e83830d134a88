// How often each test rejects at the 5% level when it should not.
import { createRandom } from '../../src/numerics/random.js';
import { readVariables } from '../../src/statistics/variables.js';
import { schemeForCovariate, schemeForGroups, structureOf } from '../../src/statistics/design.js';
import { testDispersion } from '../../src/statistics/dispersion.js';
import { groupingOf } from '../../src/statistics/grouping.js';
import { testGroups } from '../../src/statistics/permanova.js';
import { testTrend } from '../../src/statistics/trend.js';
import type { Sample } from '../../src/statistics/types.js';
import { simulate, type Design } from './simulate.js';

/** The steps of a comparison that give its p, without the rest, which would take most of the time. */
function pOf({ calls, scores, seed }: Sample, column: string, dispersion = false): number {
  const [{ kind, values }] = readVariables(calls, [column]);
  const [structure, groups, random] = [structureOf(calls, column), groupingOf(values), createRandom(seed)];
  if (kind === 'continuous') return testTrend([scores], values, schemeForCovariate(structure, values), random)[0].p;
  const scheme = schemeForGroups(structure, groups, column);
  return dispersion
    ? (testDispersion(scores, groups, scheme, random).p ?? NaN)
    : testGroups([scores], groups, scheme, random)[0].p;
}

export const TESTS = {
  site: (sample: Sample): number => pOf(sample, 'site'),
  dispersion: (sample: Sample): number => pOf(sample, 'site', true),
  'trend between birds': (sample: Sample): number => pOf(sample, 'mass_g'),
  'trend within birds': (sample: Sample): number => pOf(sample, 'hour'),
};

export function rejectionRate(test: keyof typeof TESTS, design: Design, runs: number, birdSpread = 1): number {
  let rejections = 0;
  for (let seed = 0; seed < runs; seed++) if (TESTS[test](simulate(design, seed, birdSpread)) <= 0.05) rejections++;
  return rejections / runs;
}
