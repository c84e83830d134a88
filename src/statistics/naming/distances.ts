// How far each call lies from the examples of each name. Distances are those of the likeness, where unrelated calls lie
// 1.1 or more apart.
import { groupBy } from '../../core/group.js';
import { ranges } from '../../core/tasks.js';
import { squaredDistances } from '../../numerics/dense.js';
import { fromRows, row, selectRows, type Matrix } from '../../numerics/matrix.js';
import { nearestAmong } from '../../numerics/nearest.js';
import { mean, sum } from '../../numerics/summary.js';

/**
 * A call is heard with its nearest calls, named or not, which is how near recordings come to serve for far ones.
 * Together they weigh at most twice as much as itself, and one past `near` hardly counts.
 */
const COMPANY = { calls: 8, weight: 2, near: 0.6 };
/**
 * A name's distance is a soft minimum over its nearest examples. So one wrong example loses to three right ones, and
 * yet one example of a bird's second song is enough.
 */
const NEAREST = { examples: 3, softness: 0.15 };
/** The time taken grows with the examples, and more than these named no more calls. */
const MOST_EXAMPLES = { inAll: 3000, ofAnyName: 30 };

export function inCompany(features: Matrix): Matrix {
  const all = Array.from({ length: features.rows }, (_, call) => call);
  return fromRows(
    nearestAmong(features, all, evenly(all, 2 * MOST_EXAMPLES.inAll), COMPANY.calls).map(
      ({ rows: calls, distances }, call) => {
        const weights = distances.map(
          (away) => (COMPANY.weight / COMPANY.calls) * Math.exp(-((away / COMPANY.near) ** 4)),
        );
        const [point, total] = [row(features, call).slice(), 1 + sum(weights)];
        calls.forEach((other, i) => row(features, other).forEach((value, axis) => (point[axis] += weights[i] * value)));
        return point.map((value) => value / total);
      },
    ),
  );
}

/** At most so many, from all along the list. */
export function evenly<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(items.length, most);
  return Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]);
}

/** Each name, in order, with the calls that stand for it. */
export function examplesOf(values: readonly string[], inAll: number = MOST_EXAMPLES.inAll): [string, number[]][] {
  const named = groupBy(values.keys(), (call) => values[call]);
  named.delete('');
  const most = Math.max(MOST_EXAMPLES.ofAnyName, Math.floor(inAll / named.size));
  const { compare } = new Intl.Collator('en', { numeric: true });
  return [...named].sort(([a], [b]) => compare(a, b)).map(([name, calls]) => [name, evenly(calls, most)]);
}

export interface Reach {
  /** To each name. It is infinite where all of a name's examples are held out. */
  readonly distances: Float64Array;
  /** Each name's nearest example. */
  readonly examples: Int32Array;
}

/** `isHeldOut` says which examples a call may not draw on. */
export function reachesOf(
  points: Matrix,
  calls: readonly number[],
  examples: readonly (readonly number[])[],
  isHeldOut: (call: number, example: number) => boolean,
): Reach[] {
  const known = selectRows(points, examples.flat());
  return ranges(calls.length, 256).flatMap(({ start, end }) => {
    const block = calls.slice(start, end);
    const squared = squaredDistances(selectRows(points, block), known);
    return block.map((call, i) => {
      const reach = { distances: new Float64Array(examples.length), examples: new Int32Array(examples.length) };
      let at = i * squared.columns;
      examples.forEach((own, name) => {
        const least = new Array<number>(NEAREST.examples).fill(Infinity);
        for (const example of own) {
          const square = squared.data[at++];
          if (square >= least[NEAREST.examples - 1] || isHeldOut(call, example)) continue;
          if (square < least[0]) reach.examples[name] = example;
          least[NEAREST.examples - 1] = square;
          least.sort((a, b) => a - b);
        }
        reach.distances[name] = softMinimum(least.filter(Number.isFinite).map((each) => Math.sqrt(Math.max(each, 0))));
      });
      return reach;
    });
  });
}

function softMinimum(ascending: readonly number[]): number {
  if (ascending.length === 0) return Infinity;
  const closeness = ascending.map((away) => Math.exp((ascending[0] - away) / NEAREST.softness));
  return ascending[0] - NEAREST.softness * Math.log(mean(closeness));
}
