// A search's own finds show what no five examples can: where the wanted kind of sound ends. Finds of one kind are each
// other's nearest neighbours, however they vary, and a sister type is a group apart with no example in it.
import { pairwise } from '../../numerics/floats.js';
import { spread } from '../pieces.js';
import { Grouping } from './grouping.js';
import type { Evidence } from './judge.js';

/** So many finds show the groups, and the others follow the nearest of these. */
const MOST_FINDS = 600;
/** With fewer examples, a group without one is no surprise. */
const FEWEST_EXAMPLES = 3;
/**
 * Finds down to `leastMargin` are taken with the examples' group, which grows by parts that agree at `oneKind`, and has
 * a `gap` around it. Fewer than `leastMissed` of it are no missed variety, but strays that Ward's tree had to put somewhere.
 */
const VARIETY = { leastMargin: -0.8, oneKind: 0.9, gap: 1.5, leastMissed: 0.2 };
/**
 * Noise narrows a group's gap. So `noisy` is enough for one with `share` of the finds, which examples would seldom miss,
 * if it also agrees with the examples less than any of them does with the rest.
 */
const GAP = { clear: 2.2, noisy: 1.35, share: 0.2, belowExamples: 0.05 };
/** Groups that agree more than this are of one kind. */
const SAME_KIND = 0.88;
/** An example's nearest finds stand with it for its kind. */
const NEIGHBOURS = 5;
/** A find that this changes is left just across the line, where a review asks about it first. */
const CROSSED_MARGIN = 0.08;

const isWanted = ({ isExample, wanted }: Evidence): boolean => wanted ?? Boolean(isExample);

/** The largest group around the examples that is all of one kind, and lies apart from the other finds. */
function examplesGroup(grouping: Grouping, examples: readonly number[], taken: ReadonlySet<number>): readonly number[] {
  const holding = grouping.groups.filter((group) => examples.every((example) => group.includes(example))).reverse();
  let own: readonly number[] = [];
  for (const [at, group] of holding.entries()) {
    const inner = holding[at - 1] ?? examples;
    const added = group.filter((find) => !inner.includes(find));
    if (added.length > 1 && !(grouping.agreement(inner, added) > VARIETY.oneKind)) break;
    if (grouping.gapAround(group) > VARIETY.gap) own = group;
  }
  return own.filter((find) => !taken.has(find)).length > VARIETY.leastMissed * own.length ? own : [];
}

/** The finds that are another kind than the examples. Undefined where the examples are of several kinds themselves. */
function sistersIn(
  grouping: Grouping,
  finds: readonly Evidence[],
  examples: readonly number[],
): Set<number> | undefined {
  const withPeers = (some: readonly number[]): number[] => [
    ...new Set(some.flatMap((example) => [example, ...grouping.nearestTo(example).slice(0, NEIGHBOURS)])),
  ];
  const loosest = Math.min(
    ...examples.map((own) =>
      grouping.agreement(withPeers([own]), withPeers(examples.filter((other) => other !== own))),
    ),
  );
  const sisters = new Set<number>();
  for (const group of grouping.groups) {
    const outside = examples.filter((example) => !group.includes(example));
    const gap = 2 * outside.length < examples.length || sisters.has(group[0]) ? 0 : grouping.gapAround(group);
    if (!(gap > GAP.noisy)) continue;
    const wanted = withPeers(outside).filter((find) => !group.includes(find));
    const agreement = grouping.agreement(group, wanted);
    const isClear = gap > GAP.clear && agreement < SAME_KIND;
    if (outside.length < examples.length) {
      if (isClear) return undefined;
      continue;
    }
    // Where the examples have no peers but in this group, their own agreement is no standard.
    const isLarge =
      wanted.length > outside.length &&
      group.length > GAP.share * grouping.members.length &&
      agreement < Math.min(1, loosest) - GAP.belowExamples;
    // The wanted sound makes a group apart from another bird or microphone too, but not beside itself.
    const recordings = new Set(wanted.map((find) => finds[find].recording));
    const isBeside = 2 * group.filter((find) => recordings.has(finds[find].recording)).length >= group.length;
    if (isBeside && (isClear || isLarge)) for (const find of group) sisters.add(find);
  }
  return sisters;
}

/** `margins` are above 0 for the finds that are taken. Gives them again, with some moved across that line. */
export function byKind(all: readonly Evidence[], margins: readonly number[]): readonly number[] {
  const known = [...all.keys()].filter((i) => isWanted(all[i]));
  const others = [...all.keys()].filter(
    (i) => !isWanted(all[i]) && all[i].wanted !== false && margins[i] > VARIETY.leastMargin,
  );
  if (known.length < FEWEST_EXAMPLES || others.length === 0) return margins;
  const [above, below] = [true, false].map((side) => others.filter((i) => margins[i] > 0 === side));
  const shown = [
    ...spread(known, MOST_FINDS / 4),
    ...spread(above, MOST_FINDS),
    ...below.sort((a, b) => margins[b] - margins[a]).slice(0, MOST_FINDS / 2),
  ];
  const finds = shown.map((i) => all[i]);
  const open = [...new Set([...shown, ...known, ...above])];
  const rows = pairwise(
    'dotFloats',
    open.map((i) => all[i].look),
    finds.map(({ look }) => look),
  );
  const rowOf = new Map(open.map((i, at) => [i, rows[at]]));
  const correlations = shown.map((i) => rowOf.get(i) as Float64Array);
  const examples = [...finds.keys()].filter((at) => isWanted(finds[at]));
  const taken = new Set([...shown.keys()].filter((at) => isWanted(finds[at]) || margins[shown[at]] > 0));
  const own = new Set(examplesGroup(new Grouping(correlations, [...finds.keys()]), examples, taken));
  const sisters = sistersIn(new Grouping(correlations, [...new Set([...taken, ...own])]), finds, examples);
  if (!sisters) return margins;
  return margins.map((margin, i) => {
    const row = rowOf.get(i);
    const like = row ? row.indexOf(Math.max(...row)) : -1;
    if (sisters.has(like)) return Math.min(margin, -CROSSED_MARGIN);
    return own.has(like) ? Math.max(margin, CROSSED_MARGIN) : margin;
  });
}
