import type { Matrix } from '../numerics/matrix.js';

export type Method = 'auto' | 'paper';

export type DimensionSource = 'direct' | 'diffusion';

/** The covariance A·exp(−r²/ρ) of one round's regressions, and their noise variance σ². */
export interface GpParameters {
  readonly amplitude: number;
  readonly rho: number;
  readonly noiseVariance: number;
}

/** Whatever is left out is chosen from the data. */
export interface ManifoldOptions {
  /** Default: `auto`. */
  readonly method?: Method;
  /** The manifold's dimension, the paper's d. */
  readonly dim?: number;
  /** Where to read the dimension. Default: `direct`, and after a diffusion map if that shows no clear gap. */
  readonly dimFrom?: DimensionSource;
  /** Radius of the neighbourhood that gives each chart its plane. */
  readonly epsilon?: number;
  /** Radius of the neighbourhood that each chart is regressed on. */
  readonly delta?: number;
  readonly rounds?: number;
  /** One entry for each round, which fixes that round's parameters. */
  readonly gp?: readonly GpParameters[];
  /** Default: 0. */
  readonly seed?: number;
}

/** What was chosen for one connected part of the data. */
export interface PartSummary {
  readonly size: number;
  readonly dim: number;
  readonly epsilon: number;
  readonly delta: number;
  readonly rounds: readonly GpParameters[];
  /** The mean local eigenvalues behind `dim`, largest first, as shares of the local variance. */
  readonly localEigenvalues: readonly number[];
}

export interface ManifoldFit {
  readonly method: Method;
  readonly denoised: Matrix;
  /** Predictive variance of each denoised point, in each direction off the manifold. */
  readonly variance: Float64Array;
  /** With probability 0.9, the true manifold passes within this distance of each denoised point. */
  readonly radius90: Float64Array;
  /** 1 for a point too far from the rest to be trusted. It steers no chart. */
  readonly outliers: Uint8Array;
  /** Each point's index into `parts`. */
  readonly part: Uint32Array;
  /** Largest first. */
  readonly parts: readonly PartSummary[];
  readonly warnings: readonly string[];
}

/** New points on the manifold: those around point 0 first, then those around point 1, and so on. */
export interface Interpolated {
  readonly points: Matrix;
  /** The input point that each was made around. */
  readonly around: Uint32Array;
  readonly variance: Float64Array;
  readonly radius90: Float64Array;
}

/** What either method makes of one part. `Model` is what it needs to interpolate. */
export interface PartFit<Model> extends Omit<PartSummary, 'size' | 'localEigenvalues'> {
  readonly denoised: Matrix;
  readonly variance: Float64Array;
  readonly radius90: Float64Array;
  /** Points that only the fit shows to be outliers. */
  readonly outliers?: Uint8Array;
  readonly warnings: readonly string[];
  readonly model: Model;
}

/** Shared memory for `count` new points around each point of one part. */
export interface Batch extends Omit<Interpolated, 'around'> {
  readonly count: number;
  readonly seed: number;
  /** Keeps the random numbers of different parts apart. */
  readonly stream: number;
}
