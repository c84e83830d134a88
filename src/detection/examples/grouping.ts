// The groups that some finds fall into by their looks, and how far apart those lie.
import { fromRows } from '../../numerics/matrix.js';
import { mean } from '../../numerics/summary.js';
import { ward } from '../../numerics/ward.js';

/** A smaller group may be chance. */
const FEWEST_MEMBERS = 6;
/** A group is apart if at most `leak` of its members' nearest `neighbours` lie outside it. Its gap is to the `nearest`. */
const APART = { neighbours: 6, leak: 0.07, nearest: 3 };

export class Grouping {
  /** Those of Ward's tree, each before the ones inside it. */
  readonly groups: readonly (readonly number[])[];
  private readonly nearest = new Map<number, number[]>();

  /** `members` are indices into the square of `correlations`. */
  constructor(
    private readonly correlations: readonly Float64Array[],
    readonly members: readonly number[],
  ) {
    const groupOf = new Map(members.map((member) => [member, [member]]));
    const squared = fromRows(members.map((a) => members.map((b) => Math.max(0, 2 - 2 * correlations[a][b]))));
    const groups = ward(squared).map(({ merge }) => {
      const joined = merge.flatMap((place) => groupOf.get(members[place]) as number[]);
      for (const member of joined) groupOf.set(member, joined);
      return joined;
    });
    this.groups = groups.filter(({ length }) => length >= FEWEST_MEMBERS).reverse();
  }

  /** The other members, the likest first. */
  nearestTo(own: number): number[] {
    const row = this.correlations[own];
    const sorted =
      this.nearest.get(own) ?? this.members.filter((other) => other !== own).sort((a, b) => row[b] - row[a]);
    this.nearest.set(own, sorted);
    return sorted;
  }

  /** How many times as far its members' nearest outsiders lie as their nearest fellows. 0 for a group that is not apart. */
  gapAround(group: readonly number[]): number {
    const inside = new Set(group);
    const count = Math.min(APART.neighbours, group.length >> 1);
    const leaks = group.flatMap((own) =>
      this.nearestTo(own)
        .slice(0, count)
        .filter((other) => !inside.has(other)),
    );
    if (group.length === this.members.length || leaks.length > APART.leak * count * group.length) return 0;
    const [outer, inner] = [false, true].map((side) => {
      const likest = (own: number): number[] =>
        this.nearestTo(own)
          .filter((other) => inside.has(other) === side)
          .slice(0, APART.nearest)
          .map((other) => this.correlations[own][other]);
      return 1 - mean(group.flatMap(likest));
    });
    return outer / inner;
  }

  private meanBetween(some: readonly number[], others: readonly number[]): number {
    let [total, count] = [0, 0];
    for (const a of some)
      for (const b of others)
        if (a !== b) {
          total += this.correlations[a][b];
          count++;
        }
    return total / count;
  }

  /** The mean correlation between two groups over that within them, which noise lowers alike (Spearman, 1904). */
  agreement(first: readonly number[], second: readonly number[]): number {
    return (
      this.meanBetween(first, second) / Math.sqrt(this.meanBetween(first, first) * this.meanBetween(second, second))
    );
  }
}
