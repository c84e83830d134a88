// Proposes labels for calls that have none, and points out those that look wrong.
import type { Matrix } from '../../numerics/matrix.js';
import { nearestAmong } from './clusters.js';

export interface LabelAdvice {
  readonly call: number;
  readonly label: string;
}

/** A label looks wrong if so many of the nearest labelled calls, the very nearest among them, agree on another. */
const AGAINST = { among: 5, share: 0.8, fewest: 3 };
/** Outside its own type, a label reaches only calls this near, which is about as near as those of one type. */
const REACH = 0.55;
/** Of a type with more labelled calls, an even sample is consulted. */
const MOST_CONSULTED = 2000;

const listed = (labels: ReadonlyMap<number, string>): LabelAdvice[] =>
  Array.from(labels, ([call, label]) => ({ call, label }));

const consulted = (calls: readonly number[]): number[] =>
  calls.filter((_, i) => i % Math.ceil(calls.length / MOST_CONSULTED) === 0);

/** `types` lists the calls of each type. A label spreads through its type, to the calls nearer it than any other label. */
export function adviseOnLabels(
  features: Matrix,
  labels: readonly string[],
  types: readonly (readonly number[])[],
): { proposed: LabelAdvice[]; suspect: LabelAdvice[] } {
  const labelled = [...labels.keys()].filter((call) => labels[call] !== '');
  if (labelled.length === 0 || features.columns === 0) return { proposed: [], suspect: [] };
  const [proposed, corrected] = [new Map<number, string>(), new Map<number, string>()];
  const propose = (calls: readonly number[], known: readonly number[], reach: number): void =>
    nearestAmong(features, calls, consulted(known), 1).forEach(({ calls: [nearest], distances }, i) => {
      // One wrong label must not spread to its neighbours.
      if (distances[0] < reach) proposed.set(calls[i], corrected.get(nearest) ?? labels[nearest]);
    });
  for (const members of types) {
    const known = members.filter((call) => labels[call] !== '');
    if (known.length === 0) continue;
    nearestAmong(features, known, consulted(known), AGAINST.among).forEach(({ calls: near }, i) => {
      const label = labels[near[0]];
      const votes = near.filter((other) => labels[other] === label).length;
      if (label !== labels[known[i]] && votes >= Math.max(AGAINST.fewest, AGAINST.share * near.length))
        corrected.set(known[i], label);
    });
    propose(
      members.filter((call) => labels[call] === ''),
      known,
      Infinity,
    );
  }
  propose(
    [...labels.keys()].filter((call) => labels[call] === '' && !proposed.has(call)),
    labelled,
    REACH,
  );
  return { proposed: listed(proposed), suspect: listed(corrected) };
}
