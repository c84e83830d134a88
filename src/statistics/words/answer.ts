// The answer to a comparison: a headline, and then how, how much could have been missed, or why it cannot be told.
import { listed } from '../../core/words.js';
import {
  columnName,
  comparedName,
  count,
  figure,
  inWords,
  leading,
  percent,
  probability,
  setsNamed,
  SIGNIFICANCE,
} from '../format.js';
import type { Cause, Condition, Unworded } from '../types.js';
import { firmEffects, isUneven, levelForMeasurements, VERDICTS } from '../verdict.js';
import { coverageText, measurementName } from './coverage.js';
import { howText, missedText, plainest } from './sizes.js';

/** Shares of the variation below and above which the headline says so: Cohen's small effect and his large one. */
const SIZES = { slight: 0.02, strong: 0.26 };
/** Matching two alike backgrounds costs 3 dB. A loss past this is worth a word. */
const HEAVY_LOSS_DB = 5;

/** `differ by site`, with room for an adverb. */
function claim(comparison: Unworded, adverb = ''): string {
  const { kind, adjustedFor } = comparison;
  const after = adjustedFor.length > 0 ? ` after adjusting for ${listed(adjustedFor.map(columnName))}` : '';
  return `${kind === 'groups' ? `differ${adverb} by` : `change${adverb} with`} ${comparedName(comparison)}${after}`;
}

const aboutReplicates = ({ permanova: { unit, units, within, blocks } }: Unworded): string =>
  within === unit
    ? `${count(blocks ?? units)} ${setsNamed(unit)}, each compared with itself`
    : `${count(units)} ${setsNamed(unit)}${within ? ` within ${setsNamed(within)}` : ''}`;

function conditionText({ name, most, least, gapDb }: Condition, comparison: Unworded): string {
  const [more, less] = [most, least].map((group) =>
    comparison.kind === 'groups'
      ? `in “${group}”`
      : comparison.scale === 'time'
        ? `${group === 'high' ? 'later' : 'earlier'} in the day`
        : `at ${group} ${comparedName(comparison)}`,
  );
  const gap = `${figure(Number(gapDb.toPrecision(2)))} dB`;
  if (name === 'faintness') return `${gap} fainter against the background ${more} than ${less}`;
  return name === 'echo' ? `more echoing ${more} than ${less}` : `duller ${less} than ${more}`;
}

function unevenText(comparison: Unworded): string {
  const uneven = comparison.recording?.conditions.filter(isUneven) ?? [];
  return `The calls are ${listed(uneven.map((condition) => conditionText(condition, comparison)))}`;
}

function differing(comparison: Unworded, cause: Cause): string[] {
  const { r2, adjustedR2, p } = leading(comparison).permanova;
  const floor = comparison.recording?.floor;
  const firm = firmEffects(comparison, cause === 'measurement' ? levelForMeasurements(comparison) : SIGNIFICANCE);
  const plain = plainest(firm, comparison);
  const how = plain.map((effect) => howText(effect, comparison));
  const share = `${percent(r2)} of all the variation among the calls goes with ${comparedName(comparison)}`;
  const uneven = comparison.recording?.conditions.filter(isUneven).map(({ name }) => name) ?? [];
  const beyond = floor
    ? [
        `The ${listed(uneven)} of the calls ${uneven.length > 1 ? 'vary' : 'varies'} too, as with distance from the microphone, but the difference is more than that makes by itself.`,
      ]
    : [];
  if (cause === 'measurement') {
    const first = plain.at(0) ?? firm[0];
    const isPartial = [first, ...plain].some((effect) => coverageText(effect, comparison));
    const wholes = `The calls as wholes show no clear difference${floor ? ' of their own' : ''}`;
    return [
      `Calls ${claim(comparison)} in ${how.length > 0 ? inWords(first.title) : measurementName(first, comparison)}.`,
      ...how,
      isPartial
        ? `${wholes} (${aboutReplicates(comparison)}).`
        : `That is from ${aboutReplicates(comparison)}. ${wholes}.`,
      ...beyond,
    ];
  }
  // Where the recordings differ too, the share is partly theirs, so it can only show that a difference is slight.
  const headline =
    adjustedR2 < SIZES.slight
      ? `Calls ${claim(comparison)}, but only slightly.`
      : `Calls ${claim(comparison, adjustedR2 >= SIZES.strong && !floor ? ' strongly' : '')}.`;
  const doubtful = plainest(firmEffects({ ...comparison, recording: undefined }), comparison).slice(0, 1);
  const unnamed =
    doubtful.length > 0
      ? `${howText(doubtful[0], comparison)} The recording may have a part in that figure. What is sure is that the patterns of the notes differ.`
      : 'It shows in the spectrograms as wholes. No single measurement of pitch or length is precise enough to say how.';
  if (floor && cause === 'pattern')
    return [
      `Calls ${claim(comparison)}.`,
      `It shows in the patterns of their notes (${aboutReplicates(comparison)}; p = ${probability(floor.p)}).`,
      ...beyond,
    ];
  return [
    headline,
    ...(firm.length > 0 ? how : [unnamed]),
    `${floor ? 'Up to ' : ''}${share} (${aboutReplicates(comparison)}; p = ${probability(p)}).`,
    ...beyond,
  ];
}

function unshown(comparison: Unworded, cause: Cause): string[] {
  const { permanova, effects } = leading(comparison);
  const hints = firmEffects(comparison).map((effect) => measurementName(effect, comparison));
  const loss = comparison.backgroundsMatched?.snrLossDb ?? 0;
  const curvedP = comparison.kind === 'continuous' ? (comparison.curvedP ?? 1) : 1;
  return [
    `No evidence that calls ${claim(comparison, comparison.kind === 'groups' ? '' : ' steadily')}.`,
    cause === 'backgrounds'
      ? `As recorded they seem to, but that goes once all the calls are given the same backgrounds (${aboutReplicates(comparison)}; p = ${probability(permanova.p)}).` +
        (loss >= HEAVY_LOSS_DB
          ? ` That made them ${Math.round(loss)} dB fainter, which can also hide a small difference.`
          : '')
      : permanova.p <= SIGNIFICANCE
        ? `It shows only with the backgrounds matched, and not as recorded, which is too weak to count (${aboutReplicates(comparison)}; p = ${probability(comparison.permanova.p)}).`
        : `Chance could give what there is (${aboutReplicates(comparison)}; p = ${probability(permanova.p)}).`,
    ...missedText(effects, comparison),
    ...(hints.length > 0 ? [`There is a hint of one in ${listed(hints.slice(0, 2))}, too weak to count.`] : []),
    ...(curvedP <= SIGNIFICANCE / 2 && comparison.permanova.p > SIGNIFICANCE
      ? [
          `A second test, which allows a curve, does find a change (p = ${probability(curvedP)}). It uses the calls as recorded, and adjusts for nothing.`,
        ]
      : []),
  ];
}

/** The fewest replicates with which p can reach 0.05, or one more where that would be barely. */
function adviceOnReplicates(comparison: Unworded): string {
  const { unit, within } = comparison.permanova;
  const column = comparedName(comparison);
  const named = (level: string): string =>
    level === 'visit' ? 'different days' : setsNamed(['recording', 'song', 'call'].includes(level) ? level : 'bird');
  if (comparison.kind === 'continuous')
    return `To find out, record at least 6 ${named(within ?? unit)}, ${within ? 'each at several values' : 'across the range'} of ${column}.`;
  const isTwo = comparison.groups.length === 2;
  if (within) return `To find out, record at least ${isTwo ? 6 : 4} ${named(within)}, each with every ${column}.`;
  const enough = `at least ${isTwo ? 4 : 3} ${named(unit)}`;
  return `To find out, record ${unit === 'visit' ? `each ${column} on ${enough}` : `${enough} for each ${column}`}.`;
}

function unreplicatedText(comparison: Unworded): string {
  const groups = comparison.kind === 'groups' ? comparison.groups : [];
  const [{ unit }, column] = [comparison.permanova, columnName(comparison.column)];
  const lone = groups.filter(({ replicates }) => replicates === 1).length;
  const which =
    lone === groups.length
      ? `Each ${column} has`
      : `Of the ${groups.length} ${setsNamed(column)}, ${lone} ${lone > 1 ? 'have' : 'has'}`;
  const [one, other] =
    unit === 'visit' ? ['day of recording', 'day'] : [setsNamed(unit).replace(/s( of|$)/, '$1'), unit];
  return `${which} only one ${one}. However different they look, that may be the ${other} and not the ${column}.`;
}

function untold(comparison: Unworded, cause: Cause): string[] {
  const headline = `Cannot tell whether calls ${claim(comparison)}.`;
  if (cause === 'circular')
    return [
      headline,
      'The test is circular: these groups were made from the same sounds, by prediction, on the map or from the types, so they were bound to differ.',
      'To test them, group the calls by something that was known beforehand, such as the bird or the site.',
    ];
  if (cause === 'recording')
    return [
      headline,
      `${unevenText(comparison)}, as they would be from another distance or microphone. No difference stands clear of what that makes by itself.`,
      'To find out, record all the birds from a like distance with the same equipment, or keep only the calls that were.',
    ];
  const why =
    cause === 'unreplicated'
      ? unreplicatedText(comparison)
      : `There are only ${aboutReplicates(comparison)}. With so few, even the largest difference would arise by chance ${percent(comparison.permanova.smallestP)} of the time, however many calls each has.`;
  return [headline, why, adviceOnReplicates(comparison)];
}

/** The first sentence is the headline. */
export function answerFor(comparison: Unworded, cause: Cause): string[] {
  if (VERDICTS[cause] === 'differ') return differing(comparison, cause);
  return VERDICTS[cause] === 'no evidence' ? unshown(comparison, cause) : untold(comparison, cause);
}
