// How often each test rejects at the 5% level when it should not.
import { createRandom } from '../../src/numerics/random.js';
import { mean, sum } from '../../src/numerics/summary.js';
import { scoresOnAxis } from '../../src/statistics/axes.js';
import { testDispersion } from '../../src/statistics/inference/dispersion.js';
import { effectsOn } from '../../src/statistics/inference/effects.js';
import { readCoordinates, type Coordinates } from '../../src/statistics/geography/coordinates.js';
import { describeGeography } from '../../src/statistics/geography/geography.js';
import type { Grouping } from '../../src/statistics/inference/grouping.js';
import { testPairs } from '../../src/statistics/inference/pairs.js';
import { pose, type Posed } from '../../src/statistics/design/question.js';
import { testAll } from '../../src/statistics/inference/testing.js';
import type { Sample } from '../../src/statistics/types.js';
import { questionAbout, simulate, withEffects, type Layout } from './simulate.js';

/** Reading the columns takes longer than the test, so it is done once for each set of calls. */
const read = new WeakMap<Sample['calls'], Map<string, Posed>>();

function posed(sample: Sample, column: string, ...adjust: string[]): Posed {
  const [known, key] = [read.get(sample.calls) ?? new Map<string, Posed>(), [column, ...adjust].join()];
  const found = known.get(key) ?? (pose(sample, questionAbout(sample, column, { adjust })) as Posed);
  read.set(sample.calls, known.set(key, found));
  return { ...found, sample };
}

/** Each draw of the covariates serves this many draws of the scores. */
const RUNS_PER_TABLE = 10;

/** A test keeps its size with any number of permutations, so the dearer ones make few. */
const FEW = 199;

/** The steps of a comparison that give its p, without the rest, which would take most of the time. */
function pOf({ sample, hypothesis }: Posed, most?: number): number {
  return testAll([sample.scores], hypothesis, createRandom(sample.seed, 0), { most })[0].p;
}

function dispersionBy(sample: Sample, column: string): number {
  const { term, scheme } = posed(sample, column).hypothesis;
  return testDispersion(sample.scores, term as Grouping, scheme, createRandom(sample.seed, 2)).p ?? NaN;
}

/** The other column has a large effect, and goes with the compared one. */
const adjusted = (column: string, other: string) => (sample: Sample) =>
  pOf(posed(withEffects(sample, [other]), column, other), FEW);

function mantelP(sample: Sample): number {
  const coordinates = readCoordinates(sample.calls, undefined) as Coordinates;
  return describeGeography({ sample, coordinates, study: { adjust: [] } }).mantel?.p ?? NaN;
}

/** Where no column names sites, any bird may take any other's place. */
function withoutSites(sample: Sample): Sample {
  const calls = sample.calls.map((call) => {
    const { individual, latitude, longitude } = call.covariates;
    return { ...call, covariates: { individual, latitude, longitude } };
  });
  return { ...sample, calls };
}

export const TESTS = {
  site: (sample: Sample): number => pOf(posed(sample, 'site')),
  dispersion: (sample: Sample): number => dispersionBy(sample, 'site'),
  'dispersion within birds': (sample: Sample): number => dispersionBy(sample, 'kind'),
  'trend between birds': (sample: Sample): number => pOf(posed(sample, 'mass_g'), FEW),
  'trend within birds': (sample: Sample): number => pOf(posed(sample, 'hour'), FEW),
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
  Mantel: (sample: Sample): number => mantelP(withoutSites(sample)),
  'Mantel within sites': mantelP,
} satisfies Record<string, (sample: Sample) => number>;

export function rejectionRate(test: keyof typeof TESTS, layout: Layout, runs: number, birdSpread = 1): number {
  // Three groups need twice the birds for any pair to reach an adjusted p of 0.05.
  const birds = test === 'any pair' ? layout.map((calls) => [...calls, ...calls]) : layout;
  let [rejections, { calls }] = [0, simulate(birds, 0)];
  for (let seed = 0; seed < runs; seed++) {
    const sample = simulate(birds, seed, birdSpread);
    if (seed % RUNS_PER_TABLE === 0) ({ calls } = sample);
    if (TESTS[test]({ ...sample, calls }) <= 0.05) rejections++;
  }
  return rejections / runs;
}

/** The mean squared distance of a simulated call from its site's centroid. */
const SCATTER = sum([0, 1, 2, 3, 4, 5].map((axis) => (1 + axis / 2) ** -2 + (1 + axis / 4) ** -2));

/** How often the intervals of a distance, a difference and a slope hold the truth, where that is `size`. */
export function coverage(layout: Layout, runs: number, size: number): number[] {
  const held = Array.from({ length: runs }, (_, seed) => {
    const [bySite, byMass] = ['site', 'mass_g'].map((column) =>
      posed(withEffects(simulate(layout, seed), [column], size), column),
    );
    const { hypothesis, sample } = bySite;
    const [pair] = testPairs(sample.scores, { ...hypothesis, term: hypothesis.term as Grouping }, ['', ''], seed);
    const [difference, slope] = [bySite, byMass].map((each) => {
      const first = { name: 'm', title: 'M', values: scoresOnAxis(each.sample.scores, 0) };
      return effectsOn([first], each.hypothesis, createRandom(seed, 1))[0];
    });
    const truths = [size / Math.sqrt(SCATTER), size, size];
    return [pair, difference, slope].map(({ low = NaN, high = NaN }, i) =>
      Number(low <= truths[i] && truths[i] <= high),
    );
  });
  return held[0].map((_, which) => mean(held.map((run) => run[which])));
}
