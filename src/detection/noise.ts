// The noise floor, followed through time in each frequency bin.
import { clamp, median } from '../numerics/summary.js';
import { followEdits } from './edits.js';
import { frameMeans, type Spectra } from './spectra.js';

const BLOCK_SECONDS = 5;
/** Bins far quieter than the rest, such as those above an MP3's cut-off, must not decide the level. */
const SHARE_OF_MEDIAN_FLOOR = 0.3;
/** In digital silence the floor is put this far below the loudest moment. */
const DEEPEST_FLOOR = 1e-7;
const LONGEST_GATED_CALL_SECONDS = 0.9;

/** The floor is a low quantile of means over a few frames, times what brings that back to the mean of pure noise. */
interface Estimator {
  readonly frames: number;
  readonly quantile: number;
  readonly correction: number;
}
const PER_BIN: Estimator = { frames: 8, quantile: 0.2, correction: 1.5 };
/** Quick enough to see the floor between the notes of a dense song. */
const WHOLE_BAND: Estimator = { frames: 2, quantile: 0.1, correction: 1.2 };

type Cells = Pick<Spectra, 'power' | 'frames' | 'bins' | 'hopSeconds'>;

/**
 * Marks the frames that say nothing about the noise. Digital silence around long stretches of sound is a dropout or
 * a recorder's pause. Around short ones it is the real background, as in gated or simulated sound.
 */
function findDropouts(means: Float32Array, hopSeconds: number): Uint8Array {
  const dropouts = new Uint8Array(means.length);
  let [run, sounding, inLongRuns] = [0, 0, 0];
  for (let frame = 0; frame <= means.length; frame++) {
    if (means[frame] > 0) run++;
    else {
      sounding += run;
      if (run * hopSeconds > LONGEST_GATED_CALL_SECONDS) inLongRuns += run;
      run = 0;
      dropouts.fill(1, Math.max(0, frame - 2), frame + 3);
    }
  }
  return 2 * inLongRuns > sounding ? dropouts : dropouts.fill(0);
}

/** The value that sorting would put at `rank` (Hoare's selection). It reorders `values`. */
function select(values: Float32Array, rank: number): number {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let up = low;
    let down = high;
    while (up <= down) {
      while (values[up] < pivot) up++;
      while (values[down] > pivot) down--;
      if (up > down) break;
      const held = values[up];
      values[up++] = values[down];
      values[down--] = held;
    }
    if (down < rank) low = up;
    if (rank < up) high = down;
  }
  return values[rank];
}

function blockFloor(
  { power, bins }: Cells,
  from: number,
  to: number,
  dropouts: Uint8Array,
  estimator: Estimator,
): Float32Array | undefined {
  const size = Math.min(estimator.frames, to - from);
  const starts: number[] = [];
  for (let start = from; start + size <= to; start += size)
    if (!dropouts[start] && !dropouts[start + size - 1]) starts.push(start);
  if (starts.length === 0) return undefined;
  const sums = new Float32Array(bins * starts.length);
  for (let cell = 0; cell < starts.length; cell++) {
    for (let i = 0, at = starts[cell] * bins; i < size; i++)
      for (let bin = 0; bin < bins; bin++) sums[bin * starts.length + cell] += power[at++];
  }
  const rank = Math.floor(estimator.quantile * starts.length);
  return new Float32Array(bins).map(
    (_, bin) =>
      (select(sums.subarray(bin * starts.length, (bin + 1) * starts.length), rank) / size) * estimator.correction,
  );
}

/**
 * A floor for each block. The median of three ignores a block that one long song fills, yet follows a change. At either
 * end, a floor below the next two is taken for a fade that an editor added.
 */
function findFloors(cells: Cells, dropouts: Uint8Array, estimator: Estimator, least: number): Float32Array[] {
  const count = Math.max(1, Math.round((cells.frames * cells.hopSeconds) / BLOCK_SECONDS));
  const edge = (block: number): number => Math.round((block * cells.frames) / count);
  const measured = Array.from({ length: count }, (_, block) =>
    blockFloor(cells, edge(block), edge(block + 1), dropouts, estimator),
  );
  let latest = measured.find(Boolean) ?? new Float32Array(cells.bins);
  const filled = measured.map((floor) => (latest = floor ?? latest));
  return filled.map((floor, block) => {
    const [before, after] = [filled[block - 1], filled[block + 1]];
    const inward = (before ? [before, filled[block - 2]] : [after, filled[block + 2]]).map((other) => other ?? floor);
    const steady = floor.map((own, bin) =>
      before && after
        ? clamp(own, Math.min(before[bin], after[bin]), Math.max(before[bin], after[bin]))
        : Math.max(own, Math.min(inward[0][bin], inward[1][bin])),
    );
    const padding = cells.bins > 1 ? SHARE_OF_MEDIAN_FLOOR * median(steady) : 0;
    return steady.map((value) => Math.max(value + padding, least));
  });
}

/** Where a frame lies among the blocks' middles. */
const placeAmong = (blocks: number, frame: number, frames: number): number =>
  clamp(((frame + 0.5) * blocks) / frames - 0.5, 0, blocks - 1);

function divideByFloors({ power, frames, bins }: Cells, floors: readonly Float32Array[]): void {
  for (let frame = 0, at = 0; frame < frames; frame++) {
    const position = placeAmong(floors.length, frame, frames);
    const before = floors[Math.floor(position)];
    const after = floors[Math.ceil(position)];
    const share = position - Math.floor(position);
    for (let bin = 0; bin < bins; bin++) power[at++] /= before[bin] + share * (after[bin] - before[bin]);
  }
}

function scaleFrames({ power, frames, bins }: Cells, factors: Float32Array): void {
  for (let frame = 0, at = 0; frame < frames; frame++) {
    const factor = factors[frame];
    for (const end = at + bins; at < end; at++) power[at] *= factor;
  }
}

export interface Whitening {
  /** The level of each frame as a multiple of the noise's, which takes a second, finer look at the floor. */
  readonly level: Float32Array;
  /** What each bin of a frame was divided by. */
  readonly floorAt: (frame: number) => Float32Array;
}

/** Divides each cell by its noise floor, in place. */
export function whiten(spectra: Spectra): Whitening {
  if (spectra.frames === 0) return { level: new Float32Array(0), floorAt: () => new Float32Array(spectra.bins) };
  const means = frameMeans(spectra);
  const dropouts = findDropouts(means, spectra.hopSeconds);
  const least = DEEPEST_FLOOR * means.reduce((a, b) => Math.max(a, b), 1e-20);
  const floors = findFloors(spectra, dropouts, PER_BIN, least);
  divideByFloors(spectra, floors);
  const level = { ...spectra, power: frameMeans(spectra), bins: 1 };
  const corrections = findFloors(level, dropouts, WHOLE_BAND, 0.02);
  const before = level.power.slice();
  divideByFloors(level, corrections);
  scaleFrames(
    spectra,
    level.power.map((value, frame) => value / before[frame] || 1),
  );
  const floorAt = (frame: number): Float32Array => {
    const position = placeAmong(floors.length, frame, spectra.frames);
    const between = (blocks: readonly Float32Array[], bin: number): number =>
      (1 - (position % 1)) * blocks[Math.floor(position)][bin] + (position % 1) * blocks[Math.ceil(position)][bin];
    const [floor, correction] = [new Float32Array(spectra.bins), between(corrections, 0)];
    for (let bin = 0; bin < floor.length; bin++) floor[bin] = between(floors, bin) * correction;
    return floor;
  };
  return followEdits(spectra, { level: level.power, floorAt });
}
