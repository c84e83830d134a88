// Dynamic time warping of pitch contours (Sakoe and Chiba, 1978).
import { valueAt } from '../../audio/cells.js';
import { defineTask, type Range } from '../../core/tasks.js';
import { addressOf, scratchFloats, spareFloats } from '../../numerics/floats.js';
import type { Matrix } from '../../numerics/matrix.js';
import { kernels, withScratch } from '../../numerics/workspace.js';
import type { Contour } from '../contours/contour.js';

/** Every contour is stretched to this many points, and no point is matched with one further away than `REACH`. */
export const POINTS = 100;
export const REACH = 10;
/** The kernel takes this many contours at once. */
const GROUP = 8;

/**
 * A contour from its first point to its last, in semitones above 1 kHz, with straight lines across its gaps. Each value
 * is the mean over its share of the time. `usualHz` serves for a call in which nothing at all stands out.
 */
export function semitonesOf(contour: Contour, usualHz: number): Float32Array {
  const line: number[] = [];
  let last = -1;
  contour.filledHz.forEach((hz, point) => {
    if (!(hz > 0)) return;
    const [from, to] = [line[line.length - 1], 12 * Math.log2(hz / 1000)];
    for (let gap = 1; last >= 0 && gap < point - last; gap++) line.push(from + ((to - from) * gap) / (point - last));
    line.push(to);
    last = point;
  });
  if (line.length === 0) line.push(12 * Math.log2(usualHz / 1000));
  const parts = Math.ceil(line.length / POINTS);
  return new Float32Array(POINTS).map((_, point) => {
    let total = 0;
    for (let part = 0; part < parts; part++)
      total += valueAt(line, ((point + (part + 0.5) / parts) * (line.length - 1)) / POINTS);
    return total / parts;
  });
}

/** `lines` holds `POINTS` values for each call. Fills some rows of `into` up to the diagonal, in semitones. */
export const warpTask = defineTask(
  'analysis/warp-contours',
  ({ lines, rows, into }: { lines: Float32Array; rows: Range; into: Matrix }): void =>
    withScratch(() => {
      const groups = Math.ceil(rows.end / GROUP);
      const grouped = scratchFloats(groups * GROUP * POINTS);
      for (let call = 0; call < rows.end; call++) {
        const first = (call - (call % GROUP)) * POINTS + (call % GROUP);
        for (let point = 0; point < POINTS; point++) grouped[first + point * GROUP] = lines[call * POINTS + point];
      }
      const [costs, results] = [spareFloats((POINTS + 1) * GROUP), spareFloats(groups * GROUP)];
      for (let call = rows.start; call < rows.end; call++) {
        const arrays = [lines.subarray(call * POINTS, (call + 1) * POINTS), grouped, costs, results].map(addressOf);
        kernels.warpContours(POINTS, REACH, Math.ceil(call / GROUP), ...arrays);
        for (let other = 0; other < call; other++)
          into.data[call * into.columns + other] = results[other] / (2 * POINTS);
      }
    }),
);
