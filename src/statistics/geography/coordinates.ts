// Where each call was made, and how far apart two places are.
import { wordsOf } from '../../annotations/values/names.js';
import type { Call } from '../../collection/collection.js';
import { InputError } from '../../core/errors.js';
import { distance } from '../../numerics/floats.js';
import { columnsOf, namesLatitude, namesLongitude } from '../columns.js';
import { readVariables, type Variable } from '../variables.js';

export interface Coordinates {
  /** NaN where a call has none. */
  readonly east: Variable;
  readonly north: Variable;
  readonly degrees: boolean;
}

/** A point in space: in km from the middle of the Earth, or in the table's plane. */
export type Position = ArrayLike<number>;

const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

const hasWord = (word: string) => (column: string) => wordsOf(column).includes(word);

/** East and then north. Columns such as x and y are not guessed, since they are often counted afresh at each site. */
export function guessCoordinates(calls: readonly Call[]): string[] | undefined {
  const columns = columnsOf(calls);
  return [
    [namesLongitude, namesLatitude],
    [hasWord('easting'), hasWord('northing')],
  ]
    .map((tests) => tests.flatMap((test) => columns.find(test) ?? []))
    .find((found) => new Set(found).size === 2);
}

function read(calls: readonly Call[], columns: readonly string[], indices?: readonly number[]): Coordinates {
  const isNorth = (column: string): boolean => namesLatitude(column) || hasWord('northing')(column);
  const [east, north] = (isNorth(columns[0]) ? columns.toReversed() : columns).map(
    (column) => readVariables(calls, [`${column}:continuous`], indices)[0],
  );
  const degrees = namesLongitude(east.column) && namesLatitude(north.column);
  if (!degrees) return { east, north, degrees };
  for (const [{ column, values }, most] of [
    [east, 360],
    [north, 90],
  ] as const) {
    const stray = values.find((value) => Math.abs(value) > most);
    if (stray !== undefined)
      throw new InputError(
        `The column "${column}" holds ${stray}, which is not in decimal degrees from −${most} to ${most}.`,
      );
  }
  // A recorder with no fix writes zeros.
  const fixed = east.values.map((value, call) => (value === 0 && north.values[call] === 0 ? NaN : value));
  return { east: { ...east, values: fixed }, north, degrees };
}

/** Columns that the user named must be readable. For those that were guessed, the trouble is given back in words. */
export function readCoordinates(
  calls: readonly Call[],
  named: readonly string[] | undefined,
  indices?: readonly number[],
): Coordinates | string | undefined {
  const columns = named ?? guessCoordinates(calls);
  try {
    return columns && read(calls, columns, indices);
  } catch (error) {
    if (named || !(error instanceof InputError)) throw error;
    return `The coordinates could not be read, so nothing is said of geography. ${error.message}`;
  }
}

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
