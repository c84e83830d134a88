import { addressOf, scratchFloats, spareFloats } from '../numerics/floats.js';
import type { Random } from '../numerics/random.js';
import { kernels, withScratch } from '../numerics/workspace.js';
import { peak } from './level.js';
import { allBins, type Framing } from './stft.js';

/** A Hann window is nearest to the Gaussian exp(−πt²/γ) with γ this many times its squared length. */
const GAUSSIAN_WIDTH = 0.25645;
/** Cells this far below the loudest say little about the phase, and get a random one. */
const FLOOR = 3e-3;
const VALUES_PER_RECORD = 5;

/**
 * Integrates the phase's gradient, which the magnitudes determine, outwards from the loudest cells
 * (Průša, Balazs and Søndergaard, 2017). Phases are those at each frame's centre, in turns, in scratch memory.
 */
export function guessPhases(cells: Float32Array, framing: Framing, random: Random): Float32Array {
  const { windowSamples, fftSize, hopSamples } = framing;
  const { bins } = allBins(framing);
  const floor = FLOOR * peak(cells) || 1;
  const ratio = (hopSamples * fftSize) / (GAUSSIAN_WIDTH * windowSamples ** 2);
  const phases = spareFloats(cells.length);
  withScratch(() => {
    const logs = scratchFloats(cells.length + 2 * bins).subarray(bins);
    const records = spareFloats(VALUES_PER_RECORD * (cells.length + 2 * bins)).subarray(VALUES_PER_RECORD * bins);
    const arrays = [cells, logs, records, phases].map(addressOf);
    const numbers = [floor, -Math.log(FLOOR), ratio, hopSamples / fftSize, random.below(2 ** 31)];
    kernels.integratePhase(cells.length / bins, bins, ...numbers, ...arrays);
  });
  return phases;
}
