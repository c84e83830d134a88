// Spectrogram cross-correlation (Clark, Marler and Beeman, 1987).
import { mean } from '../../numerics/summary.js';
import { cutPatch, type Features } from './features.js';

export interface Match {
  /** Where the pattern's first frame lies, which may be a little before the stretch. */
  readonly frame: number;
  readonly similarity: number;
}

/** However faint a sound, this share of its variance is counted as signal, so that noise alone cannot score highly. */
const LEAST_SIGNAL_SHARE = 0.3;
/** The pattern must stand this many standard deviations of noise clear of chance. */
const LEAST_SIGNIFICANCE = 10;

/** With mean 0 and length 1. */
export function standardise(patch: Float32Array): Float32Array {
  const centre = mean(patch);
  const length = Math.sqrt(patch.reduce((total, value) => total + (value - centre) ** 2, 0));
  return patch.map((value) => (length > 0 ? (value - centre) / length : 0));
}

export function dot(pattern: Float32Array, values: Float32Array, offset: number): number {
  let [a, b, c, d, i] = [0, 0, 0, 0, 0];
  for (; i + 3 < pattern.length; i += 4) {
    a += pattern[i] * values[offset + i];
    b += pattern[i + 1] * values[offset + i + 1];
    c += pattern[i + 2] * values[offset + i + 2];
    d += pattern[i + 3] * values[offset + i + 3];
  }
  for (; i < pattern.length; i++) a += pattern[i] * values[offset + i];
  return a + b + c + d;
}

/**
 * The correlation with a standardised pattern at each position. Noise lowers any correlation, so its share of the
 * variance is taken out (Spearman, 1904), and one threshold then serves near and distant birds alike.
 */
function similarities(
  features: Features,
  pattern: Float32Array,
  bins: number,
  overhang: number,
  least: number,
): Float32Array {
  const length = pattern.length / bins;
  const frames = features.frames + 2 * overhang;
  const values = cutPatch(features, bins, -overhang, frames);
  const [sums, squares, noises] = [0, 1, 2].map(() => new Float64Array(frames + 1));
  for (let frame = 0, at = 0; frame < frames; frame++) {
    let [sum, square] = [0, 0];
    for (let bin = 0; bin < bins; bin++, at++) {
      sum += values[at];
      square += values[at] * values[at];
    }
    sums[frame + 1] = sums[frame] + sum;
    squares[frame + 1] = squares[frame] + square;
    noises[frame + 1] = noises[frame] + bins * (features.noise[frame - overhang] ?? 0);
  }
  const scoreAt = (first: number): number => {
    const last = first + length;
    const spread = squares[last] - squares[first] - (sums[last] - sums[first]) ** 2 / pattern.length;
    const noise = noises[last] - noises[first];

    const product = dot(pattern, values, first * bins);
    if (spread < 1e-6 || product < LEAST_SIGNIFICANCE * Math.sqrt(noise / pattern.length)) return 0;
    return product / Math.sqrt(Math.max(spread - noise, LEAST_SIGNAL_SHARE * spread));
  };
  // Neighbouring frames overlap, so a position between two low scores cannot be a match.
  const scores = new Float32Array(Math.max(0, frames - length + 1));
  for (let first = 0; first < scores.length; first += 2) scores[first] = scoreAt(first);
  for (let first = 1; first < scores.length; first += 2)
    if (Math.max(scores[first - 1], scores[first + 1] ?? 1) > 0.7 * least) scores[first] = scoreAt(first);
  return scores;
}

/** The peaks of at least `least`, in order of time. The pattern is a call with `margin` frames on either side. */
export function findMatches(
  features: Features,
  pattern: Float32Array,
  bins: number,
  margin: number,
  least: number,
): Match[] {
  const scores = similarities(features, pattern, bins, margin, least);
  const reach = Math.ceil(0.8 * (pattern.length / bins - 2 * margin));
  const matches: Match[] = [];
  scores.forEach((score, index) => {
    if (score < least || score <= 0) return;
    const isBeaten =
      scores.subarray(Math.max(0, index - reach), index).some((other) => other >= score) ||
      scores.subarray(index + 1, index + reach + 1).some((other) => other > score);
    if (!isBeaten) matches.push({ frame: index - margin, similarity: Math.min(1, score) });
  });
  return matches;
}
