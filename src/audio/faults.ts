// What the samples themselves show to be wrong with a recording, whatever its format.
import { paddedFloats } from '../numerics/floats.js';
import { kernels, withScratch } from '../numerics/workspace.js';
import { amplify, energy, peak } from './level.js';
import { overlaps, runsOf } from './spans.js';
import type { Span } from './types.js';

const FULL_SCALE = 32767 / 32768;
const BLOCK_SAMPLES = 256;
/** A sine has 1.5 and a square wave 1. Noise, harmonics and changes of level nearly always raise it. */
const FLATTENED_KURTOSIS = 1.3;
/** Two samples share the highest value by chance. */
const FEWEST_CUT = 3;
const SHORTEST_DROPOUT_SAMPLES = 32;
/** Eight steps of a 16-bit recording. Fainter sound rounds to runs of zeros by itself. */
const AUDIBLE_LEVEL = 8 / 32768;

/** How many samples sit at the extreme on one side, and how many just inside it. They lie in scratch memory. */
function pileUp({ length, byteOffset }: Float32Array, sign: number): { limit: number; at: number; inside: number } {
  const under = (limit: number): number => kernels.highestUnder(length, sign, limit, byteOffset);
  const from = (least: number): number => kernels.countFrom(length, sign, least, byteOffset);
  const limit = under(Infinity);
  const at = from(limit);
  if (at < FEWEST_CUT) return { limit, at, inside: 0 };
  // In a quiet recording the nearest values are more than 2% away, so the next two count whatever they are.
  return { limit, at, inside: from(Math.min(0.98 * limit, under(under(limit)))) - at };
}

/** Lossy coding and resampling ripple the flat tops of a clipped wave, but leave it nearly square. It spoils `samples`. */
function isFlattened(samples: Float32Array): boolean {
  const blocks = Array.from({ length: Math.floor(samples.length / BLOCK_SAMPLES) }, (_, block) => {
    const at = samples.byteOffset + 4 * BLOCK_SAMPLES * block;
    kernels.centreFloats(BLOCK_SAMPLES, at);
    kernels.multiplyFloats(BLOCK_SAMPLES, at, at, at);
    return { squares: kernels.sumFloats(BLOCK_SAMPLES, at), fourths: kernels.dotFloats(BLOCK_SAMPLES, at, at) };
  });
  const loudest = blocks.reduce((most, { squares }) => Math.max(most, squares), 0);
  const loud = blocks.filter(({ squares }) => squares > loudest / 2);
  const flat = loud.filter(({ squares, fourths }) => BLOCK_SAMPLES * fourths < FLATTENED_KURTOSIS * squares ** 2);
  return flat.length >= 2 && 2 * flat.length > loud.length;
}

/** Whether the wave's peaks were cut off, at full scale or before the recording was turned down. */
export function isClipped(given: Float32Array, isLossy: boolean): boolean {
  const isCut = ({ limit, at, inside }: ReturnType<typeof pileUp>): boolean =>
    limit >= FULL_SCALE && limit <= 1
      ? at >= FEWEST_CUT && 10 * at >= inside
      : limit > AUDIBLE_LEVEL && at >= 6 && at > 2 * inside;
  return withScratch(() => {
    const samples = paddedFloats(given);
    const highest = peak(samples);
    // A lossy decoder overshoots what was at full scale. A float recording may pass it unharmed.
    const overshoots =
      isLossy && highest >= FULL_SCALE && runsOf(given, (sample) => Math.abs(sample) >= FULL_SCALE, 1).length >= 3;
    // The fourth powers of a very faint sound would be too small for single precision.
    return (
      overshoots ||
      [1, -1].some((sign) => isCut(pileUp(samples, sign))) ||
      isFlattened(amplify(samples, 1 / (highest || 1)))
    );
  });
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
