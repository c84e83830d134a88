import type { Call } from '../collection/collection.js';
import type { Matrix } from '../numerics/matrix.js';

export interface Named {
  /** Its column in calls.csv. */
  readonly name: string;
  /** For a figure, with any unit in brackets at the end. */
  readonly title: string;
}

/** One measurement of every call. It is NaN where a call has none. */
export interface MeasurementColumn extends Named {
  /** What is tested. No frequency box has a part in these, except that a pitch contour is traced inside its box. */
  readonly values: readonly number[];
  /** The same within each call's box, as calls.csv has them. Absent where there are no boxes. */
  readonly boxed?: readonly number[];
  /** True for a measurement of songs, which only each song's first note has. */
  readonly ofSongs?: boolean;
}

/** The original calls that statistics are about. Every index in this folder counts among these. */
export interface Sample {
  readonly calls: readonly Call[];
  /** What is tested: the principal components, or the principal coordinates of another distance. */
  readonly scores: Matrix;
  /** The principal components, where they are not the scores. */
  readonly components?: Matrix;
  /** Each song's notes. A subsample has none. */
  readonly songs?: readonly (readonly number[])[];
  readonly measurements: readonly MeasurementColumn[];
  readonly snrDb: readonly (number | undefined)[];
  readonly seed: number;
}

/** What the user says of the study. Whatever is left out is guessed from the columns' names. */
export interface Design {
  /** The column that says which bird made each call. An empty name says that none does. */
  readonly bird?: string;
  /** The column that says on which visit, or day, each call was recorded. An empty name says that none does. */
  readonly visit?: string;
  /** Columns to adjust for, written as for a comparison. A column is never adjusted for itself. Default: none. */
  readonly adjust?: readonly string[];
  /** The two columns that say where each call was made. */
  readonly coordinates?: readonly string[];
  /** The column whose values are the places of the Mantel test. */
  readonly places?: string;
}

/** What the numbers of a continuous covariate are: as given, hours on the clock, or days since 1970. */
export type Scale = 'number' | 'time' | 'date';

export type Degrees = readonly [model: number, residual: number];

export interface Permuted {
  readonly p: number;
  readonly permutations: number;
  /** True where every possible arrangement was tried. */
  readonly exact: boolean;
}

/** The statistic that a `p` belongs to. It is computed on the units that were permuted, and not on single calls. */
export interface Tested {
  readonly f: number;
  /** Absent for a robust F, which allows for unequal variances. */
  readonly df?: Degrees;
}

/** Those of vegan's adonis2 on single calls, with `by = "margin"` where there is something to adjust for. */
export interface EffectSize {
  readonly f: number;
  readonly r2: number;
  /** Less what as many terms would explain by chance, were the calls independent. */
  readonly adjustedR2: number;
  readonly df: Degrees;
}

export interface Permanova extends EffectSize, Permuted {
  readonly tested: Tested;
  /** No data could give a smaller `p` with this design. */
  readonly smallestP: number;
  /** What was moved as a whole, how many there are, and what they were kept within. */
  readonly unit: string;
  readonly units: number;
  readonly within?: string;
  readonly blocks?: number;
  /** The same in a sentence. */
  readonly scheme: string;
}

/** `f` is that of vegan's betadisper around centroids. It is NaN, and `p` is absent, where they cannot be had. */
export interface Dispersion extends Partial<Permuted> {
  readonly f: number;
  readonly df: Degrees;
  readonly tested?: Tested;
  /** How many groups had enough units to take part in `p`. */
  readonly groupsTested?: number;
}

/** The interval is that of `accuracy`. `p` is for `balancedAccuracy`, from permuting the comparison's own units. */
export interface Classification extends Interval, Partial<Permuted> {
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
  /** How many of the permuted units it has. */
  readonly replicates: number;
  readonly birds?: number;
  readonly visits?: number;
  readonly recordings: number;
  /** The mean distance of its calls from their centroid. */
  readonly dispersion: number;
  /** Those of calls.csv, and those that were tested, where boxes make the two differ. */
  readonly measurements: Readonly<Record<string, Spread>>;
  readonly unboxed?: Readonly<Record<string, Spread>>;
}

/** A 95% interval. It holds zero exactly where the `p` beside it is over 0.05. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** The highest group less the lowest, `among` so many. The interval allows for having picked them. */
export interface Extremes extends Interval {
  readonly highest: string;
  readonly lowest: string;
  readonly among: number;
  readonly difference: number;
}

export interface Effect extends Named, Partial<Interval> {
  readonly calls: number;
  readonly r2: number;
  readonly tested: Tested;
  readonly p: number;
  /** Allowing for testing every measurement. */
  readonly adjustedP: number;
  /** The change for each unit of a covariate, or the second of two groups less the first. */
  readonly slope?: number;
  readonly difference?: number;
  /** With three groups or more. */
  readonly extremes?: Extremes;
}

/** Two groups, tested by themselves. `f`, `r2` and `df` are those of adonis2 on their calls. */
export interface Pair extends Omit<EffectSize, 'adjustedR2'>, Interval, Permuted {
  readonly first: string;
  readonly second: string;
  readonly tested: Tested;
  /** Allowing for testing every pair. */
  readonly adjustedP: number;
  readonly smallestP: number;
  /** Between the centroids, less what chance adds, over the usual distance of a call from its own centroid. */
  readonly distance: number;
}

/** A regression's mean and its 95% band, at each of the comparison's `at`. */
export interface Curve {
  readonly mean: readonly number[];
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** What is tested twice: on the calls as recorded, and with their backgrounds matched. */
export interface Tests {
  readonly permanova: Permanova;
  /** The strongest first. */
  readonly effects: readonly Effect[];
}

export interface GroupTests extends Tests {
  readonly dispersion: Dispersion;
  readonly classification?: Classification;
  readonly pairs: readonly Pair[];
}

/** How backgrounds were matched. */
export interface Matching {
  /** Calls that gave a stretch of their recording, and those that gave steady noise with its spectrum. */
  readonly stretches: { readonly recorded: number; readonly steady: number };
  /** How far the median call's signal-to-noise ratio fell. */
  readonly snrLossDb: number;
}

/** One respect in which calls may be recorded differently. For a covariate, the groups are its `low` and `high` half. */
export interface Condition {
  readonly name: 'faintness' | 'echo' | 'colour';
  /** The groups that have least and most of it, and the gap between them. */
  readonly least: string;
  readonly most: string;
  readonly gapDb: number;
  readonly p: number;
}

/** Differences between the groups' patterns of notes, where 0 is none and 1 is about that between unrelated calls. */
export interface Floor {
  /** What there is, the least that chance leaves of it, and its test. */
  readonly observed: number;
  readonly least: number;
  readonly p: number;
  /** What arose between the cleanest group's calls and their copies, which were given this echo and this tilt. */
  readonly fromRecording: number;
  readonly echoDb: number;
  readonly tiltDbPerOctave: number;
  /** How far those copies moved in each measurement. */
  readonly measurements: Readonly<Partial<Record<string, number>>>;
  readonly calls: number;
}

/** How the calls were recorded. There is a floor wherever the groups differ in that. */
export interface Recording {
  readonly conditions: readonly Condition[];
  readonly floor?: Floor;
}

export type Verdict = 'differ' | 'no evidence' | 'cannot tell';

/** Why the verdict is what it is. docs/statistics.md explains each. */
export type Cause =
  | ('spectrograms' | 'measurement' | 'pattern')
  | ('nothing' | 'backgrounds')
  | ('untestable' | 'circular' | 'unreplicated' | 'too few' | 'recording');

/** The real calls that lie nearest the middle of a group, or of a part of a covariate's range. */
export interface Examples {
  readonly name: string;
  readonly calls: readonly number[];
}

interface Compared {
  readonly column: string;
  readonly verdict: Verdict;
  readonly cause: Cause;
  /** A headline, and then how the calls differ, how much could have been missed, or why it cannot be told. */
  readonly answer: readonly string[];
  /** Calls that have no value, for this column or for one that it is adjusted for. */
  readonly missing: number;
  readonly warnings: readonly string[];
}

interface Answered<Found extends Tests> extends Compared {
  readonly adjustedFor: readonly string[];
  /** True where the groups were made from the very sounds that are tested, so that `p` means nothing. */
  readonly circular: boolean;
  /** What the findings should not be quoted without. */
  readonly caveats: readonly string[];
  readonly backgroundsMatched?: Found & Matching;
  readonly recording?: Recording;
  /** Each call's group, as an index into `groups`, or its covariate. Null where it has none. */
  readonly values: readonly (number | null)[];
  readonly examples: readonly Examples[];
  /** The answer, and then the statistics behind it, a sentence or two each. */
  readonly summary: readonly string[];
}

export interface GroupComparison extends GroupTests, Answered<GroupTests> {
  readonly kind: 'groups';
  readonly groups: readonly Group[];
}

export interface ContinuousComparison extends Tests, Answered<Tests> {
  readonly kind: 'continuous';
  readonly scale: Scale;
  /** The test of a cubic trend, which also finds a rise and fall. It is neither adjusted nor matched. */
  readonly curvedP?: number;
  readonly at: readonly number[];
  /** One for each of the first principal components. */
  readonly position: readonly Curve[];
  readonly curves: Readonly<Partial<Record<string, Curve>>>;
}

/** The column allows no test. Its warning says why. */
export interface NoComparison extends Compared {
  readonly kind: 'untestable';
}

export type Comparison = GroupComparison | ContinuousComparison | NoComparison;

/** A comparison that has results, before they are put in words. */
export type Unworded = Omit<GroupComparison, Worded> | Omit<ContinuousComparison, Worded>;
export type Worded = 'verdict' | 'cause' | 'answer' | 'summary';

export interface Axis {
  /** From 1. */
  readonly number: number;
  /** Its share of the variance of the spectrograms. */
  readonly explainedVariance: number;
  /** Spearman's, with the measurements and `snr_db`, the strongest first. */
  readonly correlations: readonly (Named & { readonly rho: number })[];
  readonly summary: string;
}
