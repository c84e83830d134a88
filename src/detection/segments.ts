// From a curve of loudness to the spans of calls.
import { shadow, smooth, toDecibels } from './curves.js';
import type { Run } from './levels.js';
import { joinAcrossGaps, loudestAround } from './runs.js';
import type { DetectionSettings } from './types.js';

export interface Segment extends Run {
  readonly peakDb: number;
}

/** A call ends where it has fallen `edgeDb` below its peak. That peak is forgotten at `edgeDbPerSecond`. */
const SHAPES = {
  note: { smoothingFrames: 0, edgeDb: 32, edgeDbPerSecond: 200 },
  whole: { smoothingFrames: 3, edgeDb: 20, edgeDbPerSecond: 6 },
};
/** A call that has reached the threshold is followed down to this share of it, in decibels. */
const RELEASE = 0.6;
/** Only a sound that clears its edge level by this much can extend a call across a gap. */
const JOINING_DB = 2;
const SPLITTING_STEP_DB = 2;

function runsAbove(decibels: Float32Array, edges: Float32Array, lift: number, from: number, to: number): Segment[] {
  const runs: Segment[] = [];
  for (let start = from; start < to; start++) {
    let [end, peakDb, clearance] = [start, -Infinity, 0];
    for (; end < to && decibels[end] > edges[end] + lift; end++) {
      peakDb = Math.max(peakDb, decibels[end]);
      clearance = Math.max(clearance, decibels[end] - edges[end] - lift);
    }
    if (clearance > JOINING_DB) runs.push({ start, end, peakDb });
    start = end;
  }
  return runs;
}

/** Each takes the highest peak of its parts. */
function joinSegments(parts: readonly Segment[], gapFrames: number): Segment[] {
  let next = 0;
  return joinAcrossGaps(parts, gapFrames).map(({ start, end }) => {
    let peakDb = -Infinity;
    for (; parts[next]?.end <= end; next++) peakDb = Math.max(peakDb, parts[next].peakDb);
    return { start, end, peakDb };
  });
}

/** `level` is a multiple of the noise floor. */
export function findSegments(level: Float32Array, hopSeconds: number, settings: DetectionSettings): Segment[] {
  const { smoothingFrames, edgeDb, edgeDbPerSecond } = SHAPES[settings.unit === 'note' ? 'note' : 'whole'];
  const decibels = toDecibels(smooth(level, smoothingFrames));
  const edges = shadow(decibels, edgeDbPerSecond * hopSeconds).map((peak) =>
    Math.max(peak - Math.max(edgeDb, settings.rangeDb), RELEASE * settings.thresholdDb),
  );
  const [gap, shortest, longest] = [settings.gapSeconds, settings.shortestSeconds, settings.longestSeconds].map(
    (seconds) => seconds / hopSeconds,
  );

  // The stub of a neighbour, cut by the end of a clip, must not be joined to the call.
  const isStub = ({ start, end }: Segment): boolean => (start === 0 || end === level.length) && end - start < gap / 2;
  const split = (from: number, to: number, lift: number): Segment[] =>
    joinSegments(
      runsAbove(decibels, edges, lift, from, to).filter((run) => !isStub(run)),
      gap,
    ).flatMap((segment) =>
      segment.end - segment.start > longest ? split(segment.start, segment.end, lift + SPLITTING_STEP_DB) : segment,
    );
  const segments = split(0, level.length, 0).filter(
    ({ start, end, peakDb }) => end - start >= shortest && peakDb >= settings.thresholdDb,
  );

  const peaks = new Float32Array(level.length);
  for (const { start, end, peakDb } of segments) peaks.fill(peakDb, start, end);
  const loudestNearby = loudestAround(peaks, hopSeconds);
  return segments.filter(({ start, end, peakDb }) => peakDb >= loudestNearby[(start + end) >> 1] - settings.rangeDb);
}
