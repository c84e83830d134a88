import type { Matching, Permuted } from '../types.js';

export interface Place {
  readonly name: string;
  readonly calls: number;
  /** Longitude and latitude, or the table's own x and y. */
  readonly east: number;
  readonly north: number;
  /** The mean score of its calls on the first axis. */
  readonly score: number;
}

/** Pearson's correlation of acoustic with geographic distance, as in vegan's mantel. `p` is for a positive one. */
export interface Mantel extends Permuted {
  readonly r: number;
  /** vegan's p. `p` is larger where unequal numbers of calls or birds make this one too small. */
  readonly plainP: number;
}

export interface Geography {
  /** The east and the north column. */
  readonly columns: readonly string[];
  /** True for longitude and latitude, where distances are in km. Otherwise they are in the columns' own unit. */
  readonly degrees: boolean;
  /** `bird`, `location`, or the column whose values are the places. */
  readonly unit: string;
  /** The column of sites that the places were permuted within, as vegan's `strata`. */
  readonly within?: string;
  readonly adjustedFor: readonly string[];
  readonly places: readonly Place[];
  /** Absent where there are too few places. */
  readonly mantel?: Mantel & { readonly backgroundsMatched?: Mantel & Matching };
  /** Some or all of the pairs of places: geographic and then acoustic distance, as recorded. */
  readonly distances: readonly (readonly [number, number])[];
  readonly summary: readonly string[];
  /** What the summary should not be quoted without. The warnings hold these too. */
  readonly caveats: readonly string[];
  readonly warnings: readonly string[];
}
