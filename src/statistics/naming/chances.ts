// Turns distances into probabilities, by how the examples fare when they are held out.
import { median, sum } from '../../numerics/summary.js';

/** A held-out example, or song of them. */
export interface Trial {
  readonly distances: Float64Array;
  readonly name: number;
}

export interface Calibration {
  /** The difference in distance that makes one name e times as likely as another. */
  readonly scale: number;
  /** The share of calls that get a wrong name however plain they look. */
  readonly lapse: number;
}

/** A few examples that all come out right would justify any certainty, so the scale has a floor. */
const SCALES = Array.from({ length: 20 }, (_, step) => 0.02 * 1.3 ** step);
const LAPSES = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 0.95];
/** With nothing to hold out. It gave honest probabilities on the birds that had examples to spare. */
const UNTRIED: Calibration = { scale: 0.08, lapse: 0.1 };
/** The log of the scale is taken to lie within about this of the untried one's, until the trials say otherwise. */
const SCALE_SPREAD = 1;
/**
 * A call is a stranger past `least`, and further by a share of how far the examples lie from their own names, or else
 * of the `usual`. Over `width` the odds change e-fold.
 */
const STRANGER = { least: 0.5, share: 0.7, usual: 0.3, width: 0.09 };
/**
 * A call is as likely as not on an island at this tie, and at this multiple of the usual distance. Examples from one
 * bout lie closer together than a bird's bouts do, so that is never taken to be under `least`.
 */
const ISLAND = { tie: 0.2, steepness: 4, apart: 1.5, least: 0.3 };

/** The chance of each name, given that the call is one of them. */
export function chancesOf(distances: Float64Array, { scale, lapse }: Calibration): Float64Array {
  const nearest = Math.min(...distances);
  const weights = distances.map((away) => Math.exp((nearest - away) / scale));
  const total = sum(weights);
  return weights.map((weight) => ((1 - lapse) * weight) / total + lapse / weights.length);
}

/** The likeliest, counting one lapse and one success more than were seen, as in Laplace's rule. */
export function calibrate(trials: readonly Trial[]): Calibration {
  let [best, highest] = [UNTRIED, -Infinity];
  for (const scale of trials.length > 0 ? SCALES : []) {
    const shares = trials.map(({ distances, name }) => chancesOf(distances, { scale, lapse: 0 })[name]);
    const prior = -0.5 * (Math.log(scale / UNTRIED.scale) / SCALE_SPREAD) ** 2;
    for (const lapse of LAPSES) {
      const guess = lapse / trials[0].distances.length;
      const fit = prior + Math.log(lapse * (1 - lapse)) + sum(shares.map((p) => Math.log((1 - lapse) * p + guess)));
      if (fit > highest) [best, highest] = [{ scale, lapse }, fit];
    }
  }
  return best;
}

/** Two examples this far apart are different calls of one bird, and say nothing of how either varies. */
const ANOTHER_CALL = 1;

/** From the distances of held-out examples to their own names. */
export function usualDistance(own: readonly number[]): number {
  const alike = own.filter((away) => away < ANOTHER_CALL);
  return alike.length > 0 ? median(alike) : STRANGER.usual;
}

export const strangerLimit = (own: number): number => STRANGER.least + STRANGER.share * own;

const oddsAgainst = (distance: number, limit: number): number => Math.exp((distance - limit) / STRANGER.width);

export const chanceOfKnown = (distance: number, limit: number): number => 1 / (1 + oddsAgainst(distance, limit));

/** An island is another's only if it also lies further from the examples than they do from each other. */
export function chanceOfIsland(tie: number | undefined, distance: number, own: number): number {
  if (tie === undefined) return 0;
  const apart = Math.max(ISLAND.apart * own, ISLAND.least);
  return Math.min(1 / (1 + (tie / ISLAND.tie) ** ISLAND.steepness), 1 - chanceOfKnown(distance, apart));
}
