import type { Random } from '../numerics/random.js';
import { peak } from './level.js';
import { allBins, frameInverter, hann, type Framing } from './stft.js';

/** A Hann window is nearest to the Gaussian exp(−πt²/γ) with γ this many times its squared length. */
const GAUSSIAN_WIDTH = 0.25645;
/** Cells this far below the loudest say little about the phase, and get a random one. */
const FLOOR = 3e-3;
const LEVELS = 64;
/** A guess needs its phases no finer than this. */
const TURN_STEPS = 256;
const COSINES = new Float64Array(TURN_STEPS).map((_, step) => Math.cos((2 * Math.PI * step) / TURN_STEPS));

/**
 * Integrates the phase's gradient, which the magnitudes determine, outwards from the loudest cells
 * (Průša, Balazs and Søndergaard, 2017). Phases are those at each frame's centre.
 */
function integratePhase(cells: Float32Array, framing: Framing, random: Random): Float32Array {
  const { windowSamples, fftSize, hopSamples } = framing;
  const { bins } = allBins(framing);
  const floor = FLOOR * peak(cells);
  const logs = new Float32Array(cells.length);
  for (let cell = 0; cell < cells.length; cell++) if (cells[cell] > floor) logs[cell] = Math.log(cells[cell] / floor);
  const ratio = (hopSamples * fftSize) / (GAUSSIAN_WIDTH * windowSamples ** 2);
  const slope = (cell: number, step: number): number => ((logs[cell + step] ?? 0) - (logs[cell - step] ?? 0)) / 2;
  const perFrame = (cell: number): number =>
    ratio * slope(cell, 1) + (2 * Math.PI * hopSamples * (cell % bins)) / fftSize;
  const perBin = (cell: number): number => -slope(cell, bins) / ratio;

  // Buckets of nearly equal level stand in for a heap.
  const levelOf = (cell: number): number => Math.floor((logs[cell] * (LEVELS - 1)) / -Math.log(FLOOR));
  const seeds = Array.from({ length: LEVELS }, (): number[] => []);
  const waiting = Array.from({ length: LEVELS }, (): number[] => []);
  const phases = new Float32Array(cells.length).fill(NaN);
  for (let cell = 0; cell < cells.length; cell++)
    if (logs[cell] > 0) seeds[levelOf(cell)].push(cell);
    else phases[cell] = cells[cell] > 0 ? 2 * Math.PI * random.uniform() : 0;
  let top = 0;
  const reach = (cell: number, phase: number): void => {
    const level = levelOf(cell);
    phases[cell] = phase - 2 * Math.PI * Math.round(phase / (2 * Math.PI));
    waiting[level].push(cell);
    top = Math.max(top, level);
  };
  const spreadFrom = (seed: number): void => {
    for (reach(seed, 0); top >= 0;) {
      const cell = waiting[top].pop();
      if (cell === undefined) top--;
      else
        for (let side = -1; side <= 1; side += 2) {
          const [along, across] = [cell + side * bins, cell + side];
          if (Number.isNaN(phases[along])) reach(along, phases[cell] + (side * (perFrame(cell) + perFrame(along))) / 2);
          if (Number.isNaN(phases[across])) reach(across, phases[cell] + (side * (perBin(cell) + perBin(across))) / 2);
        }
    }
  };
  for (const level of seeds.reverse()) for (const seed of level) if (Number.isNaN(phases[seed])) spreadFrom(seed);
  return phases;
}

/** Adds to `total` the windowed frames of a first guess at the sound. Frame `t` starts at sample `t · hopSamples`. */
export function addFirstGuess(total: Float32Array, cells: Float32Array, framing: Framing, random: Random): void {
  const { windowSamples, fftSize, hopSamples } = framing;
  const { bins } = allBins(framing);
  const phases = integratePhase(cells, framing, random);
  const window = hann(windowSamples);
  const invert = frameInverter(fftSize);
  const spectrum = new Float64Array(2 * bins);
  for (let t = 0; t < cells.length / bins; t++) {
    for (let bin = 0, cell = t * bins; bin < bins; bin++, cell++) {
      const turn = Math.round((phases[cell] * TURN_STEPS) / (2 * Math.PI));
      spectrum[2 * bin] = cells[cell] * COSINES[turn & (TURN_STEPS - 1)];
      spectrum[2 * bin + 1] = cells[cell] * COSINES[(turn - TURN_STEPS / 4) & (TURN_STEPS - 1)];
    }
    const frame = invert(spectrum);
    for (let i = 0; i < windowSamples; i++)
      total[t * hopSamples + i] += fftSize * window[i] * frame[(i - windowSamples / 2) & (fftSize - 1)];
  }
}
