// What a design cannot answer, or may answer wrongly.
import { plural } from '../../core/words.js';
import { aboutRecurringNames } from '../design/birds.js';
import { namesSite } from '../design/columns.js';
import { shareWithSeveral, type Scheme, type Structure } from '../design/structure.js';
import { count, percent, probability, setsNamed, SIGNIFICANCE } from '../format.js';
import { asColumn, countsWithin, isNested, sizesOf, type Grouping } from '../inference/grouping.js';
import { effectOf, restrictedHypothesis } from '../inference/linear.js';
import type { Posed } from '../design/question.js';
import { knownIn, picked } from '../sample.js';
import type { Matching } from '../types.js';

interface Layout {
  readonly column: string;
  readonly structure: Structure;
  readonly scheme: Scheme;
}

/** A column that accounts for this much of the variance in signal-to-noise ratio is confounded with it. */
const SNR_SHARE = 0.2;
/** Steady noise may stand in for this share of the backgrounds without a warning. */
const STEADY_SHARE = 0.1;

const when = (applies: boolean | undefined, message: string): string[] => (applies ? [message] : []);

export const cautionsAboutPermutations = (units: number, name: string, smallestP: number): string[] =>
  when(
    smallestP > SIGNIFICANCE,
    `With only ${count(units)} ${setsNamed(name)} there are too few permutations: p could not be below ${probability(smallestP)}, however large the effect.`,
  );

export function cautionsAboutUnits({ column, structure, scheme }: Layout, smallestP: number): string[] {
  const { birds, asksIdentity } = structure;
  const { units, blocks } = scheme;
  return [
    ...cautionsAboutPermutations(units.count, units.name, smallestP),
    ...when(
      !birds && !asksIdentity,
      `No column says which bird made each call, so Pipit took the ${count((blocks ?? units).count)} ${setsNamed((blocks ?? units).name)} to be independent. ` +
        'If one bird gave several, p is too small: say which column is the bird, under Design in the app or with --bird.',
    ),
    ...when(
      birds?.count === 1,
      `All the calls are from one bird, so the result for ${column} holds for that bird alone.`,
    ),
    ...when(
      birds && birds.unknown > 0,
      `The bird is unknown for ${plural(birds?.unknown ?? 0, 'call')}. Each recording of those was counted as one more bird.`,
    ),
  ];
}

/** Birds may share a site, and only the user knows whether sites or birds are the replicates. */
export function cautionsAboutCoarserSets(
  { column, structure, scheme }: Layout,
  values: Grouping,
  fewest: number,
): string[] {
  const { units, blocks } = scheme;
  if (blocks || structure.asksIdentity) return [];
  const coarser = structure.others.find(
    (level) => level.count >= fewest && level.count < units.count && isNested(units, level) && isNested(level, values),
  );
  return when(
    coarser !== undefined,
    `The ${setsNamed(units.name)} are themselves grouped by ${coarser?.name}, within ${column}. If those that share a ${coarser?.name} are alike, p is too small.`,
  );
}

/** What the groups cannot be told from. */
export function confoundsOf({ column, structure, scheme }: Layout, groups: Grouping): string[] {
  const { recordings, asksIdentity } = structure;
  const { units, blocks } = scheme;
  const byWholes = !blocks && units.name !== 'call';
  const lone = countsWithin(groups, units).filter((members) => members === 1).length;
  const ownRecordings =
    column !== 'file' &&
    ['call', 'song'].includes(units.name) &&
    isNested(recordings, groups) &&
    recordings.count < units.count;
  return [
    ...when(
      byWholes && !asksIdentity && lone > 0,
      lone === groups.count
        ? `There is only one ${units.name} for each ${column}, so a difference by ${column} cannot be told from a difference between ${setsNamed(units.name)}. Each ${column} needs several.`
        : `There is only one ${units.name} in ${lone} of the ${groups.count} groups, so there a difference by ${column} cannot be told from a difference between ${setsNamed(units.name)}.`,
    ),
    ...when(
      ownRecordings,
      `${column} is confounded with recording: ${shareWithSeveral(groups, recordings) > 0 ? 'the groups have too few recordings to permute' : 'each group has a single recording'}. ` +
        'Differences in background, distance or equipment count as differences between groups, so p and accuracy may flatter.',
    ),
  ];
}

export function cautionsAboutGroups(layout: Layout, groups: Grouping): string[] {
  const [{ column }, { birds, asksIdentity }, { units, blocks }] = [layout, layout.structure, layout.scheme];
  const singles = sizesOf(groups).filter((size) => size === 1).length;
  return [
    ...confoundsOf(layout, groups),
    ...cautionsAboutCoarserSets(layout, groups, groups.count + 1),
    ...when(
      blocks ? blocks.name === 'bird' && namesSite(column) : units.name === 'bird' && units.divided,
      aboutRecurringNames(birds?.column ?? 'bird', column, !blocks),
    ),
    ...when(
      blocks?.name === 'bird' && units.name !== 'bird' && !asksIdentity,
      `Too few birds have calls in several groups for birds to be the replicates, so p speaks of these ${blocks?.count} birds, not of their population.`,
    ),
    ...when(
      singles > 0,
      `${count(singles)} of the ${groups.count} groups ${singles === 1 ? 'has' : 'have'} only one call.`,
    ),
  ];
}

/** What stood in for the birds, where they were not known. */
export function replicatesAssumed({ column, structure: { birds }, scheme: { units, blocks } }: Layout): string[] {
  if (column === 'file') return [];
  if (!birds)
    return [`Birds were not identified, so ${setsNamed((blocks ?? units).name)} were taken to be independent.`];
  if (birds.count === 1) return ['The calls are all from one bird.'];
  return when(
    birds.unknown > 0,
    `The bird is unknown for ${plural(birds.unknown, 'call')}, and each recording of those was counted as one bird.`,
  );
}

export function cautionsAboutSnr({ sample, variable, hypothesis }: Posed): string[] {
  const levels = sample.snrDb.map((level) => level ?? NaN);
  const calls = knownIn(levels);
  if (calls.length < 5) return [];
  const { r2, adjustedR2 } = effectOf(asColumn(picked(levels, calls)), restrictedHypothesis(hypothesis, calls));
  return when(
    adjustedR2 >= SNR_SHARE,
    `As recorded, ${variable.column} accounts for ${percent(r2)} of the variance in signal-to-noise ratio. Matching the backgrounds evens that out. ` +
      'But fainter calls are often further away, and it does not even out what distance does to a call.',
  );
}

export function cautionsAboutMatching(matching: Matching | undefined): string[] {
  const { recorded = 0, steady = 0 } = matching?.stretches ?? {};
  return when(
    steady > STEADY_SHARE * (recorded + steady),
    `For ${count(steady)} of the ${plural(recorded + steady, 'call')} no background could be cut from the recording, which is away or has no free stretch nearby. ` +
      'Steady noise with that background’s spectrum stood in, so sounds that come and go, such as other birds, were not matched.',
  );
}
