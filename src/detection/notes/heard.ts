// A stretch of sound as it was heard, echo and all, summed over any run of its frames.
import { clamp, sum } from '../../numerics/summary.js';
import type { Levels } from '../levels.js';

/** Below this multiple of the floor, a bin's mean over a few frames may be noise. */
const NOISE = 2;

/** The highest of `measure` at `first`, and at each frame from there to `last`. */
export function highest(first: number, last: number, measure: (frame: number) => number): number {
  let most = measure(first);
  for (let frame = first + 1; frame <= last; frame++) most = Math.max(most, measure(frame));
  return most;
}

export class Heard {
  private readonly sums: Float64Array;
  /** Room for two spectra, since a dense song asks for thousands. */
  private readonly spectra: readonly Float64Array[];

  constructor(private readonly levels: Levels) {
    this.sums = new Float64Array(levels.level.length + 1);
    for (let frame = 0; frame < levels.level.length; frame++)
      this.sums[frame + 1] = this.sums[frame] + levels.level[frame];
    this.spectra = [0, 1].map(() => new Float64Array(levels.spectra.bins));
  }

  frames = (seconds: number): number => Math.max(1, Math.round(seconds / this.levels.spectra.hopSeconds));

  /** The mean level of `count` frames, as far as there are any. */
  mean(from: number, count: number): number {
    const last = this.sums.length - 1;
    const start = clamp(from, 0, last - 1);
    const end = clamp(from + count, 1, last);
    return (this.sums[end] - this.sums[start]) / (end - start);
  }

  /** The level's standard deviation, judged from its upper quantiles so that another pause does not count. */
  wobbleDb(from: number, to: number): number {
    const values = this.levels.level.slice(Math.max(0, from), Math.max(0, to)).sort();
    const at = (share: number): number => values[Math.round(share * (values.length - 1))];
    // For a normal variable, these lie 1.7 standard deviations apart.
    return values.length < 3 ? 0 : (10 * Math.log10(at(0.85) / at(0.25))) / 1.7;
  }

  /** Each bin's mean power above the noise. */
  private spectrum(from: number, count: number, room: number = 0): Float64Array {
    const { power, bins, frames } = this.levels.spectra;
    const total = this.spectra[room].fill(0);
    for (let at = Math.max(0, from) * bins; at < Math.min(frames, from + count) * bins;)
      for (let bin = 0; bin < bins; bin++) total[bin] += power[at++];
    for (let bin = 0; bin < bins; bin++) total[bin] = Math.max(0, total[bin] / count - NOISE);
    return total;
  }

  /** How many bins the sound is spread over: 2 to 3 for a tone. */
  binsFilled(from: number, count: number): number {
    let [total, squares] = [0, 0];
    for (const power of this.spectrum(from, count)) {
      total += power;
      squares += power * power;
    }
    return total ** 2 / squares || Infinity;
  }

  /** The cosine between the amplitude spectra of two runs of `count` frames. */
  likeness(first: number, second: number, count: number): number {
    const [a, b] = [this.spectrum(first, count), this.spectrum(second, count, 1)];
    let product = 0;
    for (let bin = 0; bin < a.length; bin++) product += Math.sqrt(a[bin] * b[bin]);
    return product / Math.sqrt(sum(a) * sum(b)) || 0;
  }
}
