// Turns a column's values into numbers: as they are, as hours of the day, or as days.
import { parseMoment } from '../../annotations/values/moments.js';
import { InputError } from '../../core/errors.js';
import type { Scale } from '../types.js';

/** A few stray words, such as `lost`, leave a column continuous. */
export const LEAST_SHARE_READ = 0.8;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function hoursIn(time: string): number {
  const [hours, minutes, seconds = 0] = time.split(':').map(Number);
  return hours + minutes / 60 + seconds / 3600;
}

function hoursAtHome(cell: string): number {
  const clock = parseMoment(cell)?.clock;
  return clock ? hoursIn(clock.time) : NaN;
}

function hoursInUtc(cell: string): number {
  const clock = parseMoment(cell)?.clock;
  if (!clock) return NaN;
  if (!/^(Z|[+-].+)$/.test(clock.zone))
    throw new InputError(
      `“${cell}” cannot be put in UTC, since it does not give its zone as an offset such as +02:00.`,
    );
  const offset = clock.zone === 'Z' ? 0 : (clock.zone[0] === '-' ? -1 : 1) * hoursIn(clock.zone.slice(1));
  return (hoursIn(clock.time) - offset + 24) % 24;
}

/** A date that is not in ISO 8601 by now is one whose order is in doubt. */
function daysIn(cell: string): number {
  const date = parseMoment(cell)?.dates?.ymd;
  return date && cell.startsWith(date) ? Date.parse(`${date}T00:00Z`) / 86_400_000 : NaN;
}

const PARSERS = {
  number: (cell: string): number => (NUMBER.test(cell) && Number.isFinite(Number(cell)) ? Number(cell) : NaN),
  time: hoursAtHome,
  utc: hoursInUtc,
  date: daysIn,
};

export type Parser = keyof typeof PARSERS;

/** Starts the day after its longest silence, so that a night's calls run from 22 to 26 and do not split at midnight. */
function unwrapped(hours: readonly number[]): number[] {
  const sorted = Float64Array.from(hours.filter(Number.isFinite)).sort();
  const gaps = sorted.map((hour, i) => hour - (i > 0 ? sorted[i - 1] : sorted[sorted.length - 1] - 24));
  const first = sorted[gaps.reduce((widest, gap, i) => (gap > gaps[widest] ? i : widest), 0)];
  return hours.map((hour) => (hour < first ? hour + 24 : hour));
}

export interface Scaled {
  readonly scale: Scale;
  /** NaN for a cell that is empty, or a stray. */
  readonly values: readonly number[];
  /** The distinct cells that could not be read, and the share of the filled cells that could. */
  readonly strays: readonly string[];
  readonly share: number;
}

/** The first of the ways that reads most of the cells, or else the one that reads the most. Undefined if none reads any. */
export function onScale(cells: readonly string[], parsers: readonly Parser[]): Scaled | undefined {
  const filled = cells.filter(Boolean).length;
  const found = parsers.flatMap((parser): Scaled[] => {
    const numbers = new Map([...new Set(cells)].map((cell) => [cell, PARSERS[parser](cell)]));
    const values = cells.map((cell) => numbers.get(cell) as number);
    const read = values.filter(Number.isFinite);
    const scale = parser === 'utc' ? 'time' : parser;
    // Midnight throughout is how spreadsheets write a date alone.
    if (read.length === 0 || (parser === 'time' && read.every((hour) => hour === 0))) return [];
    const strays = [...numbers].filter(([cell, value]) => cell && Number.isNaN(value)).map(([cell]) => cell);
    return [{ scale, values: scale === 'time' ? unwrapped(values) : values, strays, share: read.length / filled }];
  });
  return found.find(({ share }) => share >= LEAST_SHARE_READ) ?? found.sort((a, b) => b.share - a.share).at(0);
}
