// Latitudes and longitudes, as people and recorders write them.
import { quoted } from '../problems.js';
import { isAmbiguous, isPlainNumber } from '../sheet/numbers.js';
import { wordsOf } from './names.js';
import { aboutStrays, type Judgement } from './remark.js';

export type Axis = 'north' | 'east';

export interface Angle {
  /** Negative to the south and the west. */
  readonly degrees: number;
  /** Where a hemisphere was written. */
  readonly axis?: Axis;
}

export const MOST_DEGREES: Readonly<Record<Axis, number>> = { north: 90, east: 360 };

export const namesLatitude = (column: string): boolean =>
  wordsOf(column).some((word) => /^(lat|(gps)?latitude|latitud|latitudine|breitengrad)$/.test(word));

export const namesLongitude = (column: string): boolean =>
  wordsOf(column).some((word) => /^(lon|lng|(gps)?longitude|longitudine|längengrad)$/.test(word)) ||
  /^((gps|site|dec(imal)?)[ _.]?)?long(itud)?([ _.]?\(?(dd|dms|deg(rees)?|wgs84|[ew°])\)?)?$/i.test(column);

/** Undefined too for a column that names both. */
export function axisNamed(column: string): Axis | undefined {
  const [north, east] = [namesLatitude(column), namesLongitude(column)];
  return north === east ? undefined : north ? 'north' : 'east';
}

/** 1 for a name such as `lat_min`, 2 for one such as `lat_sec`, and otherwise 0. */
export const namesPartOfDegree = (column: string): number =>
  1 + [/^(mins?|minutes?)$/, /^(secs?|seconds?)$/].findIndex((part) => part.test(wordsOf(column).at(-1) ?? ''));

/** `O` is left out, since it is west in Spanish and east in German. */
const HEMISPHERE = '(north|south|east|west|[nsew])';
const NUMBER = String.raw`(\d+(?:[.,]\d*)?|[.,]\d+)`;
const ANGLE = new RegExp(
  String.raw`^(?:${HEMISPHERE} ?)?([+-])? ?${NUMBER}` +
    String.raw`(?:(?: ?(?:°|deg(?:rees?)?|[do*:_-]) ?| )${NUMBER}(?:(?: ?(?:'|min|[m:_-]) ?| )${NUMBER})?)?` +
    String.raw` ?(?:°|deg(?:rees?)?|'|"|min|sec|[dm])?(?:,? ?${HEMISPHERE})?$`,
  'i',
);

const axisOf = (hemisphere: string): Axis => (/^[ns]/i.test(hemisphere) ? 'north' : 'east');
const isNegative = (hemisphere: string = ''): boolean => /^[sw]/i.test(hemisphere);

/** Word processors and keyboards have many signs for degrees, minutes and seconds. */
function withPlainSigns(cell: string): string {
  return cell
    .trim()
    .replace(/[º˚]/g, '°')
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .replace(/[−–]/g, '-')
    .replace(/\s+/g, ' ')
    .replace(/(?<=\dm ?[\d.,]+)s/, '"');
}

/** Reads `-73.5`, `73.50 W`, `W 73° 30.0'`, `73°30'00"W`, `73 30 00 W` and a GPS's `07330.000 W`. */
export function parseAngle(cell: string): Angle | undefined {
  const [whole, before, sign, ...rest] = ANGLE.exec(withPlainSigns(cell)) ?? [];
  if (!whole || (before && rest[3])) return undefined;
  const hemisphere = before ?? rest[3];
  const packed = hemisphere && !rest[1] && /^(\d{2,3})([0-5]\d[.,]\d+)$/.exec(rest[0]);
  const parts = (packed ? packed.slice(1) : rest.slice(0, 3))
    .filter(Boolean)
    .map((part) => Number(part.replace(',', '.')));
  const isSound = parts.every((part, i) => (i === 0 || part <= 60) && (i === parts.length - 1 || part % 1 === 0));
  if (!isSound) return undefined;
  const size = parts.reduce((total, part, i) => total + part / 60 ** i, 0);
  return {
    degrees: sign === '-' || isNegative(hemisphere) ? -size : size,
    axis: hemisphere ? axisOf(hemisphere) : undefined,
  };
}

/** A latitude and a longitude in one cell. Unless hemispheres say otherwise, `first` is the axis that comes first. */
export function parsePosition(cell: string, first: Axis = 'north'): Record<Axis, number> | undefined {
  const text = cell.replace(/^\s*(point\s*)?\(|\)\s*$/gi, '');
  const order = /^\s*point/i.test(cell) ? 'east' : first;
  for (const between of [/\s*[;/|]\s*/, /,\s+/, /(?<=[ns])\s*,?\s*(?=\d)/i, /[\s,]+(?=[ew] ?\d)/i, /\s+/, /,/]) {
    const [a, b, more] = text.split(between).map(parseAngle);
    if (!a || !b || more || (a.axis && a.axis === b.axis)) continue;
    const isNorthFirst = (a.axis ?? (b.axis ? (b.axis === 'east' ? 'north' : 'east') : order)) === 'north';
    return isNorthFirst ? { north: a.degrees, east: b.degrees } : { north: b.degrees, east: a.degrees };
  }
  return undefined;
}

/** The seventh decimal is a centimetre. */
const spell = (degrees: number): string => String(Number(degrees.toFixed(7)));

/** `cells` are distinct. Undefined for a column of something else, or one that needs no more than reading as numbers. */
export function judgeDegrees(name: string, cells: readonly string[]): Judgement | undefined {
  const axis = axisNamed(name);
  // `lat` is short for latency too.
  const areSeconds = wordsOf(name).includes('lat') && cells.every((cell) => /^[\d.,]+ ?(m?s)?$/.test(cell));
  const isOdd = (cell: string): boolean => isAmbiguous(cell) || (!isPlainNumber(cell) && !areSeconds);
  if (!axis || !cells.some(isOdd)) return undefined;
  const spellings = new Map(
    cells.flatMap((cell): [string, string][] => {
      if (isPlainNumber(cell)) return [[cell, cell.replace(',', '.')]];
      const angle = parseAngle(cell);
      return angle && (angle.axis ?? axis) === axis ? [[cell, spell(angle.degrees)]] : [];
    }),
  );
  const strays = cells.filter((cell) => !spellings.has(cell));
  if (strays.length > spellings.size) return { kind: 'text', spellings: new Map(), remarks: [] };
  const cell = [...spellings.keys()].find((each) => !isPlainNumber(each));
  return {
    kind: 'number',
    spellings,
    remarks: [
      ...aboutStrays(strays, axis === 'north' ? 'latitude' : 'longitude', 'it in decimal degrees'),
      ...(cell === undefined
        ? []
        : [{ cell, severity: 'note', cause: `${quoted(cell)} was read as ${spellings.get(cell)} degrees.` } as const]),
    ],
  };
}

type Cells = (column: string) => readonly string[];

const holdsHemispheres = (cells: readonly string[], axis: Axis): boolean =>
  cells.some(Boolean) &&
  cells.every((cell) => !cell || (new RegExp(`^${HEMISPHERE}$`, 'i').test(cell) && axisOf(cell) === axis));

/**
 * The column of N and S, or of E and W, that goes with a column of degrees. A Song Meter's summary leaves it unnamed.
 * One such as `aspect` or `site` may hold the same letters, and does not count.
 */
export function hemisphereColumn(of: string, axis: Axis, columns: readonly string[], cells: Cells): string | undefined {
  const isNamed = (column: string): boolean =>
    /^(gps)?(ns|sn|ew|we|northsouth|eastwest|hem(i|is|isphere)?\d*|(lat|lon)\w*)$/.test(wordsOf(column).join('')) ||
    wordsOf(column).some((word) => /^(ns|ew|hemisphere)$/.test(word)) ||
    (columns[columns.indexOf(of) + 1] === column &&
      /^(column_\d+|(X|\.\.\.)\.?\d*|Unnamed: \d+|dir\w*)$/i.test(column));
  return columns.find((column) => column !== of && isNamed(column) && holdsHemispheres(cells(column), axis));
}

/** A value that is negative already stays so. */
export const inHemisphere = (degrees: number, hemisphere: string | undefined): number =>
  isNegative(hemisphere) ? -Math.abs(degrees) : degrees;
