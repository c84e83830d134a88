// Reads two columns as degrees or as a grid, with the columns that go with them: hemispheres, minutes and zones.
import { marksMissing, readColumn } from '../../annotations/values/column.js';
import {
  axisNamed,
  hemisphereColumn,
  inHemisphere,
  MOST_DEGREES,
  namesPartOfDegree,
  parseAngle,
  parsePosition,
  type Axis,
} from '../../annotations/values/degrees.js';
import { wordsOf } from '../../annotations/values/names.js';
import { someQuoted } from '../../annotations/values/remark.js';
import type { Call } from '../../collection/collection.js';
import { InputError } from '../../core/errors.js';
import { cellsOf, columnsOf } from '../design/columns.js';
import { distanceApart, positionOf } from './positions.js';
import { degreesOfUtm, parseZone, type Zone } from './utm.js';

/** For every call, with NaN where it has none. */
export interface Located {
  readonly east: readonly number[];
  readonly north: readonly number[];
  readonly degrees: boolean;
  readonly doubts: readonly string[];
}

const AXES = ['east', 'north'] as const;
const isGiven = (cell: string): boolean => cell !== '' && !marksMissing(cell);
const distinctIn = (calls: readonly Call[], column: string): string[] =>
  [...new Set(cellsOf(calls, column))].filter(isGiven);
const mostly = (cells: readonly string[], test: (cell: string) => unknown): boolean =>
  2 * cells.filter(test).length > cells.length;

/** Whether a column such as `gps` or `lat_lon` holds both coordinates. */
export function holdsPositions(calls: readonly Call[], column: string): boolean {
  const isNamed = /^(gps|coord|position|location|geometry|lat\w*lo?ng?|lo?ng?\w*lat)/.test(wordsOf(column).join(''));
  return isNamed && mostly(distinctIn(calls, column), (cell) => /\.\d|°/.test(cell) && parsePosition(cell));
}

/** By their names, or by the signs that they are written with. */
export const areDegrees = (calls: readonly Call[], [east, north]: readonly string[]): boolean =>
  east === north ||
  [east, north].every(
    (column) =>
      axisNamed(column) ?? mostly(distinctIn(calls, column), (cell) => /°/.test(cell) || parseAngle(cell)?.axis),
  );

/** A few cells that cannot be read are left out and named. Where none can, nothing is known. */
function readCells(
  column: string,
  cells: readonly string[],
  parse: (cell: string) => number | undefined,
  wanted: string,
  doubts: string[],
): number[] {
  const read = new Map([...new Set(cells)].filter(isGiven).map((cell) => [cell, parse(cell) ?? NaN]));
  const strays = [...read].flatMap(([cell, value]) => (Number.isNaN(value) ? cell : []));
  const fault = `In the column “${column}”, ${someQuoted(strays)} could not be read as ${wanted}`;
  if (read.size === 0) throw new InputError(`The column “${column}” is empty.`);
  if (strays.length === read.size) throw new InputError(`${fault}.`);
  if (strays.length > 0) doubts.push(`${fault}, and those calls were left out.`);
  return cells.map((cell) => read.get(cell) ?? NaN);
}

/** Degrees, minutes and seconds may each have a column. */
function withParts(calls: readonly Call[], column: string, axis: Axis): string[] {
  const parts = [1, 2].flatMap((part) => {
    const name = columnsOf(calls).find(
      (other) => namesPartOfDegree(other) === part && wordsOf(other)[0] === wordsOf(column)[0],
    );
    return name && axisNamed(column) === axis ? [cellsOf(calls, name)] : [];
  });
  return cellsOf(calls, column).map((cell, call) =>
    /^[+-]?\d+$/.test(cell) ? [cell, ...parts.map((cells) => cells[call] || '0')].join(' ') : cell,
  );
}

function readAxis(calls: readonly Call[], column: string, axis: Axis, isShared: boolean, doubts: string[]): number[] {
  const first = /^lo?ng?/.test(wordsOf(column).join('')) ? 'east' : 'north';
  const parse = (cell: string): number | undefined => {
    if (isShared) return parsePosition(cell, first)?.[axis];
    const angle = parseAngle(cell);
    return (angle?.axis ?? axis) === axis ? angle?.degrees : undefined;
  };
  const example =
    axis === 'north' ? `a latitude, such as 45.1 or 45°06'00"N` : `a longitude, such as -73.5 or 73°30'00"W`;
  const values = readCells(column, withParts(calls, column, axis), parse, example, doubts);
  const [most, stray] = [MOST_DEGREES[axis], values.findIndex((value) => Math.abs(value) > MOST_DEGREES[axis])];
  if (stray >= 0)
    throw new InputError(
      `The column "${column}" holds ${values[stray]} for ${calls[stray].recording}, which is not in decimal degrees from −${most} to ${most}.`,
    );
  const beside = hemisphereColumn(column, axis, columnsOf(calls), (name) => cellsOf(calls, name));
  const hemispheres = beside === undefined ? [] : cellsOf(calls, beside);
  // `Longitude (W)` says it once for all.
  const stated = wordsOf(column).find((word) => (axis === 'north' ? /^(s|south)$/ : /^(w|west)$/).test(word));
  return values.map((value, call) => inHemisphere(value, hemispheres[call] ?? stated));
}

export function readDegrees(calls: readonly Call[], columns: readonly string[]): Located {
  const doubts: string[] = [];
  const [east, north] = AXES.map((axis, at) => readAxis(calls, columns[at], axis, columns[0] === columns[1], doubts));
  // A recorder with no fix writes zeros.
  const fixed = east.map((value, call) => (value === 0 && north[call] === 0 ? NaN : value));
  return { east: fixed, north, degrees: true, doubts };
}

/** A handheld GPS writes the zone before the easting. */
const ZONE_IN_FRONT = /^(\d\d? ?[c-x]) (?=\d)/i;

function zonesOf(calls: readonly Call[], column: string, north: readonly number[]): (Zone | undefined)[] {
  const columns = columnsOf(calls);
  const named = columns
    .filter((name) => /zon[ea]|^(utm|epsg|crs|huso|fus[eo])/.test(wordsOf(name).join('')))
    .filter((name) => mostly(distinctIn(calls, name), (cell) => parseZone(cell, NaN)))
    .sort((a, b) => Number(/utm|epsg/i.test(b)) - Number(/utm|epsg/i.test(a)))
    .at(0);
  const cells = named
    ? cellsOf(calls, named)
    : cellsOf(calls, column).map((cell) => ZONE_IN_FRONT.exec(cell)?.[1] ?? '');
  const [band, hemisphere] = [
    columns.find((name) => /^(utm|lat|latitude|zone)(band|letter)$/.test(wordsOf(name).join(''))),
    hemisphereColumn(column, 'north', columns, (name) => cellsOf(calls, name)),
  ].map((name) => (name === undefined ? [] : cellsOf(calls, name)));
  return cells.map((cell, call) => {
    const letters = band[call] || (hemisphere[call] ? (/^s/i.test(hemisphere[call]) ? 'south' : 'north') : '');
    return parseZone(/^\d\d?$/.test(cell) ? cell + letters : cell, north[call]);
  });
}

/** How far the places lie from the first, at most. */
function reachOf({ east, north, degrees }: Located): number {
  const positions = east.flatMap((x, call) =>
    Number.isNaN(x + north[call]) ? [] : [positionOf(x, north[call], degrees)],
  );
  return positions.reduce((most, position) => Math.max(most, distanceApart(position, positions[0])), 0);
}

/** Zones meet at eastings of about 170 to 350 km and 650 to 830 km, by the latitude. */
function mayCrossZones(east: readonly number[]): boolean {
  const known = east.filter(Number.isFinite);
  const [atWest, atEast] = [160_000, 650_000].map((from) => known.filter((x) => x > from && x < from + 190_000).length);
  return atWest > 0 && atEast > 0 && atWest + atEast === known.length;
}

/** Places in one plane stay in it. Those in several UTM zones become degrees. */
export function readGrid(calls: readonly Call[], columns: readonly string[]): Located {
  const doubts: string[] = [];
  const [east, north] = columns.map((column) => {
    const cells = cellsOf(calls, column).map((cell) =>
      cell.replace(ZONE_IN_FRONT, '').replace(/(?<=\d) ?m? ?[EN]$/, ''),
    );
    return readCells(column, readColumn(column, cells).values, Number, 'a number', doubts);
  });
  const plane = { east, north, degrees: false, doubts };
  const isUtm = east.every((x) => !(x < 100_000 || x > 900_000));
  const zones = isUtm ? zonesOf(calls, columns[0], north) : [];
  const known = zones.filter((zone) => zone !== undefined);
  if (known.length === 0 && isUtm && mayCrossZones(east))
    doubts.push(
      `If “${columns[0]}” is in UTM, the places may lie in two zones, and their distances are then wrong. Add a column utm_zone, with values such as 17T.`,
    );
  if (new Set(known.map(({ number, isSouth = false }) => `${number} ${isSouth}`)).size < 2) return plane;
  const read = zones.map((zone, call) => (zone ? degreesOfUtm(east[call], north[call], zone) : [NaN, NaN]));
  const isAssumed = known.some(({ isSouth, isDoubtful }) => isSouth === undefined || isDoubtful);
  const assumed =
    'The UTM zones were taken to be north of the equator. If they are south of it, write them as “19 south”.';
  const globe = {
    east: read.map(([longitude]) => longitude),
    north: read.map(([, latitude]) => latitude),
    degrees: true,
    doubts: isAssumed ? [...doubts, assumed] : doubts,
  };
  // Bare numbers in a column `zone` may be those of a study's own zones, which would fling the places apart.
  const isSure =
    known.some(({ isSouth }) => isSouth !== undefined) ||
    columnsOf(calls).some((name) => /utm.?zon|zon.*utm/i.test(name));
  return isSure || 1000 * reachOf(globe) < 2 * reachOf(plane) ? globe : plane;
}
