// Permutation tests on labels that may move only within blocks.
import type { Random } from '../../numerics/random.js';
import { sum } from '../../numerics/summary.js';
import { SIGNIFICANCE } from '../format.js';
import { crossed, groupingOf, lifted, membersOf, sizesOf, type Grouping } from './grouping.js';
import type { Permuted } from '../types.js';

/** Larger means further from the null hypothesis. `labels` has one for each unit. */
export type Statistic = (labels: Uint32Array) => number;

/** Arrangements that differ only by rounding count as equal. */
const TIE = 1e-9;
const FEW_UNITS = 40;

function logFactorial(count: number): number {
  let total = 0;
  for (let factor = 2; factor <= count; factor++) total += Math.log(factor);
  return total;
}

const logOrders = (grouping: Grouping): number => sum(Array.from(sizesOf(grouping), logFactorial));

export function countArrangements(labels: Grouping, blocks: Grouping): number {
  return Math.round(Math.exp(logOrders(blocks) - logOrders(crossed(blocks, labels))));
}

/** Groups of the same size in every block can swap names without changing anything, so those arrangements tie. */
export function countPartitions(labels: Grouping, blocks: Grouping): number {
  const cells = crossed(blocks, labels);
  const [sizes, blockOf] = [sizesOf(cells), lifted(blocks, cells).index];
  const shapes = membersOf(lifted(labels, cells)).map((own) => own.map((cell) => `${blockOf[cell]}×${sizes[cell]}`));
  const alike = groupingOf(shapes.map((shape) => shape.sort().join()));
  return Math.round(Math.exp(logOrders(blocks) - logOrders(cells) - logOrders(alike)));
}

/** Steps the labels at `places` to their next order. After the last, it sorts them again and returns false. */
function advance(labels: Uint32Array, places: readonly number[]): boolean {
  const values = places.map((place) => labels[place]);
  const pivot = values.findLastIndex((value, i) => value < values[i + 1]);
  if (pivot >= 0) {
    const larger = values.findLastIndex((value) => value > values[pivot]);
    [values[pivot], values[larger]] = [values[larger], values[pivot]];
  }
  places.forEach((place, i) => (labels[place] = values[i <= pivot ? i : values.length + pivot - i]));
  return pivot >= 0;
}

function shuffle(labels: Uint32Array, places: readonly number[], random: Random): void {
  for (let i = places.length - 1; i > 0; i--) {
    const other = places[random.below(i + 1)];
    const label = labels[other];
    labels[other] = labels[places[i]];
    labels[places[i]] = label;
  }
}

/** `adjustedP` allows for all the statistics that were tested together. */
export interface Outcome extends Permuted {
  readonly adjustedP: number;
  /** The statistic as observed, and the value that it must pass for `p` to be at most 0.05. */
  readonly value: number;
  readonly critical: number;
}

/**
 * Tries every arrangement where there are few. The observed one always counts, so `p` is never 0. The adjustment is
 * the step-down of Westfall and Young (1993), for which the statistics must be on one scale.
 */
export function permutationTests(
  statistics: readonly Statistic[],
  observed: Grouping,
  blocks: Grouping,
  random: Random,
  most: number = observed.index.length <= FEW_UNITS ? 9999 : 999,
): Outcome[] {
  const others = countArrangements(observed, blocks) - 1;
  const [exact, permutations] = [others <= most, Math.min(others, most)];
  const tallies = statistics.map((statistic) => {
    const value = statistic(observed.index);
    const limit = (value || 0) * (1 - TIE) - TIE ** 2;
    return { statistic, value, limit, own: 1, joint: 1, seen: new Float64Array(permutations) };
  });
  const weakestFirst = tallies.toSorted((a, b) => a.limit - b.limit);
  const labels = observed.index.slice();
  const movable = membersOf(blocks).filter((places) => places.length > 1);
  for (let turn = 0; turn < permutations; turn++) {
    // Advancing is cyclic, like an odometer, so it passes every other arrangement wherever it starts.
    if (exact) movable.some((places) => advance(labels, places));
    else for (const places of movable) shuffle(labels, places, random);
    let largest = 0;
    for (const tally of weakestFirst) {
      const value = (tally.seen[turn] = tally.statistic(labels) || 0);
      largest = Math.max(largest, value);
      if (value >= tally.limit) tally.own++;
      if (largest >= tally.limit) tally.joint++;
    }
  }
  const allowed = Math.floor(SIGNIFICANCE * (permutations + 1) + TIE);
  return tallies.map(({ own, limit, value, seen }) => {
    const critical = allowed > 0 ? seen.sort()[permutations - allowed] : Infinity;
    const joint = Math.max(...tallies.filter((other) => other.limit >= limit).map((other) => other.joint));
    return { p: own / (permutations + 1), adjustedP: joint / (permutations + 1), permutations, exact, value, critical };
  });
}
