// How often each test rejects at the 5% level when it should not.
import { createRandom } from '../../src/numerics/random.js';
import { testDispersion } from '../../src/statistics/dispersion.js';
import { effectsOn } from '../../src/statistics/effects.js';
import { readCoordinates, type Coordinates } from '../../src/statistics/geography/coordinates.js';
import { describeGeography } from '../../src/statistics/geography/geography.js';
import type { Grouping } from '../../src/statistics/grouping.js';
import { testPairs } from '../../src/statistics/pairs.js';
import { pose, type Posed } from '../../src/statistics/question.js';
import { testAll } from '../../src/statistics/testing.js';
import type { Sample } from '../../src/statistics/types.js';
import { questionAbout, simulate, withEffects, type Layout } from './simulate.js';

const posed = (sample: Sample, column: string, ...adjust: string[]): Posed =>
  pose(sample, questionAbout(sample, column, { adjust })) as Posed;

/** The steps of a comparison that give its p, without the rest, which would take most of the time. */
function pOf({ sample, hypothesis }: Posed, most?: number): number {
  return testAll([sample.scores], hypothesis, createRandom(sample.seed, 0), { most })[0].p;
}

/** A test keeps its size with any number of permutations, so the dearer ones make few. */
const FEW = 199;

const adjusted =
  (column: string, ...others: string[]) =>
  (sample: Sample) =>
    pOf(posed(withEffects(sample, others), column, ...others), FEW);

export const TESTS = {
  site: (sample: Sample): number => pOf(posed(sample, 'site')),
  dispersion(sample: Sample): number {
    const { term, scheme } = posed(sample, 'site').hypothesis;
    return testDispersion(sample.scores, term as Grouping, scheme, createRandom(sample.seed, 2)).p ?? NaN;
  },
  'trend between birds': (sample: Sample): number => pOf(posed(sample, 'mass_g')),
  'trend within birds': (sample: Sample): number => pOf(posed(sample, 'hour')),
  'site, given mass': adjusted('site', 'mass_g'),
  'site, given type': adjusted('site', 'kind'),
  'mass, given site': adjusted('mass_g', 'site'),
  'hour, given type': adjusted('hour', 'kind'),
  'any pair'(sample: Sample): number {
    const { hypothesis, variable } = posed(sample, 'plot');
    const names = variable.kind === 'groups' ? variable.names : [];
    const pairs = testPairs(sample.scores, { ...hypothesis, term: hypothesis.term as Grouping }, names, sample.seed);
    return Math.min(...pairs.map(({ adjustedP }) => adjustedP));
  },
  'any measurement'(sample: Sample): number {
    const effects = effectsOn(sample.measurements, posed(sample, 'site').hypothesis, createRandom(sample.seed, 1));
    return Math.min(...effects.map(({ adjustedP }) => adjustedP));
  },
  Mantel(sample: Sample): number {
    const coordinates = readCoordinates(sample.calls, undefined) as Coordinates;
    return describeGeography({ sample, coordinates, study: { adjust: [] } }).mantel?.p ?? NaN;
  },
} satisfies Record<string, (sample: Sample) => number>;

export function rejectionRate(test: keyof typeof TESTS, layout: Layout, runs: number, birdSpread = 1): number {
  let rejections = 0;
  for (let seed = 0; seed < runs; seed++) if (TESTS[test](simulate(layout, seed, birdSpread)) <= 0.05) rejections++;
  return rejections / runs;
}
