import { scratchFloats, scratchIntegers } from '../numerics/floats.js';
import type { Random } from '../numerics/random.js';
import { kernels, withScratch } from '../numerics/workspace.js';
import { addFirstGuess } from './phase-gradient.js';
import { allBins, hann, windowPower, type Framing } from './stft.js';

const ITERATIONS = 36;
const MOMENTUM = 0.99;
const FRAMES_PER_BATCH = 8;

/** The addresses of the window, the twiddle factors and the bit-reversed places. */
function transformTables({ windowSamples, fftSize }: Framing): [number, number, number] {
  const window = scratchFloats(windowSamples);
  window.set(hann(windowSamples));
  const twiddles = scratchFloats(fftSize);
  const places = scratchIntegers(fftSize);
  for (let k = 0; k < fftSize / 2; k++) {
    twiddles[2 * k] = Math.cos((2 * Math.PI * k) / fftSize);
    twiddles[2 * k + 1] = -Math.sin((2 * Math.PI * k) / fftSize);
  }
  for (let k = 1; k < fftSize; k++) places[k] = places[k >> 1] / 2 + (k & 1) * 16 * fftSize;
  return [window.byteOffset, twiddles.byteOffset, places.byteOffset];
}

function inBatches(cells: Float32Array, bins: number, batches: number): Float32Array {
  const batched = scratchFloats(batches * bins * FRAMES_PER_BATCH);
  for (let frame = 0; frame < cells.length / bins; frame++) {
    const first = Math.floor(frame / FRAMES_PER_BATCH) * bins * FRAMES_PER_BATCH + (frame % FRAMES_PER_BATCH);
    for (let bin = 0; bin < bins; bin++) batched[first + bin * FRAMES_PER_BATCH] = cells[frame * bins + bin];
  }
  return batched;
}

/**
 * A sound with these magnitudes, by fast Griffin-Lim (Perraudin, Balazs and Søndergaard, 2013). `cells` covers all
 * bins. Frame `t` is centred on sample `t · hopSamples`, and the sound ends at the last frame's centre.
 * The window must be a multiple of four samples, and at least two hops long.
 */
export function recoverSound(cells: Float32Array, framing: Framing, random: Random): Float32Array {
  const { windowSamples, fftSize, hopSamples } = framing;
  const { bins } = allBins(framing);
  const frames = cells.length / bins;
  const batches = Math.ceil(frames / FRAMES_PER_BATCH);
  const length = batches * FRAMES_PER_BATCH * hopSamples + windowSamples;
  const start = windowSamples / 2;
  const end = start + (frames - 1) * hopSamples + 1;
  return withScratch(() => {
    const [scales, total, current, ahead] = [0, 1, 2, 3].map(() => scratchFloats(length));
    const power = windowPower(length, framing, { firstCentre: start, frames });
    for (let i = start; i < end; i++) scales[i] = 1 / (fftSize * power[i]);
    const signals = [scales, total, current, ahead].map(({ byteOffset }) => byteOffset);
    const work = [inBatches(cells, bins, batches), scratchFloats(8 * fftSize), ahead, total];
    const addresses = [...transformTables(framing), ...work.map(({ byteOffset }) => byteOffset)];
    addFirstGuess(total, cells, framing, random);
    kernels.advanceSignal(length, 0, ...signals);
    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      kernels.imposeMagnitudes(batches, fftSize, windowSamples, hopSamples, ...addresses);
      kernels.advanceSignal(length, MOMENTUM, ...signals);
    }
    return current.slice(start, end);
  });
}
