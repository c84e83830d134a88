// A harmonic too faint to make a peak in any one frame still shows along a whole line, and can settle its octave.
import type { Candidate } from './candidates.js';
import { smoothStretches, type Route } from './route.js';
import { noiseAt, powerAt, type View } from './view.js';

/** Where the first and third harmonics would lie if the line were the second, as multiples of it. */
const PARTIALS = [1 / 2, 3 / 2];
/** A partial needs these shares of the line's power and of the power at twice it, and to top both its flanks this often. */
const LEAST = { power: 0.002, ofDouble: 0.2, frames: 0.5 };
/** By chance it tops them in a third. This many standard errors above that are enough. */
const ERRORS = 2.5;
/** Two stretches whose ends are this near, in log frequency, are one line. */
const SAME_LINE = 0.04;
const DIP = { edgeFrames: 6, mostFrames: 30 };
/** Windows overlap, so this many frames make one independent look. */
const FRAMES_PER_LOOK = 3;

/** How many standard errors a partial stands above chance, or 0. */
function evidenceFor(points: readonly Candidate[], start: number, multiple: number, view: View): number {
  let [frames, wins, excess, line, double] = [0, 0, 0, 0, 0];
  const apart = 2 / view.windowSeconds;
  const whitened = (frame: number, hz: number): number => powerAt(view, frame, hz) / noiseAt(view, hz);
  points.forEach(({ hz, power }, i) => {
    const at = multiple * hz;
    if (hz < 3.5 * apart || at + apart >= (view.bins - 1) * view.binHz) return;
    const on = whitened(start + i, at);
    const flanks = Math.max(whitened(start + i, at - apart), whitened(start + i, at + apart), 1);
    frames++;
    wins += Number(on > flanks);
    excess += Math.max(0, on - flanks) * noiseAt(view, at);
    line += power;
    if (2 * hz < (view.bins - 1) * view.binHz)
      double += Math.max(0, powerAt(view, start + i, 2 * hz) - 2 * noiseAt(view, 2 * hz));
  });
  if (
    excess <= Math.max(LEAST.power * line, LEAST.ofDouble * double) ||
    wins < LEAST.frames * frames ||
    frames < points.length / 2
  )
    return 0;
  return (wins / frames - 1 / 3) / Math.sqrt((2 / 9) * (FRAMES_PER_LOOK / frames));
}

const times = (point: Candidate, factor: number): Candidate => ({
  ...point,
  hz: factor * point.hz,
  logHz: point.logHz + Math.log(factor),
});

/** An echo at one and a half times the pitch pulls the route down an octave, for as long as it lasts. */
function withoutDips(route: Route): Route {
  const mended = [...route];
  const isOctaveBelow = (frame: number, beside: Route): boolean =>
    beside.some(
      (point) => point && Math.abs(point.logHz - (route[frame] as Candidate).logHz - Math.LN2) < 3 * SAME_LINE,
    );
  for (const [start, end] of smoothStretches(route)) {
    const [before, after] = [
      route.slice(Math.max(0, start - DIP.edgeFrames), start),
      route.slice(end, end + DIP.edgeFrames),
    ];
    if (end - start > DIP.mostFrames || !isOctaveBelow(start, before) || !isOctaveBelow(end - 1, after)) continue;
    for (let frame = start; frame < end; frame++) mended[frame] = times(route[frame] as Candidate, 2);
  }
  return mended;
}

/** Lowers each stretch that proves to be a second harmonic, or carries on from one. */
export function settleOctaves(chosen: Route, views: readonly View[]): Route {
  const route = withoutDips(chosen);
  const stretches = smoothStretches(route).map(([start, end]) => {
    const points = route.slice(start, end) as Candidate[];
    // Where another harmonic is the loudest, the route has weighed them already.
    const isOpen = points.filter(({ hz, loudestHz }) => loudestHz < 1.5 * hz).length >= 0.8 * points.length;
    const isSecond =
      isOpen &&
      views.some(
        (view) => Math.hypot(...PARTIALS.map((multiple) => evidenceFor(points, start, multiple, view))) > ERRORS,
      );
    return { start, points, isOpen, isSecond };
  });
  const joins = stretches.slice(1).map((later, index) => [stretches[index], later]);
  for (const [earlier, later] of [...joins, ...joins.toReversed()]) {
    const step = later.points[0].logHz - earlier.points[earlier.points.length - 1].logHz;
    if (earlier.isOpen && later.isOpen && Math.abs(step) < SAME_LINE)
      earlier.isSecond = later.isSecond = earlier.isSecond || later.isSecond;
  }
  const settled = [...route];
  for (const { start, points, isSecond } of stretches)
    if (isSecond) points.forEach((point, i) => (settled[start + i] = times(point, 1 / 2)));
  return settled;
}
