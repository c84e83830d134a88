// What a design cannot answer, or may answer wrongly.
import { plural } from '../../core/words.js';
import { aboutRecurringNames } from '../design/birds.js';
import { namesSite } from '../design/columns.js';
import { type Scheme } from '../design/scheme.js';
import { type Level, type Structure } from '../design/structure.js';
import { count, probability, setsNamed, SIGNIFICANCE } from '../format.js';
import { countsWithin, isNested, sizesOf, type Grouping } from '../inference/grouping.js';
import type { Matching } from '../types.js';

interface Layout {
  readonly column: string;
  readonly structure: Structure;
  readonly scheme: Scheme;
}

/** Steady noise may stand in for this share of the backgrounds without a warning. */
const STEADY_SHARE = 0.1;

const when = (applies: boolean | undefined, message: string): string[] => (applies ? [message] : []);

const isColumn = ({ name }: Level): boolean => !['visit', 'recording', 'song', 'call'].includes(name);

export const cautionsAboutPermutations = (units: number, name: string, smallestP: number): string[] =>
  when(
    smallestP > SIGNIFICANCE,
    `With only ${count(units)} ${setsNamed(name)} there are too few permutations: p could not be below ${probability(smallestP)}, however large the effect.`,
  );

/** What stood in for the birds or their visits, where those were not known. */
export function cautionsAboutReplicates({ column, structure, scheme }: Layout): string[] {
  const { birds, visits, asksIdentity } = structure;
  const { units, blocks } = scheme;
  return [
    ...when(
      !birds && !asksIdentity,
      `No column says which bird made each call, so Pipit took the ${count((blocks ?? units).count)} ${setsNamed((blocks ?? units).name)} to be independent. ` +
        (isColumn(blocks ?? units)
          ? 'If that is wrong, say in the design which column is the bird, or that none is.'
          : 'If one bird gave several, that overstates the evidence: say in the design which column is the bird.'),
    ),
    ...when(
      asksIdentity && column !== 'file' && !visits,
      'No column says on which day each call was recorded. One bird on two days can pass for two birds: say in the design which column is the visit.',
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

export const cautionsAboutUnits = (layout: Layout, smallestP: number): string[] => [
  ...cautionsAboutPermutations(layout.scheme.units.count, layout.scheme.units.name, smallestP),
  ...cautionsAboutReplicates(layout),
];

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
function confoundsOf({ column, scheme }: Layout, groups: Grouping): string[] {
  const { units, blocks } = scheme;
  const byWholes = !blocks && units.name !== 'call';
  const lone = countsWithin(groups, units).filter((members) => members === 1).length;
  return [
    ...when(
      byWholes && lone > 0,
      lone === groups.count
        ? `There is only one ${units.name} for each ${column}, so a difference by ${column} cannot be told from a difference between ${setsNamed(units.name)}. Each ${column} needs several.`
        : `There is only one ${units.name} in ${lone} of the ${groups.count} groups, so there a difference by ${column} cannot be told from a difference between ${setsNamed(units.name)}.`,
    ),
  ];
}

export function cautionsAboutGroups(layout: Layout, groups: Grouping): string[] {
  const [{ column }, { birds }, { units, blocks }] = [layout, layout.structure, layout.scheme];
  const singles = sizesOf(groups).filter((size) => size === 1).length;
  return [
    ...confoundsOf(layout, groups),
    ...cautionsAboutCoarserSets(layout, groups, groups.count + 1),
    ...when(
      blocks ? blocks.name === 'bird' && namesSite(column) : units.name === 'bird' && units.divided,
      aboutRecurringNames(birds?.column ?? 'bird', column, !blocks),
    ),
    ...when(
      singles > 0,
      `${count(singles)} of the ${groups.count} groups ${singles === 1 ? 'has' : 'have'} only one call.`,
    ),
  ];
}

export function cautionsAboutMatching(matching: Matching | undefined): string[] {
  const { recorded = 0, steady = 0 } = matching?.stretches ?? {};
  return when(
    steady > STEADY_SHARE * (recorded + steady),
    `For ${count(steady)} of the ${plural(recorded + steady, 'call')} no background could be cut from the recording, which is away or has no free stretch nearby. ` +
      'Steady noise with that background’s spectrum stood in, so sounds that come and go, such as other birds, were not matched.',
  );
}
