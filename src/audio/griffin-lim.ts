import { addressOf, copyFloats, paddedFloats, scratchFloats, spareFloats } from '../numerics/floats.js';
import type { Random } from '../numerics/random.js';
import { kernels, withScratch } from '../numerics/workspace.js';
import { guessPhases } from './phase-gradient.js';
import { planFor } from './plan.js';
import { allBins, inFours, lengthOfFrames, type Framing } from './stft.js';

const ITERATIONS = 36;
const MOMENTUM = 0.99;

/**
 * A sound with these magnitudes, by fast Griffin-Lim (Perraudin, Balazs and Søndergaard, 2013). `cells` covers all
 * bins. Frame `t` is centred on sample `t · hopSamples`, and the sound ends at the last frame's centre.
 * The window must be a multiple of four samples, and at least two hops long.
 */
export function recoverSound(cells: Float32Array, framing: Framing, random: Random, into?: Float32Array): Float32Array {
  const { windowSamples, fftSize, hopSamples } = framing;
  const { bins } = allBins(framing);
  const frames = cells.length / bins;
  const length = lengthOfFrames(frames, framing);
  const start = windowSamples / 2;
  const end = start + (frames - 1) * hopSamples + 1;
  const sound = into ?? new Float32Array(end - start);
  withScratch(() => {
    const plan = planFor(fftSize, windowSamples);
    const signals = [0, 1, 2, 3].map(() => scratchFloats(length));
    const [scales, total, current, ahead] = signals.map(addressOf);
    kernels.overlapScales(plan, frames, hopSamples, length, scales);
    signals[0].fill(0, 0, start).fill(0, end);
    const padded = paddedFloats(cells, inFours(frames) * bins);
    const wanted = spareFloats(padded.length).byteOffset;
    kernels.arrangeCells(plan, frames, padded.byteOffset, wanted);
    const phases = guessPhases(padded, framing, random);
    kernels.addPolarFrames(plan, frames, hopSamples, padded.byteOffset, phases.byteOffset, total);
    kernels.advanceSignal(length, 0, scales, total, current, ahead);
    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      kernels.imposeMagnitudes(plan, frames, hopSamples, wanted, ahead, total);
      kernels.advanceSignal(length, MOMENTUM, scales, total, current, ahead);
    }
    copyFloats(signals[2].subarray(start, end), sound);
  });
  return sound;
}
