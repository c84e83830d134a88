// The results in sentences. Those with the backgrounds matched come first.
import { plural } from '../../core/words.js';
import {
  count,
  figure,
  inWords,
  leading,
  listed,
  pairsTested,
  percent,
  probability,
  setsNamed,
  signed,
  SIGNIFICANCE,
  statisticText,
  stepName,
  survives,
  unitOf,
} from '../format.js';
import type { Axis, Effect, GroupComparison, Pair, Permanova, Tests, Unworded } from '../types.js';

type Grouped = Omit<GroupComparison, 'summary'>;

/** An axis follows a measurement when their rank correlation is at least this. */
const FOLLOWS = 0.4;
const MOST_NAMED = 3;
/** Matching two alike backgrounds costs 3 dB. A loss past this is worth a word. */
const HEAVY_LOSS_DB = 5;

const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** A circular test says so wherever its p stands. */
const pText = (p: number, { circular }: Unworded, name = 'p'): string =>
  `${name} = ${probability(p)}${circular ? ', circular' : ''}`;

function replicatesOf({ unit, units, within }: Permanova): string {
  if (within === unit) return `PERMANOVA within ${setsNamed(unit)}`;
  return `PERMANOVA of ${count(units)} ${setsNamed(unit)}${within ? ` within ${setsNamed(within)}` : ''}`;
}

function conclusion(comparison: Unworded): string {
  const { kind, column, permanova, backgroundsMatched: matched, adjustedFor, circular } = comparison;
  const [found, effect] =
    kind === 'groups'
      ? [`Calls differ by ${column}`, `difference by ${column}`]
      : [`Calls change with ${column}`, `straight-line change with ${column}`];
  const after = adjustedFor.length > 0 ? ` after adjusting for ${listed(adjustedFor)}` : '';
  const [before, now] = [permanova, leading(comparison).permanova].map(({ p }) => p <= SIGNIFICANCE);
  if (circular)
    return `The test of ${column} is circular: its groups were made from these same sounds, on the map or from the types, so its p is no evidence that they differ`;
  if (permanova.smallestP > SIGNIFICANCE) return `This design cannot answer whether there is a ${effect}${after}`;
  if (before && now) return `${found}${after}${matched ? ', also with their backgrounds matched' : ''}`;
  if (before)
    return `The ${effect}${after} does not survive matching the backgrounds, so it may lie in the recordings and not in the calls`;
  if (now) return `A ${effect}${after} shows only with the backgrounds matched, which is weak evidence`;
  return `The whole spectrograms show no clear ${effect}${after}`;
}

function verdict(comparison: Unworded): string {
  const { column, backgroundsMatched: matched } = comparison;
  const test = ({ permanova: { tested, p } }: Tests): string => `${statisticText(tested)}, ${pText(p, comparison)}`;
  const lead = leading(comparison);
  const share = `${column} accounts for ${percent(lead.permanova.r2)} of the variation among the calls’ spectrograms (${replicatesOf(lead.permanova)}: ${test(lead)})`;
  if (!matched) return `${conclusion(comparison)}. Here ${share}.`;
  return `${conclusion(comparison)}. With backgrounds matched, ${share}; as recorded, for ${percent(comparison.permanova.r2)} (${test(comparison)}).`;
}

function effectText(effect: Effect, comparison: Unworded): string {
  const { title, r2, tested, adjustedP, slope, difference, low = NaN, high = NaN } = effect;
  const test = `${statisticText(tested)}, ${pText(adjustedP, comparison, 'adjusted p')}`;
  const size = slope ?? difference;
  if (size === undefined) return `${inWords(title)} (${percent(r2)} of its variance; ${test})`;
  const [least, most] = size > 0 ? [low, high] : [-high, -low];
  const amount = `${figure(Math.abs(size))}${unitOf(title)}`;
  const details = `(95% interval ${figure(least)} to ${figure(most)}; ${test})`;
  if (comparison.kind === 'continuous')
    return `${inWords(title)} ${size > 0 ? 'rises' : 'falls'} by ${amount} per ${stepName(comparison.column, comparison.scale)} ${details}`;
  const [first, second] = comparison.groups.map(({ name }) => `“${name}”`);
  return `${inWords(title)} is ${amount} ${size > 0 ? 'greater' : 'less'} in ${second} than in ${first} ${details}`;
}

function measurementsText(comparison: Unworded): string[] {
  const { effects, backgroundsMatched: matched } = comparison;
  const lead = leading(comparison);
  if (effects.length === 0 || comparison.permanova.smallestP > SIGNIFICANCE) return [];
  const passes = ({ name }: Effect): boolean =>
    survives(...[effects, lead.effects].map((list) => list.find((effect) => effect.name === name)));
  const passed = lead.effects.filter(passes);
  const lost = effects.filter((effect) => survives(effect) && !passes(effect)).map(({ title }) => inWords(title));
  const named = passed.slice(0, comparison.kind === 'groups' && comparison.groups.length > 2 ? MOST_NAMED : 2);
  const texts = listed(named.map((effect) => effectText(effect, comparison)));
  const verb = `${comparison.kind === 'groups' ? 'differ' : 'change'}${passed.length > 1 ? '' : 's'}`;
  const both =
    matched && (passed.length > 0 || lost.length > 0) ? 'both as recorded and with backgrounds matched' : 'clearly';
  const opening = `Of ${plural(effects.length, 'measurement')}, ${passed.length || 'none'} ${verb} ${both}`;
  const most = passed.length > named.length ? ', most of all' : ':';
  const isSized = named.some(({ low }) => low !== undefined);
  const details = isSized ? `. ${matched ? `With them matched, ${texts}` : capital(texts)}` : `${most} ${texts}`;
  return [
    `${opening}${passed.length > 0 ? details : ''}.`,
    ...(lost.length > 0 ? [`What shows in ${listed(lost)} as recorded does not survive the matching.`] : []),
  ];
}

function pairsText(comparison: Grouped): string[] {
  const { pairs, groups, permanova } = comparison;
  if (groups.length < 3) return [];
  const sets = setsNamed(permanova.unit);
  if (pairs.length === 0) return [`No pair of groups has enough ${sets} to be tested.`];
  const tested = `Pipit tested ${pairsTested(comparison)}`;
  if (pairs.every(({ smallestP }) => smallestP * pairs.length > SIGNIFICANCE))
    return [`${tested}, but there are too few ${sets} in each group to say which differ.`];
  const name = ({ first, second }: Pair): string => `“${first}” from “${second}”`;
  const passed = (comparison.backgroundsMatched?.pairs ?? pairs).filter((pair, i) => survives(pair, pairs[i]));
  const which =
    passed.length > 0 && passed.length <= MOST_NAMED && passed.length < pairs.length
      ? `: ${listed(passed.map(name))}`
      : '';
  return [
    `${tested}, and ${passed.length || 'none'} differ${passed.length > 1 ? '' : 's'} after allowing for their number${comparison.circular ? ', in a circular test' : ''}${which}.`,
  ];
}

function dispersionText(comparison: Grouped): string {
  const { dispersion, permanova } = comparison.backgroundsMatched ?? comparison;
  const { tested, p, groupsTested = 0 } = dispersion;
  if (p === undefined || !tested)
    return `Dispersion was not tested: that needs two groups with three or more ${setsNamed(permanova.unit)} each.`;
  const test = `(dispersion${comparison.backgroundsMatched ? ', backgrounds matched' : ''}: ${statisticText(tested)}, ${pText(p, comparison)})`;
  const finding =
    p <= SIGNIFICANCE
      ? `some groups vary more than others ${test}, which by itself can make PERMANOVA’s p small.`
      : `there is no clear sign that some groups vary more than others ${test}.`;
  const all = comparison.groups.length;
  return groupsTested < all
    ? `Dispersion was tested in only the ${groupsTested} of ${count(all)} groups that have three or more ${setsNamed(permanova.unit)}. Among those, ${finding}`
    : capital(finding);
}

function classificationText({ classification: told, backgroundsMatched: matched }: Grouped): string[] {
  if (!told) return [];
  const both = matched?.classification ? ` with backgrounds matched, and ${percent(told.accuracy)} as recorded` : '';
  return [
    `With ${told.heldOut === 'call' ? 'single' : 'whole'} ${setsNamed(told.heldOut)} held out, ${percent((matched?.classification ?? told).accuracy)} of ${plural(told.calls, 'call')} ` +
      `were assigned to the right one of ${told.groups.length} groups${both}. Chance is ${percent(told.chance)}, and always ` +
      `naming the largest group gives ${percent(told.largestGroupShare)}.`,
  ];
}

function lossText({ permanova, backgroundsMatched: matched, circular }: Unworded): string[] {
  if (circular) return [];
  if (
    !matched ||
    permanova.p > SIGNIFICANCE ||
    matched.permanova.p <= SIGNIFICANCE ||
    matched.snrLossDb < HEAVY_LOSS_DB
  )
    return [];
  return [
    `Matching lowered the signal-to-noise ratio by ${Math.round(matched.snrLossDb)} dB, which can also hide a small true difference.`,
  ];
}

/** The sentences that could go in a paper. */
export function mainFindings(comparison: Unworded): string[] {
  if (comparison.circular) return [verdict(comparison)];
  return [
    verdict(comparison),
    ...measurementsText(comparison),
    ...(comparison.kind === 'groups' ? pairsText(comparison) : []),
  ];
}

export function summarise(comparison: Unworded): string[] {
  const main = [...mainFindings(comparison), ...lossText(comparison)];
  if (comparison.kind === 'groups') return [...main, dispersionText(comparison), ...classificationText(comparison)];
  const { curvedP = 1, permanova } = comparison;
  if (permanova.p <= SIGNIFICANCE || curvedP > SIGNIFICANCE / 2) return main;
  return [
    ...main,
    `A second test, which allows a curve, does find a change (p = ${probability(curvedP)}). It uses the calls as recorded, and adjusts for nothing.`,
  ];
}

export function summariseAxis(correlations: Axis['correlations']): string {
  const close = correlations.filter(({ rho }) => Math.abs(rho) >= FOLLOWS).slice(0, 3);
  const followed = close.length > 0 ? close : correlations.slice(0, 1);
  if (followed.length === 0) return 'There are too few measured calls to say what it follows.';
  const changes = followed.map(
    ({ title, rho }) => `${inWords(title)} ${rho > 0 ? 'rises' : 'falls'} (ρ = ${signed(rho)})`,
  );
  if (close.length === 0) return `It follows no measurement closely. At most, ${changes[0]}.`;
  const caution = followed.some(({ name }) => name === 'snr_db') ? ' It partly reflects recording quality.' : '';
  return `Along it, ${listed(changes)}.${caution}`;
}
