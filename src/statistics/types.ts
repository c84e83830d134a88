import type { MeasurementName, Measurements } from '../analysis/measurements/names.js';
import type { Call } from '../collection/collection.js';
import type { Matrix } from '../numerics/matrix.js';

/** The original calls that statistics are about. Every index in this folder counts among these. */
export interface Sample {
  readonly calls: readonly Call[];
  readonly scores: Matrix;
  readonly measurements: readonly (Measurements | undefined)[];
  readonly snrDb: readonly (number | undefined)[];
  readonly seed: number;
}

/** What the numbers of a continuous covariate are: as given, hours on the clock, or days since 1970. */
export type Scale = 'number' | 'time' | 'date';

export interface Permuted {
  readonly p: number;
  readonly permutations: number;
  /** True where every possible arrangement was tried. */
  readonly exact: boolean;
}

/** `f`, `r2` and `df` are those of vegan's adonis2. `p` respects the design. */
export interface Permanova extends Permuted {
  readonly f: number;
  readonly r2: number;
  /** Less what as many terms would explain by chance, were the calls independent. */
  readonly adjustedR2: number;
  readonly df: readonly [model: number, residual: number];
  /** No data could give a smaller `p` with this design. */
  readonly smallestP: number;
  /** What was moved as a whole, how many there are, and what they were kept within. */
  readonly unit: string;
  readonly units: number;
  readonly within?: string;
  /** The same in a sentence. */
  readonly scheme: string;
}

/** `f` is that of vegan's betadisper around centroids. It is NaN, and `p` is absent, where they cannot be had. */
export interface Dispersion extends Partial<Permuted> {
  readonly f: number;
  readonly df: Permanova['df'];
}

export interface Classification {
  readonly accuracy: number;
  /** The mean of the groups' own accuracies, and what guessing would give for it. */
  readonly balancedAccuracy: number;
  readonly chance: number;
  /** The accuracy of always naming the largest group. */
  readonly largestGroupShare: number;
  readonly heldOut: string;
  readonly folds: number;
  readonly calls: number;
  /** The groups that have enough to be both learnt and tested. */
  readonly groups: readonly string[];
  /** The cells of the confusion matrix that are not zero, as indices into `groups`. */
  readonly confusion: readonly { readonly actual: number; readonly predicted: number; readonly calls: number }[];
}

export interface Spread {
  readonly mean: number;
  readonly sd: number;
}

export interface Group {
  readonly name: string;
  readonly calls: number;
  readonly birds?: number;
  readonly recordings: number;
  /** The mean distance of its calls from their centroid. */
  readonly dispersion: number;
  readonly measurements: Readonly<Record<MeasurementName, Spread>>;
}

export interface MeasurementEffect {
  readonly name: MeasurementName;
  readonly r2: number;
  readonly p: number;
  /** Allowing for testing every measurement. */
  readonly adjustedP: number;
}

/** The change in a measurement for each unit of the covariate, with its 95% interval. */
export interface Slope extends MeasurementEffect {
  readonly slope: number;
  readonly low: number;
  readonly high: number;
}

/** A regression's mean and its 95% band, at each of the comparison's `at`. */
export interface Curve {
  readonly mean: readonly number[];
  readonly low: readonly number[];
  readonly high: readonly number[];
}

interface Compared {
  readonly column: string;
  /** Calls that have no value. */
  readonly missing: number;
  readonly warnings: readonly string[];
}

interface Tested extends Compared {
  readonly permanova: Permanova;
  /** Each call's group, as an index into `groups`, or its covariate. Null where it has none. */
  readonly values: readonly (number | null)[];
  /** The findings, a sentence or two each. */
  readonly summary: readonly string[];
}

export interface GroupComparison extends Tested {
  readonly kind: 'groups';
  readonly groups: readonly Group[];
  readonly dispersion: Dispersion;
  readonly classification?: Classification;
  /** The strongest first. */
  readonly effects: readonly MeasurementEffect[];
}

export interface ContinuousComparison extends Tested {
  readonly kind: 'continuous';
  readonly scale: Scale;
  /** The test of a cubic trend, which also finds a rise and fall. */
  readonly curvedP?: number;
  readonly at: readonly number[];
  /** One for each of the first principal components. */
  readonly position: readonly Curve[];
  readonly curves: Readonly<Partial<Record<MeasurementName, Curve>>>;
  /** The strongest first. */
  readonly effects: readonly Slope[];
}

/** The column allows no test. Its warning says why. */
export interface NoComparison extends Compared {
  readonly kind: 'untestable';
}

export type Comparison = GroupComparison | ContinuousComparison | NoComparison;

export type Correlate = MeasurementName | 'snr_db';

export interface Axis {
  /** From 1. */
  readonly number: number;
  /** Its share of the variance of the spectrograms. */
  readonly explainedVariance: number;
  /** Spearman's, the strongest first. */
  readonly correlations: readonly { readonly name: Correlate; readonly rho: number }[];
  readonly summary: string;
}
