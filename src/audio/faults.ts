// What the samples themselves show to be wrong with a recording, whatever its format.
import { energy } from './level.js';
import { overlaps, runsOf } from './spans.js';
import type { Span } from './types.js';

const FULL_SCALE = 32767 / 32768;
const BLOCK_SAMPLES = 256;
/** A sine has 1.5 and a square wave 1. Noise, harmonics and changes of level nearly always raise it. */
const FLATTENED_KURTOSIS = 1.3;
const SHORTEST_DROPOUT_SAMPLES = 32;
/** Eight steps of a 16-bit recording. Fainter sound rounds to runs of zeros by itself. */
const AUDIBLE_LEVEL = 8 / 32768;

/** How many samples sit at the extreme on one side, and how many just inside it. */
function pileUp(samples: Float32Array, sign: number): { limit: number; at: number; inside: number } {
  // In a quiet recording the nearest values are more than 2% away, so the next two count whatever they are.
  let [limit, second, third] = [0, 0, 0];
  for (let i = 0; i < samples.length; i++) {
    const value = sign * samples[i];
    if (value <= third || value === second || value === limit) continue;
    third = Math.min(value, second);
    second = Math.max(second, Math.min(value, limit));
    limit = Math.max(limit, value);
  }
  const floor = Math.min(0.98 * limit, third);
  let [at, inside] = [0, 0];
  for (let i = 0; i < samples.length; i++) {
    if (sign * samples[i] === limit) at++;
    else if (sign * samples[i] >= floor) inside++;
  }
  return { limit, at, inside };
}

/** Lossy coding and resampling ripple the flat tops of a clipped wave, but leave it nearly square. */
function isFlattened(samples: Float32Array): boolean {
  const blocks: { squares: number; fourths: number }[] = [];
  for (let start = 0; start + BLOCK_SAMPLES <= samples.length; start += BLOCK_SAMPLES) {
    let [mean, squares, fourths] = [0, 0, 0];
    for (let i = start; i < start + BLOCK_SAMPLES; i++) mean += samples[i] / BLOCK_SAMPLES;
    for (let i = start; i < start + BLOCK_SAMPLES; i++) {
      const square = (samples[i] - mean) ** 2;
      squares += square;
      fourths += square * square;
    }
    blocks.push({ squares, fourths });
  }
  const loudest = blocks.reduce((most, { squares }) => Math.max(most, squares), 0);
  const loud = blocks.filter(({ squares }) => squares > loudest / 2);
  const flat = loud.filter(({ squares, fourths }) => BLOCK_SAMPLES * fourths < FLATTENED_KURTOSIS * squares ** 2);
  return flat.length >= 2 && 2 * flat.length > loud.length;
}

/** Whether the wave's peaks were cut off, at full scale or before the recording was turned down. */
export function isClipped(samples: Float32Array, isLossy: boolean): boolean {
  const piles = [1, -1].map((sign) => pileUp(samples, sign));
  const isCut = ({ limit, at, inside }: (typeof piles)[number]): boolean =>
    limit >= FULL_SCALE && limit <= 1
      ? at >= 3 && 10 * at >= inside
      : limit > AUDIBLE_LEVEL && at >= 6 && at > 2 * inside;
  // A lossy decoder overshoots what was at full scale. A float recording may pass it unharmed.
  const overshoots = isLossy && runsOf(samples, (sample) => Math.abs(sample) >= FULL_SCALE, 1).length >= 3;
  return piles.some(isCut) || overshoots || isFlattened(samples);
}

/** A dropout that touches the call covers two of these samples in a row, and most calls can be passed at a glance. */
function maySeemSilent(samples: Float32Array, { start, end }: Span): boolean {
  const step = SHORTEST_DROPOUT_SAMPLES / 2;
  for (let i = Math.max(start - 2 * step, 0); i <= end + step; i += step)
    if (samples[i] === 0 && samples[i + step] === 0) return true;
  return false;
}

/**
 * Whether sound gives way to digital silence within `call` and then comes back, as when a card loses a block. Where
 * silence is common around the call, the recording was made or edited that way.
 */
export function hasDropout(around: Float32Array, call: Span): boolean {
  if (!maySeemSilent(around, call)) return false;
  const silences = runsOf(around, (sample) => sample === 0, SHORTEST_DROPOUT_SAMPLES);
  const isAudible = (start: number): boolean =>
    start >= 0 && energy(around.subarray(start, start + 16)) > 16 * AUDIBLE_LEVEL ** 2;
  return (
    silences.length <= 2 &&
    silences.every(({ start, end }) => isAudible(start - 16) && isAudible(end)) &&
    silences.some((silence) => overlaps(silence, call))
  );
}
