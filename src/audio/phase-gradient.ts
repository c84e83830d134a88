import FFT from 'fft.js';
import type { Random } from '../numerics/random.js';
import { peak } from './level.js';
import { allBins, hann, type Framing } from './stft.js';

/** A Hann window is nearest to the Gaussian exp(−πt²/γ) with γ this many times its squared length. */
const GAUSSIAN_WIDTH = 0.25645;
/** Cells this far below the loudest say little about the phase, and get a random one. */
const FLOOR = 3e-3;
const LEVELS = 64;

/**
 * Integrates the phase's gradient, which the magnitudes determine, outwards from the loudest cells
 * (Průša, Balazs and Søndergaard, 2017). Phases are those at each frame's centre.
 */
function integratePhase(cells: Float32Array, framing: Framing, random: Random): Float32Array {
  const { windowSamples, fftSize, hopSamples } = framing;
  const { bins } = allBins(framing);
  const floor = FLOOR * peak(cells);
  const logs = cells.map((value) => (value > floor ? Math.log(value / floor) : 0));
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
    phases[cell] = phase % (2 * Math.PI);
    waiting[level].push(cell);
    top = Math.max(top, level);
  };
  for (const seed of seeds.reverse().flat()) {
    if (!Number.isNaN(phases[seed])) continue;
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
  }
  return phases;
}

/** Adds to `total` the windowed frames of a first guess at the sound. Frame `t` starts at sample `t · hopSamples`. */
export function addFirstGuess(total: Float32Array, cells: Float32Array, framing: Framing, random: Random): void {
  const { windowSamples, fftSize, hopSamples } = framing;
  const { bins } = allBins(framing);
  const phases = integratePhase(cells, framing, random);
  const transform = new FFT(fftSize);
  const window = hann(windowSamples);
  const spectrum = new Float64Array(2 * fftSize);
  const frame = new Float64Array(2 * fftSize);
  for (let t = 0; t < cells.length / bins; t++) {
    for (let bin = 0, cell = t * bins; bin < bins; bin++, cell++) {
      spectrum[2 * bin] = cells[cell] && cells[cell] * Math.cos(phases[cell]);
      spectrum[2 * bin + 1] = cells[cell] && cells[cell] * Math.sin(phases[cell]);
    }
    transform.inverseTransform(frame, spectrum);
    // The real part of a one-sided spectrum's inverse is half the signal.
    for (let i = 0; i < windowSamples; i++)
      total[t * hopSamples + i] += 2 * fftSize * window[i] * frame[2 * ((i - windowSamples / 2) & (fftSize - 1))];
  }
}
