// How often the verdict is `differ`, where calls lie in recordings, visits and birds that all differ by chance.
import { createRandom } from '../../src/numerics/random.js';
import { pose } from '../../src/statistics/design/question.js';
import { countsWithin } from '../../src/statistics/inference/grouping.js';
import { isGroups } from '../../src/statistics/inference/linear.js';
import { testsOf } from '../../src/statistics/inference/overall.js';
import type { Sample, Unworded, Verdict } from '../../src/statistics/types.js';
import { causeOf, VERDICTS } from '../../src/statistics/verdict.js';
import { questionAbout, sampleFrom } from './simulate.js';

/** Where a call is, with a normal draw for each level. */
interface Place {
  readonly bird: number;
  readonly visit: number;
  readonly draws: { readonly bird: number; readonly visit: number; readonly recording: number; readonly call: number };
}

export interface Study {
  readonly column: string;
  /** The fewest and the most visits to a bird. */
  readonly visits: readonly [number, number];
  /** What is compared. It is a group unless the column is a temperature or a mass. */
  readonly value: (place: Place) => number;
  /** Columns that the table lacks. */
  readonly lacks?: readonly string[];
}

export const STUDIES = {
  'Two sites': { column: 'site', visits: [1, 3], value: ({ bird }) => bird % 2 },
  'Two sites, birds not named': {
    column: 'site',
    visits: [1, 1],
    value: ({ bird }) => bird % 2,
    lacks: ['individual'],
  },
  'Before and after': { column: 'treatment', visits: [2, 2], value: ({ visit }) => visit, lacks: ['date'] },
  'Before, and several visits after': { column: 'treatment', visits: [2, 5], value: ({ visit }) => Math.min(visit, 1) },
  'Individuals, one visit each': { column: 'individual', visits: [1, 1], value: ({ bird }) => bird },
  'Individuals, 1 to 4 visits': { column: 'individual', visits: [1, 4], value: ({ bird }) => bird },
  'Mass, between birds': { column: 'mass_g', visits: [1, 3], value: ({ draws }) => draws.bird },
  'Temperature, mostly between visits': {
    column: 'temperature_c',
    visits: [2, 4],
    value: ({ draws }) => draws.visit + 0.4 * draws.recording + 0.2 * draws.call,
  },
  'Temperature, mostly between recordings': {
    column: 'temperature_c',
    visits: [1, 2],
    value: ({ draws }) => draws.recording + 0.5 * draws.call,
  },
} as const satisfies Record<string, Study>;

/** Against the spread of the calls within one recording. */
const SPREADS = { bird: 1, visit: 0.7, recording: 0.7 };
const COMPONENTS = 6;

/**
 * Visits have 1 to 3 recordings of 2 to 8 calls. One step of the column adds `effect` to the first score. Where birds
 * are compared, `effect` is their spread instead. The first three scores are the measurements too.
 */
export function simulateStudy(
  { column, visits, value, lacks = [] }: Study,
  birds: number,
  effect: number,
  seed: number,
): Sample {
  const random = createRandom(seed, 110, birds);
  const between = (least: number, most: number): number[] => [...Array(least + random.below(most - least + 1)).keys()];
  const around = (centre: readonly number[], spread: number): number[] =>
    centre.map((score, axis) => score + (spread * random.normal()) / (1 + axis / 2));
  const isIdentity = column === 'individual';
  const rows = between(birds, birds).flatMap((bird) => {
    const [voice, ofBird] = [
      around(new Array<number>(COMPONENTS).fill(0), isIdentity ? effect : SPREADS.bird),
      random.normal(),
    ];
    return between(...visits).flatMap((visit) => {
      const [day, ofVisit] = [around(voice, SPREADS.visit), random.normal()];
      const date = new Date(Date.UTC(2024, 3, 1 + 5 * bird + visit)).toISOString().slice(0, 10);
      return between(1, 3).flatMap((recording) => {
        const [take, ofRecording] = [around(day, SPREADS.recording), random.normal()];
        return between(2, 8).map(() => {
          const x = value({
            bird,
            visit,
            draws: { bird: ofBird, visit: ofVisit, recording: ofRecording, call: random.normal() },
          });
          const scores = around(take, 1).map((score, axis) => score + (axis === 0 && !isIdentity ? effect * x : 0));
          const all = {
            individual: `b${bird}`,
            date,
            file: `${bird}-${visit}-${recording}`,
            [column]: Number.isInteger(x) ? `g${x}` : x.toFixed(4),
          };
          const covariates = Object.fromEntries(Object.entries(all).filter(([name]) => !lacks.includes(name)));
          return { scores, measured: scores.slice(0, 3), covariates };
        });
      });
    });
  });
  return sampleFrom(rows, seed);
}

/** The steps of a comparison that give its verdict, without the rest, which would take most of the time. */
export function verdictOf(sample: Sample, column: string): Verdict {
  const posed = pose(sample, questionAbout(sample, column));
  if ('reason' in posed) return 'cannot tell';
  const { term, scheme } = posed.hypothesis;
  const groups = isGroups(term) && Array.from(countsWithin(term, scheme.units), (replicates) => ({ replicates }));
  const kind = groups ? { kind: 'groups', groups } : { kind: 'continuous' };
  return VERDICTS[causeOf({ ...testsOf(sample, posed.hypothesis, posed.variable), ...kind } as unknown as Unworded)];
}

export function shareDiffering(study: Study, birds: number, effect: number, runs: number): number {
  const verdicts = Array.from({ length: runs }, (_, seed) =>
    verdictOf(simulateStudy(study, birds, effect, seed), study.column),
  );
  return verdicts.filter((verdict) => verdict === 'differ').length / runs;
}
