// What calls are sorted and mapped by: a small spectrogram in decibels, stretched to one length, and that length.
import { blur, indexAtShare, marginals, squared, transposed } from '../../audio/cells.js';
import { normalise, peak } from '../../audio/level.js';
import { defineTask, inBatches, mapTask, type Context } from '../../core/tasks.js';
import { addScaled, inScratch, scratchFloats, shareFloats, spareFloats } from '../../numerics/floats.js';
import { fromRows } from '../../numerics/matrix.js';
import { mapWithScratch } from '../../numerics/workspace.js';
import type { Sorting } from '../analysis.js';
import type { Band } from '../common/grid.js';
import { principalComponents } from '../pca/components.js';
import { spectrogramsOf, type FilteredCall, type LazySpectrograms } from '../spectrograms/filter-calls.js';
import type { UnitSpectrogram } from '../spectrograms/spectrogram.js';

const FRAMES = 24;
const BINS = 64;
const BLUR = { frames: 0.6, bins: 0.4 };
/** The frames span this many standard deviations of time on each side. */
const TIME_REACH = 2;
/** Cells count from 30 dB below the loudest. */
const POWER_RANGE = 1000;
/** How far a change of one in log duration moves a call. Two unrelated spectrograms are 1.4 apart. */
const DURATION_WEIGHT = 0.5;
const COMPONENTS = 40;

/** By amplitude, not power, so that one loud moment does not decide where the call is. */
function timing(power: Float64Array): { centre: number; spread: number } {
  const floor = 0.005 * power.reduce((most, value) => Math.max(most, value), 0);
  let [total, first, second] = [1e-30, 0, 0];
  power.forEach((value, frame) => {
    const weight = Math.sqrt(Math.max(value - floor, 0));
    total += weight;
    first += weight * frame;
    second += weight * frame * frame;
  });
  return { centre: first / total, spread: Math.sqrt(Math.max(second / total - (first / total) ** 2, 0) + 0.25) };
}

/** Sums the rows between each edge and the next, in scratch memory. Row `r` reaches from r − ½ to r + ½. */
function gathered(cells: Float32Array, width: number, edges: readonly number[]): Float32Array {
  const sums = scratchFloats((edges.length - 1) * width);
  for (let at = 0; at < edges.length - 1; at++) {
    const sum = sums.subarray(at * width, (at + 1) * width);
    const last = Math.min(Math.round(edges[at + 1]), cells.length / width - 1);
    for (let row = Math.max(Math.round(edges[at]), 0); row <= last; row++) {
      const share = Math.min(edges[at + 1], row + 0.5) - Math.max(edges[at], row - 0.5);
      if (width > FRAMES) addScaled(sum, cells.subarray(row * width, (row + 1) * width), share);
      else for (let i = 0; i < width; i++) sum[i] += share * cells[row * width + i];
    }
  }
  return sums;
}

const steps = (count: number, edgeAt: (share: number) => number): number[] =>
  Array.from({ length: count + 1 }, (_, step) => edgeAt(step / count));

function sketchOf({ cells, firstBin, bins }: UnitSpectrogram): Float32Array {
  const magnitudes = inScratch(cells);
  const { centre, spread } = timing(marginals(magnitudes, bins).byFrame);
  const frames = gathered(
    squared(magnitudes, spareFloats(cells.length)),
    bins,
    steps(FRAMES, (share) => centre + TIME_REACH * spread * (2 * share - 1)),
  );
  // Bins widen with the root of their frequency, which suits both stacks of harmonics and whistles.
  const [low, high] = [Math.max(firstBin - 0.5, 0), firstBin + bins - 0.5].map(Math.sqrt);
  const small = gathered(
    transposed(frames, bins),
    FRAMES,
    steps(BINS, (share) => (low + share * (high - low)) ** 2 - firstBin),
  );
  const levels = blur(small, FRAMES, BLUR.bins, BLUR.frames, spareFloats(small.length));
  const scale = POWER_RANGE / (peak(levels) || 1);
  const sketch = new Float32Array(levels.length + 1);
  for (let cell = 0; cell < levels.length; cell++) levels[cell] = Math.log(1 + scale * levels[cell]);
  sketch.set(normalise(levels));
  sketch[levels.length] = DURATION_WEIGHT * Math.log(spread);
  return sketch;
}

/** The bins between which all but a trace of the energy lies. */
function extentOf({ spectrum, firstBin }: UnitSpectrogram): number[] {
  const power = spectrum.map((value) => value * value);
  return [0.003, 0.998].map((share) => firstBin + indexAtShare(power, share));
}

export const sketchTask = defineTask(
  'analysis/sketch',
  ({ calls, band }: { calls: LazySpectrograms[]; band: Band }) => {
    const made = mapWithScratch(calls, (call) => {
      const { unit } = spectrogramsOf(call, band);
      return { sketch: sketchOf(unit), extent: extentOf(unit) };
    });
    const { length } = made[0].sketch;
    const shared = shareFloats(new Float32Array(made.length * length));
    made.forEach(({ sketch }, i) => shared.set(sketch, i * length));
    return made.map(({ extent }, i) => ({ extent, sketch: shared.subarray(i * length, (i + 1) * length) }));
  },
);

export async function featuresOf(
  filtered: readonly FilteredCall[],
  band: Band,
  context: Context,
): Promise<Pick<Sorting, 'features' | 'extents'>> {
  const inputs = inBatches(filtered, 48).map((batch) => ({
    calls: batch.map(({ spectrograms }) => spectrograms),
    band,
  }));
  const made = (await mapTask(sketchTask, inputs, context, 'Comparing the calls')).flat();
  const sizes = { components: COMPONENTS, keptAxes: 0, passes: 1 };
  const { scores } = await principalComponents(
    { items: made.map(({ sketch }) => sketch) },
    sizes,
    context,
    'Comparing the calls',
  );
  return { features: scores, extents: fromRows(made.map(({ extent }) => extent)) };
}
