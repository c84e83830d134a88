// Sounds with given magnitudes, by fast Griffin-Lim (Perraudin, Balazs and Søndergaard, 2013). `cells` covers all bins,
// and frame `t` is centred on sample `t · hopSamples`. The window must be a multiple of four samples, and at least two
// hops long.
import { addressOf, copyFloats, paddedFloats, scratchFloats, spareFloats } from '../numerics/floats.js';
import type { Random } from '../numerics/random.js';
import { kernels, withScratch } from '../numerics/workspace.js';
import { guessPhases } from './phase-gradient.js';
import { planFor } from './plan.js';
import { allBins, inFours, lengthOfFrames, type Framing } from './stft.js';

const ITERATIONS = { fromNothing: 36, fromSound: 8 };
const MOMENTUM = 0.99;

/** Fills `into`, starting from a sound, or else from phases that the magnitudes suggest. */
function iterate(cells: Float32Array, framing: Framing, from: Float32Array | Random, into: Float32Array): Float32Array {
  const { windowSamples, fftSize, hopSamples } = framing;
  const { bins } = allBins(framing);
  const frames = cells.length / bins;
  const length = lengthOfFrames(frames, framing);
  const [start, end] = [windowSamples / 2, windowSamples / 2 + into.length];
  withScratch(() => {
    const plan = planFor(fftSize, windowSamples);
    const signals = [0, 1, 2, 3].map(() => scratchFloats(length));
    const [scales, total, current, ahead] = signals.map(addressOf);
    kernels.overlapScales(plan, frames, hopSamples, length, scales);
    signals[0].fill(0, 0, start).fill(0, end);
    const padded = paddedFloats(cells, inFours(frames) * bins);
    const wanted = spareFloats(padded.length).byteOffset;
    kernels.arrangeCells(plan, frames, padded.byteOffset, wanted);
    const hasSound = from instanceof Float32Array;
    if (hasSound) {
      signals[3].set(from, start);
      kernels.imposeMagnitudes(plan, frames, hopSamples, wanted, ahead, total);
    } else {
      const phases = guessPhases(padded, framing, from);
      kernels.addPolarFrames(plan, frames, hopSamples, padded.byteOffset, phases.byteOffset, total);
    }
    kernels.advanceSignal(length, 0, scales, total, current, ahead);
    for (let left = hasSound ? ITERATIONS.fromSound : ITERATIONS.fromNothing; left > 0; left--) {
      kernels.imposeMagnitudes(plan, frames, hopSamples, wanted, ahead, total);
      kernels.advanceSignal(length, MOMENTUM, scales, total, current, ahead);
    }
    copyFloats(signals[2].subarray(start, end), into);
  });
  return into;
}

/** From the magnitudes alone. The sound ends at the last frame's centre. */
export function recoverSound(cells: Float32Array, framing: Framing, random: Random): Float32Array {
  const frames = cells.length / allBins(framing).bins;
  return iterate(cells, framing, random, new Float32Array((frames - 1) * framing.hopSamples + 1));
}

/** From a sound that nearly has the magnitudes, whose phases it mostly keeps. */
export function refineSound(cells: Float32Array, framing: Framing, sound: Float32Array): Float32Array {
  return iterate(cells, framing, sound, new Float32Array(sound.length));
}
