// The statistics behind an answer, in sentences. Those with the backgrounds matched come first.
import { listed, plural } from '../../core/words.js';
import {
  comparedName,
  count,
  inWords,
  leading,
  pairsTested,
  percent,
  probability,
  setsNamed,
  signed,
  SIGNIFICANCE,
  statisticText,
  survives,
} from '../format.js';
import type { Axis, Pair, Permanova, Tests, Unworded, Verdict } from '../types.js';
import { barOf, firmEffects } from '../verdict.js';
import { measurementName } from './coverage.js';

type Grouped = Extract<Unworded, { kind: 'groups' }>;

/** An axis follows a measurement when their rank correlation is at least this. */
const FOLLOWS = 0.4;
const MOST_NAMED = 3;

const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** A circular test says so wherever its p stands. */
const pText = (p: number, { circular }: Unworded, name = 'p'): string =>
  `${name} = ${probability(p)}${circular ? ', circular' : ''}`;

function replicatesOf({ unit, units, within }: Permanova): string {
  if (within === unit) return `PERMANOVA within ${setsNamed(unit)}`;
  return `PERMANOVA of ${count(units)} ${setsNamed(unit)}${within ? ` within ${setsNamed(within)}` : ''}`;
}

function permanovaText(comparison: Unworded): string {
  const { backgroundsMatched: matched } = comparison;
  const test = ({ permanova: { tested, p } }: Tests): string => `${statisticText(tested)}, ${pText(p, comparison)}`;
  const lead = leading(comparison);
  const share = `${comparedName(comparison)} accounts for ${percent(lead.permanova.r2)} of the variation among the calls’ spectrograms (${replicatesOf(lead.permanova)}: ${test(lead)})`;
  if (!matched) return `Here ${share}.`;
  return `With backgrounds matched, ${share}; as recorded, for ${percent(comparison.permanova.r2)} (${test(comparison)}).`;
}

function floorText({ recording }: Unworded): string[] {
  if (!recording) return [];
  if (!recording.floor)
    return ['There is no clear sign that the calls were recorded differently, in faintness, echo or colour.'];
  const { observed, least, fromRecording } = recording.floor;
  return [
    `The patterns of the notes differ by ${signed(observed)}, or at least ${signed(least)} allowing for chance. ` +
      `Echo and colour alone made ${signed(fromRecording)}, and a difference must be over ${signed(barOf(recording.floor))} to count.`,
  ];
}

function measurementsText(comparison: Unworded): string[] {
  const names = firmEffects(comparison).map((effect) => measurementName(effect, comparison));
  if (comparison.effects.length === 0) return [];
  const verb = `${comparison.kind === 'groups' ? 'differ' : 'change'}${names.length > 1 ? '' : 's'}`;
  const how = comparison.recording?.floor
    ? 'by more than the recording could explain'
    : comparison.backgroundsMatched
      ? 'both as recorded and with backgrounds matched'
      : 'clearly';
  const which =
    names.length > 0
      ? `${names.length > MOST_NAMED ? ', most of all' : ':'} ${listed(names.slice(0, MOST_NAMED))}`
      : '';
  return [`Of ${plural(comparison.effects.length, 'measurement')}, ${names.length || 'none'} ${verb} ${how}${which}.`];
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
    `${tested}, and ${passed.length || 'none'} differ${passed.length > 1 ? '' : 's'} after allowing for their number${which}.${comparison.recording?.floor ? ' That does not allow for how each was recorded.' : ''}`,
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

function classificationText({ classification: recorded, backgroundsMatched: matched }: Grouped): string[] {
  if (!recorded) return [];
  const told = matched?.classification ?? recorded;
  const test = told.p === undefined ? '' : `; p = ${probability(told.p)} by permutation`;
  const both = told === recorded ? '' : ` with backgrounds matched, and ${percent(recorded.accuracy)} as recorded`;
  return [
    `With ${told.heldOut === 'call' ? 'single' : 'whole'} ${setsNamed(told.heldOut)} held out, ${percent(told.accuracy)} of ${plural(told.calls, 'call')} ` +
      `(95% interval ${percent(told.low)} to ${percent(told.high)}${test}) were assigned to the right one of ${told.groups.length} groups${both}. ` +
      `Chance is ${percent(told.chance)}, and always naming the largest group gives ${percent(told.largestGroupShare)}.`,
  ];
}

export function detailsOf(comparison: Unworded, verdict: Verdict): string[] {
  const grouped = comparison.kind === 'groups' ? comparison : undefined;
  return [
    ...(verdict === 'cannot tell'
      ? ['Since the answer cannot be told, none of these figures is evidence for a difference or against one.']
      : []),
    permanovaText(comparison),
    ...floorText(comparison),
    ...(verdict === 'differ' ? measurementsText(comparison) : []),
    ...(grouped && verdict === 'differ' ? pairsText(grouped) : []),
    ...(grouped ? [dispersionText(grouped), ...classificationText(grouped)] : []),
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
