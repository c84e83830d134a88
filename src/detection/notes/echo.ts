// Tells a note from the echo of those before it. The echo is modelled in each bin as a fading copy of what came earlier.
import { quantile } from '../../numerics/summary.js';
import { smooth, toDecibels } from '../curves.js';
import type { Levels } from '../levels.js';

/**
 * Echo fades by 4.3 dB in about 55 ms, which is a reverberation time of 0.75 s. That is `frames` for most birds. A bat's
 * echo is as quick as its calls, but a low voice's is no slower than any other's.
 */
const FADING = { frames: 21, seconds: 0.0565 };
/** Frames that overlap are not echoes of each other. */
const DELAY_FRAMES = 2;
/** The echo is measured where the fading copy is clear of the noise, and the sound has just dropped well below it. */
const PAUSES = { leastCopy: 3, mostShare: 0.6, quantile: 0.33, fewestFrames: 10, longestFrames: 45 };
/** A cell of echo can be several times its mean, so these multiples of it are taken. */
const OVERSHOOT = { direct: 8, fresh: 2 };
/** Keeps the direct sound's level finite in a pause. */
const RESIDUE = 0.3;

/** In decibels, for each frame. */
export interface NoteCurves {
  /** What is left above the noise once the echo is taken out. */
  readonly direct: Float32Array;
  /** How far the cells exceed noise and echo. It leaps where a note starts at another pitch than the last. */
  readonly fresh: Float32Array;
}

const fadingFrames = (hopSeconds: number): number => Math.min(FADING.frames, FADING.seconds / hopSeconds);

/** The share of the fading copy that is still heard in the pauses. It is near 0 in a sound booth. */
export function echoGain(level: Float32Array, fadeFrames: number = FADING.frames): number {
  const [fading, longest] = [Math.exp(-1 / fadeFrames), (PAUSES.longestFrames * fadeFrames) / FADING.frames];
  const sound = smooth(
    level.map((value) => Math.max(0, value - 1)),
    1,
  );
  const shares: number[] = [];
  for (let frame = DELAY_FRAMES, copy = 0, since = 0; frame < level.length; frame++) {
    copy = fading * copy + (1 - fading) * level[frame - DELAY_FRAMES];
    since = sound[frame] < PAUSES.mostShare * copy ? since + 1 : 0;
    if (copy > PAUSES.leastCopy && since > 0 && since <= longest) shares.push(sound[frame] / copy);
  }
  // Any more would take out a steady whistle, as its own echo.
  return shares.length > PAUSES.fewestFrames ? Math.min(1 / OVERSHOOT.direct, quantile(shares, PAUSES.quantile)) : 0;
}

export function noteCurves({ spectra: { power, frames, bins, hopSeconds }, level }: Levels): NoteCurves {
  const gain = echoGain(level, fadingFrames(hopSeconds));
  const directGain = OVERSHOOT.direct * gain;
  const freshGain = OVERSHOOT.fresh * gain;
  const direct = new Float32Array(frames);
  const fresh = new Float32Array(frames);
  const copy = new Float64Array(bins);
  const fading = Math.exp(-1 / fadingFrames(hopSeconds));
  for (let frame = 0, at = 0; frame < frames; frame++) {
    const delay = frame < DELAY_FRAMES ? 0 : DELAY_FRAMES * bins;
    const intake = frame < DELAY_FRAMES ? 0 : 1 - fading;
    let left = 0;
    let ratios = 0;
    for (let bin = 0; bin < bins; bin++, at++) {
      // The addition keeps the copy from fading into subnormal numbers, which are slow.
      const echo = (copy[bin] = fading * copy[bin] + intake * power[at - delay] + 1e-10);
      const excess = power[at] - directGain * echo;
      left += excess + Math.abs(excess);
      ratios += power[at] / (1 + freshGain * echo);
    }
    direct[frame] = left / 2 / bins + RESIDUE;
    fresh[frame] = ratios / bins + RESIDUE;
  }
  return { direct: toDecibels(direct), fresh: toDecibels(fresh) };
}
