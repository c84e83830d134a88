// Points out labels that look wrong.
import type { Matrix } from '../../numerics/matrix.js';
import { nearestAmong } from '../../numerics/nearest.js';

export interface LabelAdvice {
  readonly call: number;
  readonly label: string;
}

/** A label looks wrong if so many of the nearest labelled calls, the very nearest among them, agree on another. */
const AGAINST = { among: 5, share: 0.8, fewest: 3 };
/** Of a type with more labelled calls, an even sample is consulted. */
const MOST_CONSULTED = 2000;

const consulted = (calls: readonly number[]): number[] =>
  calls.filter((_, i) => i % Math.ceil(calls.length / MOST_CONSULTED) === 0);

/** Each with the label that it seems to deserve. `types` lists the calls of each type. */
export function suspectLabels(
  features: Matrix,
  labels: readonly string[],
  types: readonly (readonly number[])[],
): LabelAdvice[] {
  return types.flatMap((members) => {
    const known = members.filter((call) => labels[call] !== '');
    if (known.length === 0 || features.columns === 0) return [];
    return nearestAmong(features, known, consulted(known), AGAINST.among).flatMap(({ rows: near }, i) => {
      const label = labels[near[0]];
      const votes = near.filter((other) => labels[other] === label).length;
      const isOutvoted = label !== labels[known[i]] && votes >= Math.max(AGAINST.fewest, AGAINST.share * near.length);
      return isOutvoted ? { call: known[i], label } : [];
    });
  });
}
