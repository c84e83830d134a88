// Whose backgrounds each call is given, so that the mixture no longer depends on the compared column.
import { bisectCenter, bisectLeft, bisectRight } from 'd3-array';
import type { Random } from '../../numerics/random.js';
import { allTogether, asColumn, crossed, groupingOf, membersOf, type Grouping } from '../inference/grouping.js';
import { effectOf, isGroups, type Term } from '../inference/linear.js';
import { zeros } from '../../numerics/matrix.js';
import { picked } from '../sample.js';
import type { Variable } from '../design/variables.js';

/** What to match the backgrounds across. */
export interface Plan {
  /** The calls of the sample that take part. The rest of the plan counts among these. */
  readonly used: readonly number[];
  readonly term: Term;
  /** A donor comes from the call's own stratum where it can, since the test compares like with like. */
  readonly strata: Grouping;
  /** It also has nearly the call's value of this, the covariate adjusted for that goes most with the groups. */
  readonly near?: readonly number[];
}

/** `adjust` has a value for each call that is used, and `blocks` are those that permutations stay within. */
export function planFor(used: readonly number[], term: Term, adjust: readonly Variable[], blocks?: Grouping): Plan {
  const strata = adjust
    .filter(({ kind }) => kind === 'groups')
    .reduce<Grouping>((sofar, { values }) => crossed(sofar, groupingOf(values)), blocks ?? allTogether(used.length));
  const nuisance = zeros(used.length, 0);
  const covariates = adjust
    .filter(({ kind }) => kind === 'continuous')
    .map(({ values }) => ({ values, r2: effectOf(asColumn(values), { term, nuisance }).r2 || 0 }))
    .sort((a, b) => b.r2 - a.r2);
  return { used, term, strata: { index: strata.index, count: strata.count }, near: covariates.at(0)?.values };
}

/** The lowest swaps with the highest, the second with the last but one, and so on. */
function mirrored(covariate: readonly number[], strata: Grouping, random: Random): number[][] {
  const donors = covariate.map((): number[] => []);
  const ties = covariate.map(() => random.uniform());
  for (const calls of membersOf(strata)) {
    calls.sort((a, b) => covariate[a] - covariate[b] || ties[a] - ties[b]);
    calls.forEach((call, rank) => donors[call].push(calls[calls.length - 1 - rank]));
  }
  return donors;
}

/**
 * Each call gets a donor from every other group. The cleanest calls of the groups lend to each other, and so do the
 * noisiest, so that a few faint calls do not drown the rest.
 */
function acrossGroups(groups: Grouping, { strata, near }: Plan, levels: readonly number[], random: Random): number[][] {
  const keys = near ?? levels;
  const inOrder = (sets: Grouping): { calls: number[]; keys: number[] }[] =>
    membersOf(sets).map((calls) => ({ calls: calls.sort((a, b) => keys[a] - keys[b]), keys: picked(keys, calls) }));
  const [wholes, cells] = [inOrder(groups), inOrder(crossed(strata, groups))];
  const place = (stratum: number, group: number): number => stratum * groups.count + group;
  const byPlace = new Map(cells.map((cell) => [place(strata.index[cell.calls[0]], groups.index[cell.calls[0]]), cell]));
  const donors = levels.map((): number[] => []);
  for (const { calls } of cells)
    calls.forEach((call, rank) => {
      wholes.forEach((whole, group) => {
        if (group === groups.index[call]) return;
        const from = byPlace.get(place(strata.index[call], group)) ?? whole;
        const nearest = near && from.keys[bisectCenter(from.keys, near[call])];
        const [first, end] =
          nearest === undefined
            ? [0, from.calls.length]
            : [bisectLeft(from.keys, nearest), bisectRight(from.keys, nearest)];
        const share = near ? random.uniform() : (rank + random.uniform()) / calls.length;
        donors[call].push(from.calls[first + Math.floor(share * (end - first))]);
      });
    });
  return donors;
}

/** `levels` holds the power of each call's background over that of the call. */
export function chooseDonors(plan: Plan, levels: readonly number[], random: Random): number[][] {
  const { term, strata } = plan;
  return isGroups(term) ? acrossGroups(term, plan, levels, random) : mirrored(term, strata, random);
}
