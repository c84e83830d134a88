// What each stage of an analysis gives. docs/glossary.md explains the words.
import type { Call, Collection, Recording } from '../collection/collection.js';
import type { Problem } from '../core/errors.js';
import type { Samples } from '../core/shelf.js';
import type { ManifoldOptions, PartSummary } from '../manifold/types.js';
import type { Matrix } from '../numerics/matrix.js';
import type { Revisions } from './common/revisions.js';
import type { Distance } from './similarity/names.js';
import type { DecodingModel, PackedCalls, SyntheticQuality } from './synthesis/types.js';

export type { Blend, Path, Recipe, SyntheticCall, SyntheticQuality } from './synthesis/types.js';

/** Whatever is left out is chosen from the calls. */
export interface GridOptions {
  readonly windowSeconds?: number;
  readonly hopSeconds?: number;
  readonly lowHz?: number;
  readonly highHz?: number;
  /** The time that each spectrogram spans. */
  readonly lengthSeconds?: number;
}

export interface AnalysisSettings extends GridOptions, ManifoldOptions {
  /** Principal components to keep. Default: one fewer than the calls, and at most 100. */
  readonly components?: number;
  /** Synthetic calls to make around each call. Default: 10. */
  readonly synthetic?: number;
  /** What the neighbour map, the types and the tests compare calls by. Default: `spectrogram`. */
  readonly distance?: Distance;
  /** Whether denoising draws on similar calls. Default: true. */
  readonly prior?: boolean;
  /** How much denoising takes out, from 0 for gentle to 1 for thorough. Default: 0.5. */
  readonly thoroughness?: number;
  /** How many types to sort the calls into, or `labels` to take each label as one. Default: as many as are found. */
  readonly types?: number | 'labels';
}

/** The one time–frequency grid of an analysis. Bin `b` lies at `(firstBin + b) · sampleRate / fftSize` Hz. */
export interface Grid {
  readonly sampleRate: number;
  readonly windowSamples: number;
  readonly fftSize: number;
  readonly hopSamples: number;
  readonly firstBin: number;
  readonly bins: number;
  readonly frames: number;
}

/** Linear magnitudes on a grid. Cell (frame, bin) is at `frame · bins + bin`; bin 0 is the lowest. */
export type Magnitudes = Float32Array;

/** A call that has been cut out and given its place in time on a grid. */
export interface CentredCall {
  readonly call: Call;
  /** The span of the recording that `original`, and later `denoised`, hold sample for sample. */
  readonly clipStartSeconds: number;
  readonly clipEndSeconds: number;
  /** The recording's rate. */
  readonly sampleRate: number;
  readonly original: Samples;
  /** The moment of the recording that lies in the middle of the grid. */
  readonly centreSeconds: number;
  /** Samples at each end of the clip that lie outside the marked call. */
  readonly padding: readonly [before: number, after: number];
  /** The steady background's power in every bin of the grid's transform. */
  readonly noise: Float32Array;
  /** The sounds that come and go around it, as common/passing.ts packs them. Absent where none was seen. */
  readonly passing?: Uint8Array;
  /** Call against background, within the band. Absent where there is no background to measure. */
  readonly snrDb?: number;
  /** False where nothing stands out from the background. */
  readonly audible: boolean;
  /** True for a call that lies mostly outside the band. */
  readonly missed: boolean;
  /** Whether its peaks are cut off, and whether any of its sound was lost. Absent in results that did not check. */
  readonly clipped?: boolean;
  readonly damaged?: boolean;
}

/** What denoising says of a call. Each is absent where it was not judged, as with the paper's method. */
export interface DenoisingVerdict {
  /** Whether another sound lies over the call, and so enters its measurements. */
  readonly overlapped?: boolean;
  /** Whether it holds a sound that similar calls lack. That is kept, since it may be the bird's own. */
  readonly unusual?: boolean;
  /** The share of the denoised call's energy that similar calls supplied, from 0 to 1. */
  readonly borrowedFraction?: number;
}

/** What its type's manifold says of a call. */
export interface CallFit {
  /** Index into the `parts` beside the list that holds this call. */
  readonly part: number;
  readonly outlier: boolean;
  /** The 90% radius of its place on the manifold, in the units of its traits. NaN where it took no part in a fit. */
  readonly uncertainty: number;
}

/** Its fit comes a stage later. */
export interface DenoisedCall extends CentredCall, DenoisingVerdict, Partial<CallFit> {
  readonly denoised: Samples;
  /** The share of the clip's energy within the band that denoising took out, from 0 to 1. */
  readonly removedFraction: number;
}

export type ModelledCall = DenoisedCall & CallFit;

/** Principal axes of spectrograms on a grid. */
export interface Axes {
  readonly mean: Magnitudes;
  /** Orthonormal. */
  readonly components: readonly Magnitudes[];
}

/** Calls on one grid, with the principal components of their spectrograms. */
export interface Pca {
  /** As given. */
  readonly settings: AnalysisSettings;
  readonly grid: Grid;
  readonly calls: readonly CentredCall[];
  /** The original calls' principal components, a row for each call. Statistics use these alone. */
  readonly scores: Matrix;
  /** The share of the original calls' variance along each component. */
  readonly explainedVariance: readonly number[];
  readonly axes: Axes;
  /** The first diffusion coordinates of the calls' likeness, or of `scores` for the paper's method. */
  readonly diffusion: Matrix;
}

/** Small clusters of calls, and the order in which they join into ever fewer types. */
export interface TypeTree {
  /** Each call's small cluster, or −1 where it fits none. */
  readonly leaves: readonly number[];
  /** Each joins the sets that hold two leaves. */
  readonly merges: readonly (readonly [number, number])[];
  /** How many sets are left where every gap between them is a real one. It is 1 too where no call has a leaf. */
  readonly found: number;
  /** So many of the last leaves are types that came with later recordings. No count of types includes them. */
  readonly added?: number;
  /** The name of each leaf's type, once names no longer go by size, and those that earlier types had. */
  readonly names?: readonly string[];
  readonly formerNames?: readonly string[];
}

export interface Sorting {
  /** The calls' likeness: a row for each. The map, the types and each call's neighbours all come from it. */
  readonly features: Matrix;
  /** Each call's lowest and highest bin. */
  readonly extents: Matrix;
  /** Each call's two coordinates on the neighbour map. No test uses them. */
  readonly map: Matrix;
  readonly tree: TypeTree;
}

/** The calls as points, whose straight-line distances stand for another distance between them. */
export interface Similarity {
  readonly distance: Exclude<Distance, 'spectrogram'>;
  /** Principal coordinates: a row for each call, in the units of the distance. */
  readonly points: Matrix;
  /** The correlation, over all pairs, between the points' distances and the true ones. */
  readonly fidelity: number;
  /** How many calls had no contour to compare. */
  readonly unpitched: number;
}

/** Digests of what an analysis was made from. */
export interface Fingerprint {
  readonly calls: string;
  readonly settings: string;
}

/** All that is known of a collection before any of it is modelled. It is enough for the map and the statistics. */
export interface Overview extends Pca, Sorting {
  /** Absent under the usual distance. */
  readonly similarity?: Similarity;
  /** So many of the last calls came with the latest addition. Absent where all were analysed together. */
  readonly newCalls?: number;
  readonly madeFrom: Fingerprint;
  /** The revisions of the methods that made it and its models. */
  readonly revisions: Revisions;
  /** Those that hold an analysed call, each with the SHA-256 of its file. */
  readonly recordings: readonly (Recording & { readonly sha256: string })[];
  readonly warnings: readonly string[];
  /** Calls that could not be analysed, each with its reason. */
  readonly problems: readonly Problem[];
  readonly otherMarks?: Collection['otherMarks'];
  readonly origin?: Collection['origin'];
}

/** Calls that are to be modelled together. At every stage, a model's indices count its own `calls`. */
export interface PlannedModel extends Pick<Overview, 'settings' | 'grid' | 'calls' | 'features'> {
  /** The same for any two models of the same sound, calls and settings. */
  readonly key: string;
  /** Each call's index in the overview. */
  readonly members: readonly number[];
  /** True for the calls that fit no type. They have no manifold, and borrow nothing from each other. */
  readonly unsorted: boolean;
  /** The overview's own, where the model holds every call. */
  readonly pca?: Pca;
}

/** A type's calls, lined up with each other on their own grid and axes. */
export interface AlignedModel extends Pca, Pick<PlannedModel, 'key' | 'members' | 'unsorted' | 'features'> {
  /** For each call, those of its type that are really like it, nearest first. */
  readonly neighbours: readonly (readonly number[])[];
}

export interface DenoisedModel extends AlignedModel {
  readonly calls: readonly DenoisedCall[];
  /** The denoised calls on the axes of the originals. */
  readonly denoisedScores: Matrix;
}

export interface Model extends DecodingModel {
  /** Set on a model that was read from a project. Default: today's. */
  readonly revisions?: Revisions;
  readonly synthetic: PackedCalls;
  readonly syntheticQuality?: SyntheticQuality;
}

/** A model at any of its stages. */
export type PartialModel = PlannedModel | AlignedModel | DenoisedModel | Model;

/** An overview with its models, however far each has come. Plain data throughout, so that it can go to a thread. */
export interface Results {
  readonly overview: Overview;
  readonly models: readonly PartialModel[];
}

/** Finished results, read as one collection. made-calls.ts lists its synthetic calls. */
export interface Analysis extends Overview {
  readonly models: readonly Model[];
  readonly calls: readonly (ModelledCall & ModelPlace)[];
  /** Largest first. */
  readonly parts: readonly PartSummary[];
  readonly syntheticQuality?: SyntheticQuality;
}

/** Where a call is among the models. */
export interface ModelPlace {
  readonly model: number;
  readonly member: number;
}
