// What registration leaves unmatched still blurs an average. Sharpening gives back the real calls' contrast.
import { energy } from '../../audio/level.js';
import type { Framing } from '../../audio/stft.js';
import { dot } from '../../numerics/floats.js';
import { clamp } from '../../numerics/summary.js';
import { blur, cellsCovered } from '../cells.js';

type Layout = Framing & { readonly bins: number };

/** As shares of the real calls'. Phase recovery adds a little roughness of its own, so sharpening stops short. */
const AIM = { roughness: 0.9, covered: 1.06 };
const STRONGEST_POWER = 1.5;
const TRIAL_POWER = 0.4;
/** Cells this far below the root mean square hold too little to be worth raising. */
const NEGLIGIBLE = 1e-3;

function surroundingsOf(cells: Float32Array, { bins, windowSamples, hopSamples, fftSize }: Layout): Float32Array {
  return blur(cells, bins, windowSamples / (2 * hopSamples), (2 * fftSize) / windowSamples);
}

/** The sine of the angle between a spectrogram and its blur: how much of it is fine detail. */
export function roughnessOf(
  cells: Float32Array,
  layout: Layout,
  smooth: Float32Array = surroundingsOf(cells, layout),
): number {
  return Math.sqrt(Math.max(1 - dot(cells, smooth) ** 2 / (energy(cells) * energy(smooth) || 1), 0));
}

/**
 * Multiplies each cell by a power of its `base`, such that `shortfall` reaches zero. That is nearly straight in the
 * power, so one trial finds it.
 */
function raiseUntil(
  cells: Float32Array,
  base: (cell: number) => number,
  shortfall: (cells: Float32Array) => number,
): Float32Array {
  const before = shortfall(cells);
  if (!(before > 0.01)) return cells;
  const least = NEGLIGIBLE * Math.sqrt(energy(cells) / cells.length);
  const logs = new Float32Array(cells.length);
  for (let cell = 0; cell < cells.length; cell++) if (cells[cell] > least) logs[cell] = Math.log(base(cell));
  const raised = (power: number): Float32Array => {
    const result = new Float32Array(cells.length);
    for (let cell = 0; cell < cells.length; cell++)
      if (cells[cell] > least) result[cell] = cells[cell] * Math.exp(power * logs[cell]);
    return result;
  };
  const gained = before - shortfall(raised(TRIAL_POWER));
  return gained > 0 ? raised(clamp((TRIAL_POWER * before) / gained, 0, STRONGEST_POWER)) : cells;
}

/** First the detail, against each cell's surroundings; then the outline, until the energy covers as few cells. */
export function sharpen(
  cells: Float32Array,
  real: { readonly roughness: number; readonly covered: number },
  layout: Layout,
): Float32Array {
  const smooth = surroundingsOf(cells, layout);
  const detailed = raiseUntil(
    cells,
    (cell) => cells[cell] / smooth[cell],
    (trial) => Math.log((AIM.roughness * real.roughness) / roughnessOf(trial, layout, smooth)),
  );
  return raiseUntil(
    detailed,
    (cell) => smooth[cell],
    (trial) => Math.log(cellsCovered(trial) / (AIM.covered * real.covered)),
  );
}
