// Synthetic calls, and what it takes to turn one into sound. docs/synthetic-calls.md explains the method.
import type { PartSummary } from '../../manifold/types.js';
import type { Matrix } from '../../numerics/matrix.js';
import type { DenoisedModel, ModelledCall } from '../analysis.js';
import type { Band } from '../common/grid.js';

/** The logarithms of the ratios by which a whole call is raised and lengthened. */
export interface Change {
  readonly logPitch: number;
  readonly logDuration: number;
}

/** How one synthetic call is made. Its spectrogram and sound are made on demand. */
export interface Blend {
  /** Its donors, as indices into its model's `calls`. The heaviest is its carrier, which lends its waveform. */
  readonly calls: readonly number[];
  /** They sum to 1. */
  readonly weights: readonly number[];
  /** MrGap's point, on the axes of its carrier's `TraitSpace`. Default: the weighted mean of its donors' places. */
  readonly point?: readonly number[];
  /** What the decoder found that it must add to the point. It saves finding that again. */
  readonly correction?: readonly number[];
  /** On a morph, both donors are carriers, and one gives way to the other. With no point, they meet directly. */
  readonly mixed?: boolean;
  /** What is then done to it, one change after another. With no point, they are done to the carrier as it is. */
  readonly changes?: readonly Change[];
  /** From revision 1 of synthesis. It is kept, but no longer read. */
  readonly warpWeights?: readonly number[];
  /** The paper's method has no carrier. Its synthetic call is this point in principal components. */
  readonly scores?: readonly number[];
}

export interface SyntheticCall {
  /** Always starts with `synthetic-`. */
  readonly id: string;
  readonly blend: Blend;
  /** The real call that it was made around, and the one that it is most like: indices into the `calls` beside it. */
  readonly around: number;
  readonly nearest: number;
  readonly nearestDistance: number;
  readonly uncertainty: number;
  /** Its place on its model's axes: the first few principal components, and the diffusion coordinates. */
  readonly scores: readonly number[];
  readonly diffusion: readonly number[];
}

/** Synthetic calls in the order of the calls that they were made around. packed.ts reads and writes them. */
export interface PackedCalls {
  readonly values: Float64Array;
  /** In UTF-8. */
  readonly ids: Uint8Array;
  /** For each call, and once more after the last, where it starts in `values` and then in `ids`. */
  readonly starts: Uint32Array;
}

/** The synthetic set against the denoised real calls. For both, 1 means alike. */
export interface SyntheticQuality {
  /** Below 1, the synthetic calls vary less than the real ones. */
  readonly spread: number;
  /** Above 1, the synthetic calls cover more cells, so they are less sharp. */
  readonly blur: number;
}

/** The usual call of one type, against which each call's timing and pitch are read. */
export interface Template {
  readonly band: Band;
  readonly envelope: Float32Array;
  /** One for each slice of the call, on a logarithmic axis of frequency, with norm 1 in all. */
  readonly spectra: Float32Array;
}

/** The principal components of one type's traits. */
export interface TraitAxes {
  readonly template: Template;
  readonly mean: Float32Array;
  /** Orthonormal. */
  readonly axes: readonly Float32Array[];
}

/** The coordinates in which MrGap makes one part's synthetic calls. */
export interface TraitSpace extends TraitAxes {
  readonly part: number;
  /** Of the manifold. */
  readonly dim: number;
  /** How near a sound must come to its point. */
  readonly tolerance: number;
}

export interface Decoder {
  /** None for a part with too few calls, or for the paper's method. */
  readonly spaces: readonly TraitSpace[];
  /** For each call, its traits and its place on the manifold, or nothing if it took no part. The paper's method has scores. */
  readonly points: readonly (readonly number[])[];
  readonly places: readonly (readonly number[])[];
  /** For each part, the usual distance from a call's spectrogram to the closest other. */
  readonly reaches: readonly number[];
}

/** A model with its manifold, which can turn blends into sound. */
export interface DecodingModel extends DenoisedModel {
  readonly calls: readonly ModelledCall[];
  readonly parts: readonly PartSummary[];
  /** False where the calls vary in many small ways, not along a few clear lines. */
  readonly clear: boolean;
  readonly warnings: readonly string[];
  /** The diffusion coordinates of each call's place. */
  readonly denoisedDiffusion: Matrix;
  readonly decoder: Decoder;
}

/** All that it takes to make one synthetic call. */
export interface Recipe {
  readonly model: DecodingModel;
  readonly blend: Blend;
}

/** A stretch of a path, from 0 to 1, with no recorded call nearby. The synthetic calls there are a guess. */
export interface Gap {
  readonly from: number;
  readonly to: number;
}

/** A route along the manifold between two real calls. */
export interface Path {
  /** The real calls that it passes, both ends included: indices into its model's `calls`. */
  readonly calls: readonly number[];
  /** Where each lies along it, from 0 to 1. */
  readonly positions: readonly number[];
  /** One for each step of the route that leaves the manifold. */
  readonly gaps: readonly Gap[];
}
