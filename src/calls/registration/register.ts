// Finds the warp in time and pitch that lays one call over another: first one stretch and one pitch ratio for the
// whole call, then dynamic programming over both, frame by frame.
import { energy } from '../../audio/level.js';
import { dot, scratchFloats, scratchIntegers } from '../../numerics/floats.js';
import { clamp } from '../../numerics/summary.js';
import { kernels, withScratch } from '../../numerics/workspace.js';
import { blur, valueAt } from '../cells.js';
import { pooled, type Picture, type Sheet } from './picture.js';
import { lineFor, readFrame, writeScaled, type Warp } from './warp.js';

const WIDEST_LOG_PITCH = 0.5;
/** What a pitch ratio must gain in correlation, per squared logarithm. */
const PITCH_PRICE = 2;
/** A longer call is first aligned on pooled frames. */
const MOST_FRAMES = 128;
const SMOOTHING_FRAMES = 1.5;

/** Prices of the dynamic programme, as shares of a typical frame's energy. */
const PRICES = { lag: 0.1, pitch: 0.03, stray: 0.006 };

function overallPitch(target: Picture, source: Picture, step: number): number {
  const line = lineFor(source);
  line.set(source.spectrum, 1);
  const scaled = new Float32Array(source.bins);
  const scoreAt = (logRatio: number): number => {
    writeScaled(line, source, Math.exp(logRatio), scaled, 0);
    return dot(scaled, target.spectrum) / (Math.sqrt(energy(scaled)) || 1) - PITCH_PRICE * logRatio ** 2;
  };
  const bestOf = (middle: number, apart: number, reach: number): number => {
    const tried = Array.from({ length: 2 * reach + 1 }, (_, i) => middle + (i - reach) * apart);
    const scores = tried.map(scoreAt);
    return tried[scores.indexOf(Math.max(...scores))];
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

/** The source's frames on the target's timeline, once for each pitch, with norm 1. */
function candidates(source: Sheet, rows: number, width: number, search: Search): Float32Array {
  const { frameAt, logPitch, pitchStep, lagReach, pitchReach } = search;
  const ratios = Array.from({ length: 2 * pitchReach + 1 }, (_, i) =>
    Math.exp(logPitch + (i - pitchReach) * pitchStep),
  );
  const table = scratchFloats(rows * ratios.length * width);
  const line = lineFor(source);
  const stretch = Math.sqrt(Math.abs(frameAt(rows) - frameAt(0)) / rows);
  for (let row = 0; row < rows; row++) {
    const position = frameAt(row - lagReach);
    if (position <= -1 || position >= source.frames) continue;
    readFrame(source, position, line);
    for (let bin = 0; bin < line.length; bin++) line[bin] *= stretch;
    for (let i = 0; i < ratios.length; i++)
      writeScaled(line, source, ratios[i], table, (row * ratios.length + i) * width);
  }
  return table;
}

function refine(target: Sheet, source: Sheet, search: Search): Warp {
  const { frames, bins } = target;
  const [lags, pitches] = [2 * search.lagReach + 1, 2 * search.pitchReach + 1];
  const width = 4 * Math.ceil(bins / 4);
  const states = withScratch(() => {
    const padded = scratchFloats(frames * width);
    for (let frame = 0; frame < frames; frame++)
      padded.set(target.cells.subarray(frame * bins, (frame + 1) * bins), frame * width);
    const route = scratchIntegers(frames);
    const work = scratchFloats(lags * pitches * Math.ceil(2 + frames / 2));
    const arrays = [padded, candidates(source, frames + lags, width, search), work, route];
    const prices = [PRICES.lag, PRICES.pitch, PRICES.stray].map((price) => price * search.priceUnit);
    kernels.cheapestWarp(frames, lags, pitches, width, ...prices, ...arrays.map(({ byteOffset }) => byteOffset));
    return Float32Array.from(route);
  });
  const smoothed = (valueOf: (state: number) => number): Float32Array =>
    blur(states.map(valueOf), 1, SMOOTHING_FRAMES, 0);
  return {
    frames: smoothed((state) => Math.floor(state / pitches) - search.lagReach).map((lag, t) => search.frameAt(t + lag)),
    pitches: smoothed((state) => search.logPitch + ((state % pitches) - search.pitchReach) * search.pitchStep),
  };
}

export function identityWarp(frames: number): Warp {
  return { frames: new Float32Array(frames).map((_, frame) => frame), pitches: new Float32Array(frames) };
}

/** The warp for which `applyWarp(source, warp)` is most like the target. A stiffer warp bends less, so it fits less noise. */
export function register(target: Picture, source: Picture, stiffness: number = 1): Warp {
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
  const factor = Math.ceil(target.frames / MOST_FRAMES);
  if (factor === 1) return refine(target, source, search);

  const toFine = (frame: number): number => frame * factor + (factor - 1) / 2;
  const toPooled = (frame: number): number => (frame - (factor - 1) / 2) / factor;
  const coarse = refine(pooled(target, factor), pooled(source, factor), {
    ...search,
    frameAt: (frame) => toPooled(search.frameAt(toFine(frame))),
    lagReach: Math.ceil(search.lagReach / factor),
    pitchReach: 0,
    priceUnit: search.priceUnit * factor,
  });
  const frameAt = (frame: number): number => toFine(valueAt(coarse.frames, toPooled(frame)));
  return refine(target, source, { ...search, frameAt, lagReach: factor, pitchReach: 2 });
}
