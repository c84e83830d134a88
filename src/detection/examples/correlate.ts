// Spectrogram cross-correlation (Clark, Marler and Beeman, 1987).
import { addressOf, scratchFloats } from '../../numerics/floats.js';
import { quantile } from '../../numerics/summary.js';
import { kernels, withScratch } from '../../numerics/workspace.js';
import { smooth } from '../curves.js';

/** This much variance is added to each cell, so that near silence correlates with nothing. */
const LEAST_VARIANCE = 0.01;
/** However faint a sound, this share of its variance is counted as signal. */
const LEAST_SIGNAL_SHARE = 0.3;

export interface Correlations {
  /** For each pattern, with the pattern centred on each frame. */
  readonly curves: readonly Float32Array[];
  /**
   * What a correlation over `frames` around a frame must be multiplied by, to take out the share of noise (Spearman,
   * 1904).
   */
  correction(frame: number, frames: number): number;
}

/** The patterns are standardised, and have an odd number of frames. */
export function correlate(values: Float32Array, bins: number, patterns: readonly Float32Array[]): Correlations {
  const frames = values.length / bins;
  const pad = Math.max(...patterns.map(({ length }) => length / bins)) >> 1;
  const [sums, squares] = [0, 1].map(() => new Float64Array(frames + 2 * pad + 1));
  const variances = new Float32Array(frames);
  for (let frame = 0, at = 0; frame < frames + pad; frame++) {
    let sum = 0;
    let square = 0;
    for (let bin = 0; bin < bins && frame < frames; bin++, at++) {
      sum += values[at];
      square += values[at] * values[at];
    }
    sums[frame + pad + 1] = sums[frame + pad] + sum;
    squares[frame + pad + 1] = squares[frame + pad] + square;
    if (frame < frames) variances[frame] = square / bins - (sum / bins) ** 2;
  }
  const spreadAt = (frame: number, length: number): number => {
    const first = frame + pad - (length >> 1);
    const sum = sums[first + length] - sums[first];
    return (
      Math.max(0, squares[first + length] - squares[first] - (sum * sum) / (length * bins)) +
      LEAST_VARIANCE * length * bins
    );
  };
  const curves = withScratch(() => {
    const padded = scratchFloats((frames + 2 * pad) * bins);
    padded.set(values, pad * bins);
    return patterns.map((pattern) => {
      const [address, length, curve] = [addressOf(pattern), pattern.length / bins, new Float32Array(frames)];
      const first = padded.byteOffset + 4 * bins * (pad - (length >> 1));
      for (let frame = 0; frame < frames; frame++)
        curve[frame] =
          kernels.dotFloats(pattern.length, address, first + 4 * bins * frame) / Math.sqrt(spreadAt(frame, length));
      return curve;
    });
  });
  const noise = LEAST_VARIANCE + (frames > 0 ? quantile(smooth(variances, 2), 0.15) : 0);
  return {
    curves,
    correction: (frame, length) =>
      1 / Math.sqrt(Math.max(LEAST_SIGNAL_SHARE, 1 - (noise * length * bins) / spreadAt(frame, length))),
  };
}
