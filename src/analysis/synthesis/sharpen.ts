// What registration leaves unmatched still blurs an average. Sharpening gives back the real calls' contrast.
// These functions need an enclosing `withScratch`.
import { blur, blurReach, cellsCovered, raised } from '../../audio/cells.js';
import { energy } from '../../audio/level.js';
import type { Framing } from '../../audio/stft.js';
import { dotFloats, spareFloats } from '../../numerics/floats.js';

type Layout = Framing & { readonly bins: number };

/** As shares of the real calls'. Phase recovery adds a little roughness of its own, so sharpening stops short. */
const AIM = { roughness: 0.9, covered: 1.06 };
const STRONGEST_POWER = 1.5;
const TRIAL_POWER = 0.4;

const blurFrames = ({ windowSamples, hopSamples }: Layout): number => windowSamples / (2 * hopSamples);

/** How many frames on each side of a cell count as its surroundings. */
export const sharpeningReach = (layout: Layout): number => blurReach(blurFrames(layout));

function surroundingsOf(cells: Float32Array, layout: Layout): Float32Array {
  const { bins, windowSamples, fftSize } = layout;
  return blur(cells, bins, blurFrames(layout), (2 * fftSize) / windowSamples, spareFloats(cells.length));
}

/** The sine of the angle between a spectrogram and its blur: how much of it is fine detail. */
export function roughnessOf(
  cells: Float32Array,
  layout: Layout,
  smooth: Float32Array = surroundingsOf(cells, layout),
): number {
  return Math.sqrt(Math.max(1 - dotFloats(cells, smooth) ** 2 / (energy(cells) * energy(smooth) || 1), 0));
}

/**
 * Multiplies each cell by a power of its base, in place, such that `shortfall` reaches zero. That is nearly straight in the
 * power, so one trial finds it.
 */
function raiseUntil(
  cells: Float32Array,
  bases: Float32Array,
  shortfall: (cells: Float32Array) => number,
): Float32Array {
  const before = shortfall(cells);
  if (!(before > 0.01)) return cells;
  const gained = before - shortfall(raised(cells, bases, TRIAL_POWER, spareFloats(cells.length)));
  return gained > 0 ? raised(cells, bases, Math.min((TRIAL_POWER * before) / gained, STRONGEST_POWER), cells) : cells;
}

/**
 * In place. First the detail, against each cell's surroundings; then the outline, until the energy covers as few
 * cells.
 */
export function sharpen(
  cells: Float32Array,
  real: { readonly roughness: number; readonly covered: number },
  layout: Layout,
): Float32Array {
  const smooth = surroundingsOf(cells, layout);
  const detailed = raiseUntil(cells, raised(cells, smooth, -1, spareFloats(cells.length)), (trial) =>
    Math.log((AIM.roughness * real.roughness) / roughnessOf(trial, layout, smooth)),
  );
  return raiseUntil(detailed, smooth, (trial) => Math.log(cellsCovered(trial) / (AIM.covered * real.covered)));
}
