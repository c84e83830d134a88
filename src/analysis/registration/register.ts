// Finds the warp in time and pitch that lays one call over another: first one stretch and one pitch ratio for the
// whole call, then dynamic programming over both, frame by frame.
import { smoothed, valueAt } from '../../audio/cells.js';
import { energy } from '../../audio/level.js';
import { addressOf, dotFloats, inScratch, paddedFloats, scratchFloats, spareFloats } from '../../numerics/floats.js';
import { clamp } from '../../numerics/summary.js';
import { kernels, reserve, withScratch } from '../../numerics/workspace.js';
import { pooled, withScratchCells, type Spectrogram, type UnitSpectrogram } from '../spectrograms/spectrogram.js';
import { applyWarp, type Warp } from './warp.js';

const WIDEST_LOG_PITCH = 0.5;
/** What a pitch ratio must gain in correlation, per squared logarithm. */
const PITCH_PRICE = 2;
/** A longer call has its frames pooled, by at most so many at a step, which keeps the cost in line with its length. */
const MOST_FRAMES = 128;
const MOST_POOLED = 16;
const SMOOTHING_FRAMES = 1.5;

/** Prices of the dynamic programme, as shares of a typical frame's energy. */
const PRICES = { lag: 0.1, pitch: 0.03, stray: 0.006 };

function overallPitch(target: UnitSpectrogram, source: UnitSpectrogram, step: number): number {
  const { firstBin, bins } = source;
  const wanted = inScratch(target.spectrum);
  const spectrum = { cells: inScratch(source.spectrum), frames: 1, firstBin, bins };
  const bestOf = (middle: number, apart: number, reach: number): number => {
    const pitches = spareFloats(2 * reach + 1);
    for (let i = 0; i < pitches.length; i++) pitches[i] = middle + (i - reach) * apart;
    const tried = applyWarp(
      spectrum,
      { frames: scratchFloats(pitches.length), pitches },
      spareFloats(pitches.length * bins),
    );
    let [best, bestScore] = [middle, -Infinity];
    for (let i = 0; i < pitches.length; i++) {
      const scaled = tried.subarray(i * bins, (i + 1) * bins);
      const score = dotFloats(scaled, wanted) / (Math.sqrt(energy(scaled)) || 1) - PITCH_PRICE * pitches[i] ** 2;
      if (score > bestScore) [best, bestScore] = [pitches[i], score];
    }
    return best;
  };
  const widest = Math.min(WIDEST_LOG_PITCH, Math.abs(source.logPitch - target.logPitch) + 0.1);
  return bestOf(bestOf(0, 2 * step, Math.ceil(widest / (2 * step))), step / 4, 4);
}

interface Search {
  /** The source's frame for any, even fractional or outlying, frame of the target. */
  readonly frameAt: (frame: number) => number;
  readonly logPitch: number;
  readonly pitchStep: number;
  /** How many steps to try on each side. */
  readonly lagReach: number;
  readonly pitchReach: number;
  /** What `PRICES` are multiplied by. */
  readonly priceUnit: number;
}

/** The kernels write up to this many values outside each run of costs. */
const COST_MARGIN = 12;

/** Each frame's cheapest state, as `pitch · stride + lag`. */
function cheapestStates(
  target: Spectrogram,
  source: Spectrogram,
  search: Search,
): { states: Int32Array; stride: number } {
  const { frameAt, logPitch, pitchStep, lagReach, pitchReach, priceUnit } = search;
  const { frames, firstBin, bins } = target;
  const [lags, pitches] = [2 * lagReach + 1, 2 * pitchReach + 1];
  const [rows, stride] = [frames + lags, lags + COST_MARGIN - 1];
  const [positions, ratios] = [spareFloats(rows + 8), spareFloats(pitches)];
  for (let row = 0; row < positions.length; row++) positions[row] = frameAt(row - lagReach);
  for (let i = 0; i < pitches; i++) ratios[i] = Math.exp(logPitch + (i - pitchReach) * pitchStep);
  // This keeps the source's norm at 1 on the target's timeline.
  const gain = Math.sqrt(Math.abs(frameAt(rows) - frameAt(0)) / rows);
  const costs = spareFloats((frames + 3) * pitches * stride + COST_MARGIN).subarray(COST_MARGIN);
  const padded = paddedFloats(target.cells, (frames + 3) * bins);
  const arrays = [padded, source.cells, positions, ratios, scratchFloats(20 * (bins + 8)), costs].map(addressOf);
  kernels.warpCosts(frames, lags, pitches, stride, firstBin, bins, source.frames, gain, ...arrays);
  const prices = [PRICES.lag, PRICES.pitch, PRICES.stray].map((price) => price * priceUnit);
  const [between, states] = [spareFloats((pitches + 2) * stride), reserve(Int32Array, frames)];
  kernels.cheapestRoute(
    frames,
    lags,
    pitches,
    stride,
    ...prices,
    costs.byteOffset,
    between.byteOffset,
    states.byteOffset,
  );
  return { states, stride };
}

/** The result lies in scratch memory. */
function refine(target: Spectrogram, source: Spectrogram, search: Search): Warp {
  const { states, stride } = cheapestStates(target, source, search);
  const [lags, pitches] = [spareFloats(target.frames), spareFloats(target.frames)];
  for (let t = 0; t < states.length; t++) {
    lags[t] = (states[t] % stride) - search.lagReach;
    pitches[t] = search.logPitch + (Math.floor(states[t] / stride) - search.pitchReach) * search.pitchStep;
  }
  const frames = smoothed(lags, SMOOTHING_FRAMES, spareFloats(target.frames));
  for (let t = 0; t < frames.length; t++) frames[t] = search.frameAt(t + frames[t]);
  return { frames, pitches: smoothed(pitches, SMOOTHING_FRAMES, lags) };
}

/** A long call is aligned on pooled frames first, and then only near that answer. */
function coarseToFine(target: Spectrogram, source: Spectrogram, search: Search): Warp {
  const factor = Math.min(Math.ceil(target.frames / MOST_FRAMES), MOST_POOLED);
  if (factor === 1) return refine(target, source, search);
  const toFine = (frame: number): number => frame * factor + (factor - 1) / 2;
  const toPooled = (frame: number): number => (frame - (factor - 1) / 2) / factor;
  const coarse = coarseToFine(pooled(target, factor), pooled(source, factor), {
    ...search,
    frameAt: (frame) => toPooled(search.frameAt(toFine(frame))),
    lagReach: Math.ceil(search.lagReach / factor),
    pitchReach: 0,
    priceUnit: search.priceUnit * factor,
  });
  const frameAt = (frame: number): number => toFine(valueAt(coarse.frames, toPooled(frame)));
  return refine(target, source, { ...search, frameAt, lagReach: factor, pitchReach: Math.min(search.pitchReach, 2) });
}

function findWarp(target: UnitSpectrogram, source: UnitSpectrogram, stiffness: number): Warp {
  // About half a bin, where the call's energy lies.
  const pitchStep = clamp(0.5 / Math.exp(target.logPitch), 0.002, 0.05);
  const stretch = clamp(source.spread / target.spread, 0.4, 2.5);
  const search: Search = {
    frameAt: (frame) => source.centre + (frame - target.centre) * stretch,
    logPitch: overallPitch(target, source, pitchStep),
    pitchStep,
    lagReach: Math.ceil(0.6 * target.spread) + 1,
    pitchReach: 5,
    // The energy of 1 lies mostly in about 3.5 standard deviations of frames.
    priceUnit: stiffness / (3.5 * target.spread),
  };
  return coarseToFine(target, source, search);
}

/** The warp for which `applyWarp(source, warp)` is most like the target. A stiffer warp bends less, so it fits less noise. */
export function register(target: UnitSpectrogram, source: UnitSpectrogram, stiffness: number = 1): Warp {
  return withScratch(() => {
    const { frames, pitches } = findWarp(withScratchCells(target), withScratchCells(source), stiffness);
    return { frames: frames.slice(), pitches: pitches.slice() };
  });
}
