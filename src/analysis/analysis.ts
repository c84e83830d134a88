import type { Call, Collection, Recording } from '../collection/collection.js';
import type { Problem } from '../core/errors.js';
import type { ManifoldOptions, Method, PartSummary } from '../manifold/types.js';
import type { Matrix } from '../numerics/matrix.js';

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
  /** Whether denoising draws on similar calls. Default: true. */
  readonly prior?: boolean;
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
export type Spectrogram = Float32Array;

export interface AnalysedCall {
  readonly call: Call;
  /** The span of the recording that `original` and `denoised` both hold, sample for sample. */
  readonly clipStartSeconds: number;
  readonly clipEndSeconds: number;
  /** The recording's rate. */
  readonly sampleRate: number;
  readonly original: Float32Array;
  readonly denoised: Float32Array;
  /** The moment of the recording that lies in the middle of the grid. */
  readonly centreSeconds: number;
  /** Samples at each end of the clip that lie outside the marked call. */
  readonly padding: readonly [before: number, after: number];
  /** Index into `Analysis.parts`. */
  readonly part: number;
  readonly outlier: boolean;
  /** The 90% radius of its place on the manifold, where each spectrogram has norm 1. */
  readonly uncertainty: number;
  /** The share of the clip's energy within the band that denoising took out, from 0 to 1. */
  readonly removedFraction: number;
  /** Call against background, within the band. Absent where there is no background to measure. */
  readonly snrDb?: number;
  /** Whether its peaks are cut off, and whether any of its sound was lost. Absent in results that did not check. */
  readonly clipped?: boolean;
  readonly damaged?: boolean;
}

/** A synthetic call is a weighted blend of registered real calls. Its spectrogram and sound are made on demand. */
export interface Blend {
  /** Indices into `Analysis.calls`. */
  readonly calls: readonly number[];
  readonly weights: readonly number[];
  /** How much each call's timing and pitch count, where that differs from `weights`. */
  readonly warpWeights?: readonly number[];
  /** The paper's method does not register or blend. Its synthetic call is this point in principal components. */
  readonly scores?: readonly number[];
}

export interface SyntheticCall {
  /** Always starts with `synthetic-`. */
  readonly id: string;
  readonly blend: Blend;
  /** The real call that it was made around, and the one that it is most like: indices into `Analysis.calls`. */
  readonly around: number;
  readonly nearest: number;
  readonly nearestDistance: number;
  readonly uncertainty: number;
  /** Its place on the map: the first few principal components, and the diffusion coordinates. */
  readonly scores: readonly number[];
  readonly diffusion: readonly number[];
}

/** The synthetic set against the denoised real calls. For both, 1 means alike. */
export interface SyntheticQuality {
  /** Below 1, the synthetic calls vary less than the real ones. */
  readonly spread: number;
  /** Above 1, the synthetic calls cover more cells, so they are less sharp. */
  readonly blur: number;
}

/** Principal axes of spectrograms on a grid. */
export interface Axes {
  readonly mean: Spectrogram;
  /** Orthonormal. */
  readonly components: readonly Spectrogram[];
}

/** What on-demand synthesis and a rerun need. */
export interface Model {
  /** Tells whether the same recordings, cuts and grid settings are asked for again. */
  readonly fingerprint: string;
  readonly axes: Axes;
  /** The ids of calls that lie mostly outside the band. */
  readonly missed: readonly string[];
  /** Each call's background: the power in every bin of the grid's transform. */
  readonly noise: readonly Float32Array[];
  /** The points that the manifold was fitted to, and each one's place on it. */
  readonly points: Matrix;
  readonly places: Matrix;
  /** Each call's nearest calls on the manifold, nearest first, all in its own part. */
  readonly neighbours: readonly (readonly number[])[];
}

/** Plain data throughout: objects, arrays, numbers, text and typed arrays. */
export interface Analysis {
  /** As given. */
  readonly settings: AnalysisSettings;
  readonly method: Method;
  readonly grid: Grid;
  /** Those that hold an analysed call, each with the SHA-256 of its file. */
  readonly recordings: readonly (Recording & { readonly sha256: string })[];
  readonly calls: readonly AnalysedCall[];
  /** The original calls' principal components, a row for each call. Statistics use these alone. */
  readonly scores: Matrix;
  /** The share of the original calls' variance along each component. */
  readonly explainedVariance: readonly number[];
  /** The denoised calls on the same axes. */
  readonly denoisedScores: Matrix;
  /** The calls' first diffusion coordinates, before and after denoising. */
  readonly diffusion: Matrix;
  readonly denoisedDiffusion: Matrix;
  readonly parts: readonly PartSummary[];
  readonly synthetic: readonly SyntheticCall[];
  readonly syntheticQuality?: SyntheticQuality;
  readonly warnings: readonly string[];
  /** Calls that could not be analysed, each with its reason. */
  readonly problems: readonly Problem[];
  readonly otherMarks?: Collection['otherMarks'];
  readonly origin?: Collection['origin'];
  readonly model: Model;
}

/** A route along the manifold between two real calls. */
export interface Path {
  /** The real calls that it passes, both ends included: indices into `Analysis.calls`. */
  readonly calls: readonly number[];
  /** Where each lies along it, from 0 to 1. */
  readonly positions: readonly number[];
  /** Stretches with no recorded call nearby, where the synthetic calls are a guess. */
  readonly gaps: readonly { readonly from: number; readonly to: number }[];
}
