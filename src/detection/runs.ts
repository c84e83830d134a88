// Runs of frames.
import { shadow } from './curves.js';
import type { Run } from './levels.js';

/** A loud sound is forgotten at this rate, as the measure for those around it. */
const RANGE_DB_PER_SECOND = 1;

/** For each frame, the level that the range is counted down from. */
export const loudestAround = (decibels: Float32Array, hopSeconds: number): Float32Array =>
  shadow(decibels, RANGE_DB_PER_SECOND * hopSeconds);

export function joinAcrossGaps(runs: readonly Run[], gapFrames: number): Run[] {
  const joined: Run[] = [];
  for (const run of runs) {
    const last = joined.at(-1);
    if (last && run.start - last.end < gapFrames) joined[joined.length - 1] = { start: last.start, end: run.end };
    else joined.push(run);
  }
  return joined;
}
