// The tables of the app and the report, as text.
import {
  count,
  figure,
  leading,
  pairsTested,
  percent,
  probability,
  setsNamed,
  signed,
  statisticText,
  stepName,
  survives,
  testedSpreads,
} from '../format.js';
import type { Individuality } from '../individuality.js';
import type { ContinuousComparison, Effect, GroupComparison, Interval, Named, Pair } from '../types.js';

export interface Table {
  readonly caption: string;
  readonly header: readonly string[];
  /** The first cell names its row. */
  readonly rows: readonly (readonly string[])[];
}

type Answered = GroupComparison | ContinuousComparison;

const GROUP_MEASUREMENTS = ['duration_s', 'peak_freq_hz', 'bandwidth_hz', 'slope_hz_per_s'];

const between = ({ low, high }: Partial<Interval>, write: (value: number) => string = figure): string =>
  Number.isFinite(low) && Number.isFinite(high) ? `${write(low as number)} to ${write(high as number)}` : '–';

/** What each table says of its tests. */
function remarks({ circular, backgroundsMatched }: Answered, all: string): string {
  return [
    backgroundsMatched && 'Results are with the backgrounds matched, except where marked as recorded.',
    `The adjusted p allows for testing all the ${all}.`,
    circular && 'Every p here is circular, since the groups were made from these sounds.',
  ]
    .filter(Boolean)
    .join(' ');
}

const testHeader = ({ backgroundsMatched }: Answered): string[] => [
  ...['Statistic', 'p', 'Adjusted p'],
  ...(backgroundsMatched ? ['As recorded', 'Holds in both'] : []),
];

function testCells(
  { backgroundsMatched, circular }: Answered,
  lead: Effect | Pair | undefined,
  own?: Effect | Pair,
): string[] {
  const first = lead ? [statisticText(lead.tested), probability(lead.p), probability(lead.adjustedP)] : ['–', '–', '–'];
  if (!backgroundsMatched) return first;
  const recorded = own ? `${percent(own.r2)}, adjusted p = ${probability(own.adjustedP)}` : '–';
  return [...first, recorded, circular ? 'circular' : survives(lead, own) ? 'yes' : 'no'];
}

/** The measurements that were tested, the strongest first by the results to go by. */
export function testedMeasurements(comparison: Answered): Named[] {
  const all = [...leading(comparison).effects, ...comparison.effects];
  return all.filter(({ name }, i) => all.findIndex((other) => other.name === name) === i);
}

export function effectsTable(comparison: Answered): Table {
  const { column, permanova, effects } = comparison;
  const where = permanova.within ? `, within ${setsNamed(permanova.within)}` : '';
  const names = comparison.kind === 'groups' ? comparison.groups.map(({ name }) => name) : [];
  const [size, subject] =
    comparison.kind === 'continuous'
      ? ['Slope', `Each measurement’s change per ${stepName(column, comparison.scale)}${where}.`]
      : names.length === 2
        ? ['Difference', `Each measurement in “${names[1]}” less that in “${names[0]}”${where}.`]
        : [undefined, `Each measurement by ${column}.`];
  return {
    caption: `${subject} ${remarks(comparison, 'measurements')}${size ? ' The interval goes with the unadjusted p.' : ''}`,
    header: ['Measurement', ...(size ? [size, '95% interval'] : []), 'Explained', ...testHeader(comparison)],
    rows: testedMeasurements(comparison).map(({ name, title }) => {
      const [lead, own] = [leading(comparison).effects, effects].map((list) => list.find((each) => each.name === name));
      return [
        title,
        ...(size ? [figure(lead?.slope ?? lead?.difference), between(lead ?? {})] : []),
        lead ? percent(lead.r2) : '–',
        ...testCells(comparison, lead, own),
      ];
    }),
  };
}

export const pairName = ({ first, second }: Pair): string => `${first} and ${second}`;

export function pairsTable(comparison: GroupComparison): Table {
  const { pairs, backgroundsMatched, permanova } = comparison;
  return {
    caption:
      `Tests of ${pairsTested(comparison)}. Distance is that between their centroids, where 1 is the usual distance of a call from its own. ` +
      `Its interval is from resampling ${setsNamed(permanova.unit)}, and goes with the unadjusted p. ${remarks(comparison, 'pairs shown')}`,
    header: ['Pair', 'Distance', '95% interval', 'Explained', ...testHeader(comparison)],
    rows: (backgroundsMatched?.pairs ?? pairs).map((pair, i) => [
      pairName(pair),
      figure(pair.distance),
      between(pair),
      percent(pair.r2),
      ...testCells(comparison, pair, pairs[i]),
    ]),
  };
}

export function groupsTable({ column, groups, effects }: GroupComparison): Table {
  const shown = GROUP_MEASUREMENTS.flatMap((name) => effects.find((effect) => effect.name === name) ?? []);
  const boxes = groups.some(({ unboxed }) => unboxed) ? ', without the boxes' : '';
  return {
    caption: `The groups, as recorded. Dispersion is the mean distance from the centroid, and measurements are mean ± SD over the calls${boxes}.`,
    header: [column, 'Calls', 'Birds', 'Recordings', 'Dispersion', ...shown.map(({ title }) => title)],
    rows: groups.map((group) => [
      group.name,
      count(group.calls),
      figure(group.birds),
      count(group.recordings),
      figure(group.dispersion),
      ...shown.map(({ name }) => testedSpreads(group)[name]).map(({ mean, sd }) => `${figure(mean)} ± ${figure(sd)}`),
    ]),
  };
}

const detectable = (value: number): string => (value > 0 ? signed(value) : 'none detectable');

export function individualityTable({ measurements }: Individuality): Table {
  return {
    caption:
      'Repeatability is the share of a measurement’s variance that lies between birds. Its interval is from resampling the birds.',
    header: ['Measurement', 'Repeatability', '95% interval', 'Beecher’s Hs (bits)', 'Birds', 'Calls'],
    rows: measurements.map((each) => [
      each.title,
      detectable(each.repeatability),
      between(each, (limit) => signed(Math.max(limit, 0))),
      detectable(each.bits),
      count(each.birds),
      count(each.calls),
    ]),
  };
}
