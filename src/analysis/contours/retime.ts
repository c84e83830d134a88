// Where a call swells or fades, a window reports the pitch of its louder side. This gives each pitch its true moment,
// by the slope of the log power in time (time reassignment), and reads the line off again.
import { clamp } from '../../numerics/summary.js';
import type { Candidate } from './candidates.js';
import { powerAt } from './view.js';
import { smoothStretches, type Route } from './route.js';

/** The variance of a squared Hann window, in squared window lengths. */
const WINDOW_VARIANCE = 0.02;
/** No pitch moves by more than this share of its window. */
const FURTHEST = 0.3;

function momentOf({ loudestHz, view }: Candidate, frame: number, frames: number, stepSeconds: number): number {
  const [before, after] = [Math.max(frame - 1, 0), Math.min(frame + 1, frames - 1)];
  const slope = Math.log(powerAt(view, after, loudestHz) / powerAt(view, before, loudestHz)) / (after - before);
  const window = view.windowSeconds / stepSeconds;
  return frame + window * clamp(WINDOW_VARIANCE * window * (slope || 0), -FURTHEST, FURTHEST);
}

/** The pitch in each frame, or NaN. */
export function retimed(route: Route, stepSeconds: number): Float32Array {
  const hz = new Float32Array(route.length).fill(NaN);
  for (const [start, end] of smoothStretches(route)) {
    const points = (route.slice(start, end) as Candidate[])
      .map((point, i) => ({ hz: point.hz, at: momentOf(point, start + i, route.length, stepSeconds) }))
      .sort((a, b) => a.at - b.at);
    for (let frame = start, next = 0; frame < end; frame++) {
      while (next < points.length && points[next].at < frame) next++;
      const [from, to] = [points[Math.max(next - 1, 0)], points[Math.min(next, points.length - 1)]];
      if (from !== to) hz[frame] = from.hz + ((to.hz - from.hz) * (frame - from.at)) / (to.at - from.at);
      else if (Math.abs(from.at - frame) <= 0.5) hz[frame] = from.hz;
    }
  }
  return hz;
}
