// A distant call may show only its loudest harmonic. Clearer calls like it, in the same recording, show which that is.
import type { Call } from '../../collection/collection.js';
import { groupBy } from '../../core/group.js';
import { median } from '../../numerics/summary.js';
import type { Candidate } from './candidates.js';
import type { Contour } from './contour.js';
import { noiseAt } from './view.js';

/** A call's loudest harmonic. */
export interface Loudest {
  /** 1 is the fundamental. */
  readonly number: number;
  readonly lowHz: number;
  readonly highHz: number;
  readonly seconds: number;
  /** Its usual power, in multiples of the background's. */
  readonly clearness: number;
}

/** `loudest` is absent where no one harmonic is the loudest for most of the line. */
export type Traced = Contour & { readonly loudest?: Loudest };

/** Calls on each side that are asked. */
const COMPANIONS = 12;
/** A call this far above the background would show its other harmonics, if it had any that count. */
const CLEAR_ENOUGH = 500;
/** Alike calls differ by less than these ratios. */
const ALIKE = { hz: 1.08, seconds: 1.6 };

const within = (a: number, b: number, ratio: number): boolean => a < ratio * b && b < ratio * a;

/** The value that most of a list has, if there is one. */
function majority(values: readonly number[], share: number): number | undefined {
  const middle = median(values);
  return values.filter((value) => value === middle).length > share * values.length ? middle : undefined;
}

/** `points` are those of the route that are drawn. */
export function loudestOf(points: readonly Candidate[], stepSeconds: number): Loudest | undefined {
  const number = majority(
    points.map(({ hz, loudestHz }) => Math.round(loudestHz / hz)),
    0.6,
  );
  if (!number) return undefined;
  const pitches = Float64Array.from(points, ({ hz }) => number * hz).sort();
  const [lowHz, highHz] = [0.25, 0.75].map((share) => pitches[Math.floor(share * pitches.length)]);
  const clearness = median(points.map(({ power, loudestHz, view }) => power / noiseAt(view, loudestHz)));
  return { number, lowHz, highHz, seconds: points.length * stepSeconds, clearness };
}

/** For each call, the indices of the calls around it in its recording, with its own. */
export function companions(calls: readonly Call[]): number[][] {
  const lists = new Array<number[]>(calls.length);
  for (const own of groupBy([...calls.keys()], (index) => calls[index].recording).values()) {
    own.sort((a, b) => calls[a].startSeconds - calls[b].startSeconds || a - b);
    own.forEach((index, at) => (lists[index] = own.slice(Math.max(0, at - COMPANIONS), at + COMPANIONS + 1)));
  }
  return lists;
}

/** Only the octave comes from the others. Every value is still the call's own. */
export function settledAmong({ loudest: own, ...contour }: Traced, others: readonly Traced[]): Contour {
  if (own?.number !== 1 || own.clearness > CLEAR_ENOUGH) return contour;
  const votes = others.flatMap(({ loudest: other }) =>
    other &&
    other.clearness > 2 * own.clearness &&
    within(other.lowHz, own.lowHz, ALIKE.hz) &&
    within(other.highHz, own.highHz, ALIKE.hz) &&
    within(other.seconds, own.seconds, ALIKE.seconds)
      ? other.number
      : [],
  );
  const number = (votes.length >= 2 && majority(votes, 0.5)) || 1;
  if (number === 1) return contour;
  const [hz, filledHz] = [contour.hz, contour.filledHz].map((line) => line.map((value) => value / number));
  return { ...contour, hz, filledHz };
}
