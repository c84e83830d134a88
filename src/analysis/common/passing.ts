// Passing sounds: the part of a call's background that comes and goes, such as other birds, insects and raindrops.
import { smoothed } from '../../audio/cells.js';
import type { BinSpan } from '../../audio/stft.js';
import { spareFloats, written } from '../../numerics/floats.js';
import { kernels } from '../../numerics/workspace.js';

/** How passing sounds behave around one call. Each is a power for every bin, over and above the steady background. */
export interface Passing {
  /** Their mean over the margins, and their root mean square, which is far larger for sounds that are rare and loud. */
  readonly usual: Float32Array;
  readonly swing: Float32Array;
  /** What sounded just before the call, and just after it. */
  readonly before: Float32Array;
  readonly after: Float32Array;
}

/** All that is known of a call's background. */
export interface Background {
  /** The steady power in every bin. */
  readonly noise: Float32Array;
  /** From `packPassing`. Absent where the background is steady, or was not seen. */
  readonly passing?: Uint8Array;
}

/** A project holds the packed bytes, so these are part of its format. */
const ROWS = ['usual', 'swing', 'before', 'after'] as const;
const STEPS_PER_OCTAVE = 8;

const MULTIPLES = Float32Array.from({ length: 256 }, (_, step) => 2 ** (step / STEPS_PER_OCTAVE) - 1);

/** A byte for each power, which is given as a multiple of the steady background's. */
export function packPassing(multiples: Passing): Uint8Array {
  const bins = multiples.usual.length;
  const packed = new Uint8Array(ROWS.length * bins);
  ROWS.forEach((name, row) => {
    const values = multiples[name];
    for (let bin = 0; bin < bins; bin++)
      if (values[bin] > 0)
        packed[row * bins + bin] = Math.min(Math.round(STEPS_PER_OCTAVE * Math.log2(1 + values[bin])), 255);
  });
  return packed;
}

/** The multiples again, in some of the bins. Given the steady background, they are powers. */
export function unpackPassing(packed: Uint8Array, { firstBin, bins }: BinSpan, noise?: Float32Array): Passing {
  const values = new Float32Array(ROWS.length * bins);
  const [usual, swing, before, after] = ROWS.map((_, row) => {
    const first = (row * packed.length) / ROWS.length + firstBin;
    for (let bin = 0; bin < bins; bin++)
      values[row * bins + bin] = MULTIPLES[packed[first + bin]] * (noise ? noise[firstBin + bin] : 1);
    return values.subarray(row * bins, (row + 1) * bins);
  });
  return { usual, swing, before, after };
}

export const passingIn = ({ noise, passing }: Background, band: BinSpan): Passing | undefined =>
  passing && unpackPassing(passing, band, noise);

/** How much counts of the power to be expected, of the swing, and of the swing in the bins round about. */
export interface Mix {
  readonly expected: number;
  readonly swing?: number;
  readonly nearby?: number;
}

/** What sounds at a clip's edge says this many frames' worth about what follows. */
const MEMORY_FRAMES = 40;
const NEARBY_BINS = 8;

/**
 * A power for each cell of a clip, in scratch memory. What is expected runs from the sound before the clip to that after
 * it, and in a long clip sinks to the usual between them.
 */
export function passingCells({ usual, swing, before, after }: Passing, frames: number, mix: Mix): Float32Array {
  const bins = usual.length;
  const { expected, swing: swingShare = 0, nearby: nearbyShare = 0 } = mix;
  return written(spareFloats(frames * bins), (to) => {
    const [spectra, weights] = [spareFloats(3 * bins), spareFloats(2 * frames)];
    const nearby = nearbyShare > 0 ? smoothed(swing, NEARBY_BINS, spareFloats(bins)) : swing;
    for (let bin = 0; bin < bins; bin++) {
      spectra[bin] = expected * usual[bin] + swingShare * swing[bin] + nearbyShare * nearby[bin];
      spectra[bins + bin] = expected * (before[bin] - usual[bin]);
      spectra[2 * bins + bin] = expected * (after[bin] - usual[bin]);
    }
    // The mean of an Ornstein–Uhlenbeck process between two known values, each one frame outside the clip.
    const across = Math.exp(-(frames + 1) / MEMORY_FRAMES);
    for (let frame = 0; frame < frames; frame++) {
      const [early, late] = [Math.exp(-(frame + 1) / MEMORY_FRAMES), Math.exp((frame - frames) / MEMORY_FRAMES)];
      weights[2 * frame] = (early - across * late) / (1 - across * across);
      weights[2 * frame + 1] = (late - across * early) / (1 - across * across);
    }
    kernels.mixSpectra(frames, bins, weights.byteOffset, spectra.byteOffset, to);
  });
}
