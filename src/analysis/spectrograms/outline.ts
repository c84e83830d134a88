import { blur } from '../../audio/cells.js';
import { normalise } from '../../audio/level.js';
import type { UnitSpectrogram } from './spectrogram.js';

const FRAMES = 32;
const BINS = 48;
const BLUR_CELLS = 0.7;
/** An outline spans this many standard deviations of time on each side, and these log ratios to the call's pitch. */
const TIME_REACH = 3;
const PITCH_RANGE = { low: -1.1, high: 0.9 };
/** How far a change of one in log duration, or in log pitch, moves a call; two unrelated outlines are 1.4 apart. */
const WEIGHTS = { duration: 1, pitch: 2 };

/**
 * A call as a point for the manifold: a small spectrogram with its timing, duration and pitch taken out, and then its
 * duration and pitch as two coordinates. Whistles that do not overlap at all still lie in the right order.
 */
export function outlineOf({ cells, frames, firstBin, bins, centre, spread, logPitch }: UnitSpectrogram): Float32Array {
  const pitchStep = (PITCH_RANGE.high - PITCH_RANGE.low) / (BINS - 1);
  const columns = Float32Array.from({ length: bins }, (_, bin) => {
    return (Math.log(Math.max(firstBin + bin, 1)) - logPitch - PITCH_RANGE.low) / pitchStep;
  });
  const power = new Float32Array(FRAMES * BINS);
  for (let frame = 0; frame < frames; frame++) {
    const row = ((frame - centre) / (2 * TIME_REACH * spread) + 0.5) * (FRAMES - 1);
    if (row < 0 || row >= FRAMES - 1) continue;
    const late = row - (row | 0);
    for (let bin = 0; bin < bins; bin++) {
      if (columns[bin] < 0 || columns[bin] >= BINS - 1) continue;
      const value = cells[frame * bins + bin] ** 2;
      const high = columns[bin] - (columns[bin] | 0);
      const at = (row | 0) * BINS + (columns[bin] | 0);
      power[at] += value * (1 - late) * (1 - high);
      power[at + 1] += value * (1 - late) * high;
      power[at + BINS] += value * late * (1 - high);
      power[at + BINS + 1] += value * late * high;
    }
  }
  const outline = new Float32Array(FRAMES * BINS + 2);
  outline.set(normalise(blur(power, BINS, BLUR_CELLS, BLUR_CELLS).map(Math.sqrt)));
  outline.set([WEIGHTS.duration * Math.log(spread), WEIGHTS.pitch * logPitch], FRAMES * BINS);
  return outline;
}
