// An editor's fades and splices change the background faster than the floor's blocks can follow. The floor then lies
// far under the louder background, which passes for one long sound.
import { median, sum } from '../numerics/summary.js';
import type { Whitening } from './noise.js';
import type { Spectra } from './spectra.js';

/** Long enough for a bin's mean to be good to a decibel, and at least `fewestFrames`. */
const CELL = { seconds: 0.15, fewestFrames: 12 };
/** A background lasts `seconds`, which few rough calls do, and is bare for `share` of that. */
const BACKGROUND = { seconds: 2.4, share: 0.35 };
/** One is looked for where the sound stays at `level` times the floor for this many `cells`. */
const RAISED = { level: 1.6, cells: 4 };
/** The mean square of a bin's power is twice its squared mean in noise. In a held tone it is less, and in song more. */
const NOISE_MOMENT = { least: 1.5, most: 2.6 };
/** A background's mean lies this far above the least of its cells. */
const BIAS = 1.35;

interface Cell {
  readonly floor: Float32Array;
  /** As recorded, and not over the floor. */
  readonly means: Float32Array;
  readonly isNoise: Float32Array;
}

function cellOf({ power, bins }: Spectra, first: number, frames: number, floor: Float32Array): Cell {
  const [means, isNoise] = [new Float32Array(bins), new Float32Array(bins)];
  for (let bin = 0; bin < bins; bin++) {
    let total = 0;
    let squares = 0;
    for (let at = first * bins + bin, end = (first + frames) * bins; at < end; at += bins) {
      const value = power[at];
      total += value;
      squares += value * value;
    }
    const moment = (frames * squares) / (total * total);
    means[bin] = (total / frames) * floor[bin];
    isNoise[bin] = moment > NOISE_MOMENT.least && moment < NOISE_MOMENT.most ? 1 : 0;
  }
  return { floor, means, isNoise };
}

interface Resting {
  /** Each bin's least mean, and the same with 0 in bins that are not mostly bare noise. */
  readonly least: Float32Array;
  readonly bare: Float32Array;
}

function findResting(cells: readonly Cell[], { least, bare }: Resting): void {
  least.fill(Infinity);
  bare.fill(0);
  for (const { means, isNoise } of cells)
    for (let bin = 0; bin < least.length; bin++) {
      if (means[bin] < least[bin]) least[bin] = means[bin];
      bare[bin] += isNoise[bin];
    }
  for (let bin = 0; bin < least.length; bin++)
    bare[bin] = bare[bin] >= BACKGROUND.share * cells.length ? least[bin] : 0;
}

/** A background fills most of the band, or rises from below it. A long trill does neither, however echo smears it. */
function overFloor({ least, bare }: Resting, floor: Float32Array): Float32Array | undefined {
  let above = 0;
  for (let bin = 0; bin < bare.length; bin++) if (bare[bin] > RAISED.level * floor[bin]) above++;
  const isRumble = Math.min(bare[0] / floor[0], bare[1] / floor[1]) > RAISED.level;
  if (2 * above < bare.length && !isRumble) return undefined;
  const usual = median(bare.map((value, bin) => value / floor[bin]));
  return least.map((value, bin) => BIAS * Math.min(value / floor[bin], bare[bin] ? Infinity : usual));
}

/** For each cell, the highest background that any stretch around it rests on: a morphological opening, bin by bin. */
function backgroundsOf(spectra: Spectra, { level, floorAt }: Whitening, size: number): Map<number, Float32Array> {
  const [count, span] = [Math.floor(level.length / size), Math.round(BACKGROUND.seconds / (size * spectra.hopSeconds))];
  const isRaised = Array.from(
    { length: count },
    (_, cell) => sum(level.subarray(cell * size, (cell + 1) * size)) > RAISED.level * size,
  );
  const [cells, backgrounds] = [new Array<Cell>(), new Map<number, Float32Array>()];
  const cellAt = (cell: number): Cell =>
    (cells[cell] ??= cellOf(spectra, cell * size, size, floorAt((cell + 0.5) * size)));
  const resting = { least: new Float32Array(spectra.bins), bare: new Float32Array(spectra.bins) };
  for (let last = 0, run = 0, lastRun = -Infinity; last < count; last++) {
    run = isRaised[last] ? run + 1 : 0;
    if (run >= RAISED.cells) lastRun = last;
    const first = last - span + 1;
    if (first < 0 || lastRun < first + RAISED.cells - 1) continue;
    findResting(
      Array.from({ length: span }, (_, i) => cellAt(first + i)),
      resting,
    );
    // A splice falls anywhere in a cell, so the cell on each side is taken too.
    for (let cell = Math.max(0, first - 1); cell <= last + 1; cell++) {
      const [own, known] = [overFloor(resting, cellAt(Math.min(cell, count - 1)).floor), backgrounds.get(cell)];
      if (own)
        backgrounds.set(
          cell,
          own.map((value, bin) => Math.max(value, known?.[bin] ?? 1)),
        );
    }
  }
  return backgrounds;
}

/** Divides whitened `spectra` by any such background, in place. */
export function followEdits(spectra: Spectra, whitening: Whitening): Whitening {
  const { level, floorAt } = whitening;
  const { power, frames, bins, hopSeconds } = spectra;
  const size = Math.max(CELL.fewestFrames, Math.round(CELL.seconds / hopSeconds));
  const backgrounds = backgroundsOf(spectra, whitening, size);
  for (const [cell, background] of backgrounds)
    for (let frame = cell * size; frame < Math.min(frames, (cell + 1) * size); frame++) {
      let total = 0;
      for (let bin = 0, at = frame * bins; bin < bins; bin++) total += power[at++] /= background[bin];
      level[frame] = total / bins;
    }
  const raisedAt = (frame: number): Float32Array => {
    const background = backgrounds.get(Math.floor(frame / size));
    return background ? floorAt(frame).map((value, bin) => value * background[bin]) : floorAt(frame);
  };
  return { level, floorAt: raisedAt };
}
