// What a contour is, and how the user's corrections lie over it. It needs neither Node nor a DOM.
import type { DrawnContour } from '../../collection/collection.js';

/** A call's fundamental, at evenly spaced moments. */
export interface Contour {
  /** The time of the first point, counted in the recording. */
  readonly startSeconds: number;
  readonly stepSeconds: number;
  /** NaN where there is no pitch, or none that can be trusted. */
  readonly hz: Float32Array;
  /** How much of the call's sound the tracker's line explains, and how surely, from 0 to 1. */
  readonly confidence: number;
  /** For distances alone, which need all of every call: the line, and the loudest frequency where much of it is missing. */
  readonly filledHz: Float32Array;
  readonly corrected?: boolean;
}

export const timeOf = (
  { startSeconds, stepSeconds }: Pick<Contour, 'startSeconds' | 'stepSeconds'>,
  point: number,
): number => startSeconds + point * stepSeconds;

export const hasLine = ({ hz }: Pick<Contour, 'hz'>): boolean => hz.some((value) => value > 0);

/** The unbroken stretches of a line: the first point of each, and one past its last. */
export function stretchesOf(hz: ArrayLike<number>): [start: number, end: number][] {
  const stretches: [number, number][] = [];
  for (let point = 0; point < hz.length; point++) {
    if (!(hz[point] > 0)) continue;
    if (hz[point - 1] > 0) stretches[stretches.length - 1][1]++;
    else stretches.push([point, point + 1]);
  }
  return stretches;
}

/** What the user drew counts for the time that it spans, even if the marks or the window have changed since. */
export function withCorrection(traced: Contour, drawn: DrawnContour | undefined): Contour {
  if (!drawn) return traced;
  let corrected = false;
  const hz = traced.hz.map((own, point) => {
    const place = (timeOf(traced, point) - drawn.startSeconds) / drawn.stepSeconds;
    const nearest = Math.round(place);
    if (nearest < 0 || nearest >= drawn.hz.length) return own;
    corrected = true;
    const [near, other] = [drawn.hz[nearest], drawn.hz[place < nearest ? nearest - 1 : nearest + 1]];
    return near > 0 ? near + Math.abs(place - nearest) * ((other || near) - near) : NaN;
  });
  return corrected ? { ...traced, hz, corrected, filledHz: hasLine({ hz }) ? hz : traced.filledHz } : traced;
}
