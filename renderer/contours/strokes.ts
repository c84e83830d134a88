// What a drag does to a contour's frequencies, where 0 is none.

/** A place on the picture: a point of the contour, which may lie past either end, and a frequency. */
export interface Place {
  readonly point: number;
  readonly hz: number;
}

/** With a straight line from one place to the other. */
export function withStroke(hz: readonly number[], from: Place, to: Place): number[] {
  const [first, last] = from.point <= to.point ? [from, to] : [to, from];
  return hz.map((own, point) => {
    if (point < first.point || point > last.point) return own;
    const along = last.point > first.point ? (point - first.point) / (last.point - first.point) : 1;
    return Math.round(10 * (first.hz + along * (last.hz - first.hz))) / 10;
  });
}

/** Multiplied between two points, or throughout. */
export function scaled(hz: readonly number[], factor: number, [a, b]: readonly number[] = [0, hz.length]): number[] {
  return hz.map((own, point) => (point >= Math.min(a, b) && point <= Math.max(a, b) ? factor * own : own));
}
