// Which visit each call is from. A visit is a day's recording of one bird.
import { parseMoment } from '../../annotations/values/moments.js';
import { namesDate, wordsOf } from '../../annotations/values/names.js';
import type { Call } from '../../collection/collection.js';
import { cellsOf, columnsOf, namesRecording } from './columns.js';
import { LEAST_SHARE_READ, onScale } from './scales.js';

export interface Occasions {
  readonly column: string;
  /** One for each call: its day, or whatever else the column calls its visit. It is empty where that is unknown. */
  readonly names: readonly string[];
}

const VISIT_NAME = /^(recording|rec|field)?(visit|session|occasion|day|night)(id|no|nr|num|number)?$|^(julian|doy)/;
/** The dates of other events than the recording. */
const OTHER_EVENT = /birth|born|hatch|fledg|lay|ring|band|captur|upload|modif|creat|annotat|analys|export/i;
/** `2024-05-31` or `20240531`, or six figures before a time, in whichever order: equal days are all that matters. */
const DATE_IN_NAME =
  /(?<!\d)(?:(?:19|20)\d\d(?:([-_.])(?:0?[1-9]|1[0-2])\1(?:0?[1-9]|[12]\d|3[01])|(?:0[1-9]|1[0-2])[0-3]\d)(?!\d)|\d\d[01]\d\d\d(?=[-_][0-2]\d[0-5]\d))/;

/** Empty for a cell with no date. A night's calls count towards its evening. */
function daysOf(cells: readonly string[]): string[] {
  const [days, hours] = [onScale(cells, ['date']), onScale(cells, ['time'])];
  return cells.map((cell, call) => {
    const day = days?.values[call] ?? NaN;
    if (Number.isFinite(day)) return String(day - Number((hours?.values[call] ?? 0) >= 24));
    const dates = parseMoment(cell)?.dates;
    return dates?.dmy ?? dates?.mdy ?? '';
  });
}

const daysInNames = (cells: readonly string[]): string[] => cells.map((cell) => DATE_IN_NAME.exec(cell)?.[0] ?? '');

const mostlyKnown = (names: readonly string[]): boolean =>
  names.filter(Boolean).length >= LEAST_SHARE_READ * names.length;

function occasionsIn(calls: readonly Call[], column: string): Occasions {
  const cells = cellsOf(calls, column);
  const days = daysOf(cells);
  return { column, names: cells.map((cell, call) => days[call] || cell) };
}

/**
 * `visit` is the column that the user named, or empty if they said that there is none. Otherwise the guess is a
 * column named for visits, then one of dates, and then the dates in the recordings' names.
 */
export function occasionsOf(calls: readonly Call[], visit?: string): Occasions | undefined {
  if (visit !== undefined) return visit ? occasionsIn(calls, visit) : undefined;
  const columns = columnsOf(calls);
  const dated = columns.filter((column) => namesDate(column) || /time$/i.test(column));
  const guesses: (readonly [string, (cells: string[], column: string) => readonly string[]])[] = [
    ...columns
      .filter((column) => VISIT_NAME.test(wordsOf(column).join('')))
      .map((column) => [column, () => occasionsIn(calls, column).names] as const),
    ...dated.filter((column) => !OTHER_EVENT.test(column)).map((column) => [column, daysOf] as const),
    ...columns.filter(namesRecording).map((column) => [column, daysInNames] as const),
  ];
  for (const [column, read] of guesses) {
    const names = read(cellsOf(calls, column), column);
    if (mostlyKnown(names)) return { column, names };
  }
  return undefined;
}
