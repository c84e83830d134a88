// How far apart two places are.
import { distance } from '../../numerics/floats.js';

/** A point in space: in km from the middle of the Earth, or in the table's plane. */
export type Position = ArrayLike<number>;

const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

export function positionOf(east: number, north: number, degrees: boolean): Position {
  if (!degrees) return [east, north];
  const across = EARTH_RADIUS_KM * Math.cos(north * RADIANS);
  return [
    across * Math.cos(east * RADIANS),
    across * Math.sin(east * RADIANS),
    EARTH_RADIUS_KM * Math.sin(north * RADIANS),
  ];
}

/** The east and north of a position, which may be a mean and so lie under the ground. */
export function coordinatesAt(position: Position): [east: number, north: number] {
  const [x, y, z] = Array.from(position);
  return position.length === 2 ? [x, y] : [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.hypot(x, y)) / RADIANS];
}

/** Along a great circle, or in a straight line on a plane. */
export function distanceApart(a: Position, b: Position): number {
  const straight = distance(a, b);
  return a.length === 2 ? straight : 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, straight / (2 * EARTH_RADIUS_KM)));
}
