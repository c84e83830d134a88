// The results in sentences.
import { MEASUREMENT_TITLES } from '../analysis/measurements/names.js';
import { plural } from '../core/words.js';
import type { Level, Scheme } from './design.js';
import { count, figure, listed, percent, probability, stepName } from './format.js';
import type { Axis, ContinuousComparison, Correlate, GroupComparison, Permanova, Permuted } from './types.js';

export const SIGNIFICANCE = 0.05;
/** An axis follows a measurement when their rank correlation is at least this. */
const FOLLOWS = 0.4;

const isNoun = (name: string): boolean => ['bird', 'recording', 'song', 'call'].includes(name);

/** `birds`, or `“nest” sets` for calls that share a value of that column. */
export const setsNamed = (name: string): string => (isNoun(name) ? `${name}s` : `“${name}” sets`);

function inWords(name: Correlate): string {
  return name === 'snr_db' ? 'signal-to-noise ratio' : MEASUREMENT_TITLES[name].replace(/ \(.*/, '').toLowerCase();
}

function counted({ name, column, count: sets }: Level): string {
  return `${count(sets)} ${setsNamed(name)}${name === 'bird' ? ` (column ${column})` : ''}`;
}

export function describeScheme(
  { units, blocks }: Scheme,
  column: string,
  { exact, permutations }: Permuted,
): Pick<Permanova, 'unit' | 'units' | 'within' | 'scheme'> {
  const what =
    units.name === 'call'
      ? `The ${counted(units)} were permuted singly`
      : units.divided
        ? `Calls were permuted in ${count(units.count)} whole sets, one for each ${units.name} and ${column}`
        : `The ${counted(units)} were permuted whole`;
  const where = blocks ? `, within each of the ${counted(blocks)}` : '';
  const times = exact ? `in every possible way (${count(permutations + 1)})` : `${count(permutations)} times at random`;
  return { unit: units.name, units: units.count, within: blocks?.name, scheme: `${what}${where}, ${times}.` };
}

function testText({ f, r2, df, p }: Permanova): string {
  return `${percent(r2)} of the variation (PERMANOVA: F = ${figure(f)} on ${df[0]} and ${count(df[1])} df, p = ${probability(p)})`;
}

function verdict(permanova: Permanova, finding: string, absence: string, subject: string): string {
  const conclusion =
    permanova.smallestP > SIGNIFICANCE
      ? 'This design cannot answer the question'
      : permanova.p <= SIGNIFICANCE
        ? finding
        : absence;
  return `${conclusion}. ${subject} ${testText(permanova)}.`;
}

function dispersionText({ dispersion: { f, p }, permanova }: Omit<GroupComparison, 'summary'>): string {
  if (p === undefined)
    return `Dispersion was not tested: that needs two groups with three or more ${setsNamed(permanova.unit)} each.`;
  const test = `(dispersion: F = ${figure(f)}, p = ${probability(p)})`;
  return p <= SIGNIFICANCE
    ? `Some groups vary more than others ${test}, which by itself can make PERMANOVA’s p small.`
    : `There is no clear sign that some groups vary more than others ${test}.`;
}

export function summariseGroups(comparison: Omit<GroupComparison, 'summary'>): string[] {
  const { column, permanova, classification: told, effects } = comparison;
  const differing = effects.filter(({ adjustedP }) => adjustedP <= SIGNIFICANCE).slice(0, 3);
  const lead =
    permanova.p <= SIGNIFICANCE ? 'They differ most in' : 'Taking the measurements one by one, they do differ in';
  const sentences = [
    verdict(
      permanova,
      `Calls differ by ${column}`,
      `The whole spectrograms show no clear difference by ${column}`,
      'The groups account for',
    ),
    ...(differing.length > 0
      ? [
          `${lead} ${listed(differing.map(({ name, adjustedP }) => `${inWords(name)} (adjusted p = ${probability(adjustedP)})`))}.`,
        ]
      : []),
    dispersionText(comparison),
  ];
  if (told)
    sentences.push(
      `With ${told.heldOut === 'call' ? 'single' : 'whole'} ${setsNamed(told.heldOut)} held out, ${percent(told.accuracy)} of ${plural(told.calls, 'call')} ` +
        `were assigned to the right one of ${told.groups.length} groups. Chance is ${percent(told.chance)}, and always ` +
        `naming the largest group gives ${percent(told.largestGroupShare)}.`,
    );
  return sentences;
}

export function summariseCovariate(comparison: Omit<ContinuousComparison, 'summary'>): string[] {
  const { column, scale, permanova, curvedP, effects } = comparison;
  const absence = `The whole spectrograms show no clear straight-line change with ${column}`;
  const sentences = [verdict(permanova, `Calls change with ${column}`, absence, 'A straight line accounts for')];
  if (curvedP !== undefined && permanova.p > SIGNIFICANCE && curvedP <= SIGNIFICANCE / 2)
    sentences.push(`A second test, which allows a curve, does find a change (p = ${probability(curvedP)}).`);
  for (const { name, slope, low, high } of effects.filter(({ adjustedP }) => adjustedP <= SIGNIFICANCE).slice(0, 2))
    sentences.push(
      `${MEASUREMENT_TITLES[name]} changes by ${figure(slope)} per ${stepName(column, scale)} (95% interval ${figure(low)} to ${figure(high)}).`,
    );
  return sentences;
}

export function summariseAxis(correlations: Axis['correlations']): string {
  const close = correlations.filter(({ rho }) => Math.abs(rho) >= FOLLOWS).slice(0, 3);
  const followed = close.length > 0 ? close : correlations.slice(0, 1);
  if (followed.length === 0) return 'There are too few measured calls to say what it follows.';
  const changes = followed.map(
    ({ name, rho }) => `${inWords(name)} ${rho > 0 ? 'rises' : 'falls'} (ρ = ${rho.toFixed(2).replace('-', '−')})`,
  );
  if (close.length === 0) return `It follows no measurement closely. At most, ${changes[0]}.`;
  const caution = followed.some(({ name }) => name === 'snr_db') ? ' It partly reflects recording quality.' : '';
  return `Along it, ${listed(changes)}.${caution}`;
}
