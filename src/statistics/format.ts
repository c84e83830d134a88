// How results are written and coloured, in the app and in the report alike.
import { interpolateRdBu } from 'd3-scale-chromatic';
import type { Axis, ContinuousComparison, Group, GroupComparison, Scale, Tested, Tests, Unworded } from './types.js';

export const SIGNIFICANCE = 0.05;

export const CANNOT_MATCH =
  'This test allows for background noise, but not for echo, distance or equipment, which can also make the same calls differ between places.';

/** The results to go by: those with the backgrounds matched, where there are any. */
export const leading = (comparison: Unworded): Tests => comparison.backgroundsMatched ?? comparison;

/** Whether a finding holds in each of its tests: as recorded, and with the backgrounds matched. */
export const survives = (...tests: readonly ({ readonly adjustedP: number } | undefined)[]): boolean =>
  tests.every((test) => test !== undefined && test.adjustedP <= SIGNIFICANCE);

/** `all 21 pairs of groups`, or `11 of the 21 pairs of groups`. */
export function pairsTested({ groups, pairs }: Pick<GroupComparison, 'groups' | 'pairs'>): string {
  const all = (groups.length * (groups.length - 1)) / 2;
  if (all === 1) return 'the one pair of groups';
  return `${pairs.length < all ? `${pairs.length} of the` : 'all'} ${count(all)} pairs of groups`;
}

/** A group's means and deviations of the values that were tested. */
export const testedSpreads = (group: Group): Group['measurements'] => group.unboxed ?? group.measurements;

/** A column within a sentence. */
export const columnName = (column: string): string => (/^(pipit_)*found_type$/.test(column) ? 'call type' : column);

/** A column such as `timestamp` holds both a date and a time, so its name does not say which was compared. */
const CLOCK = /^(time|time[ _.]?stamp|date[ _.]?time|time[ _.]of[ _.]day)$/i;

/** What a comparison is by, within a sentence. */
export function comparedName(comparison: Unworded): string {
  const { column } = comparison;
  if (comparison.kind === 'groups' || comparison.scale === 'number') return columnName(column);
  if (comparison.scale === 'date') return CLOCK.test(column) ? 'date' : column;
  return CLOCK.test(column) ? 'time of day' : covariateTitle(column, 'time');
}

export const count = (value: number): string => value.toLocaleString('en');

/** To three significant digits, but never rounding a whole number. */
export function figure(value: number | null | undefined): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return '–';
  return String(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3))).replace('-', '−');
}

export const percent = (share: number): string => `${(100 * share).toFixed(share < 0.0995 ? 1 : 0)}%`;

/** To two significant digits, or as many more as it takes to show which side of 0.05 it is on. */
export function probability(p: number): string {
  const shown = [2, 3, 4].map((digits) => Number(p.toPrecision(digits)));
  return String(shown.find((value) => Math.sign(value - SIGNIFICANCE) === Math.sign(p - SIGNIFICANCE)) ?? p);
}

/** A correlation. */
export const signed = (value: number): string => value.toFixed(2).replace('-0.00', '0.00').replace('-', '−');

export const statisticText = ({ f, df }: Tested): string =>
  `${df ? `F(${df[0]}, ${df[1]})` : 'robust F'} = ${figure(f)}`;

/** A measurement's title within a sentence, and its unit with a space before it. */
export const inWords = (title: string): string => title[0].toLowerCase() + title.slice(1).replace(/ \([^)]*\)$/, '');
export const unitOf = (title: string): string => / \(([^)]*)\)$/.exec(title)?.[1].replace(/^/, ' ') ?? '';

const NOUN =
  /^(bird|individual|visit|recording|song|call|site|location|place|population|nest|plot|lek|island|station|label|session)$/;

/** `birds`, or `values of “vogel”` for the sets of calls that a column makes. */
export const setsNamed = (name: string): string => (NOUN.test(name) ? `${name}s` : `values of “${name}”`);

export function covariateText(value: number, scale: Scale): string {
  if (scale === 'number') return String(Number(value.toPrecision(5))).replace('-', '−');
  if (scale === 'date') return new Date(Math.round(value) * 86_400_000).toISOString().slice(0, 10);
  return new Date(Math.round(value * 60) * 60_000).toISOString().slice(11, 16);
}

export const covariateTitle = (column: string, scale: Scale): string =>
  scale === 'time' ? `${column} (time of day)` : column;

/** What a slope is per. */
export const stepName = (column: string, scale: Scale): string =>
  ({ number: `unit of ${column}`, time: 'hour', date: 'day' })[scale];

export const shortened = (name: string, most = 24): string => (name.length > most ? `…${name.slice(1 - most)}` : name);

export const axisTitle = ({ number, explainedVariance }: Axis): string =>
  `Axis ${number} (${percent(explainedVariance)})`;

/** From blue at −1 through white to red at 1. */
export const divergingColour = (value: number): string => interpolateRdBu(0.5 - value / 2);

/** A chart with more groups than this is unreadable, so it shows the largest. */
export const MOST_GROUPS = 30;

/** Indices, in the groups' own order. */
export function largestGroups({ groups }: GroupComparison, most = MOST_GROUPS): number[] {
  const bySize = [...groups.keys()].sort((a, b) => groups[b].calls - groups[a].calls);
  return bySize.slice(0, most).sort((a, b) => a - b);
}

/** Real calls are shown for this many groups at most, and several of each only up to the second number. */
const SHOWN = { groups: 10, withSeveral: 3 };

type Answered = GroupComparison | ContinuousComparison;

/** The real calls that go under an answer. */
export function examplesToShow(comparison: Answered): { name: string; call: number }[] {
  const { examples } = comparison;
  const shown = comparison.kind === 'groups' ? largestGroups(comparison, SHOWN.groups) : [...examples.keys()];
  return shown.flatMap((part) => {
    const { name, calls } = examples[part];
    return calls.slice(0, shown.length > SHOWN.withSeveral ? 1 : undefined).map((call) => ({ name, call }));
  });
}

export function realCallsCaption(comparison: Answered): string {
  const { kind, examples } = comparison;
  const groups = examples.length > SHOWN.groups ? `each of the ${SHOWN.groups} largest groups` : 'each group';
  return `The most typical of ${kind === 'groups' ? groups : `each third of the calls, by ${comparedName(comparison)}`}, as recorded and on the same axes.`;
}

/** For groups on a light page, from the colour-blind-safe sets of Okabe and Ito, and of Paul Tol. */
export const GROUP_COLOURS = [
  '#0072b2',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#56b4e9',
  '#d55e00',
  '#222222',
  '#882255',
  '#999933',
  '#332288',
];

/** What goes under the real calls, and what is folded away with the statistics. */
export function layoutOf({ verdict, answer, summary, warnings, caveats, permanova }: Answered): {
  notes: string[];
  details: string[];
} {
  const [others, details] = [
    warnings.filter((text) => !caveats.includes(text)),
    [...summary.slice(answer.length), permanova.scheme],
  ];
  // Where nothing is claimed, the answer has said all that matters.
  return verdict === 'cannot tell' ? { notes: [], details: [...details, ...others] } : { notes: others, details };
}
