import { Fault, quoted } from '../problems.js';

export type DecimalMark = '.' | ',';

/** `1,602` is about one and a half in Germany, and about sixteen hundred in Britain. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const PLAIN = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?$/;
const CLOCK = /^(?:(\d+):)?(\d+):([0-5]?\d(?:[.,]\d+)?)$/;

/** What R, Excel and Python write for a missing value. */
export function isMissing(cell: string): boolean {
  return /^(|NA|#?N\/A|n\/a|NaN|nan|NULL)$/.test(cell);
}

/** A number with no thousands marks. */
export const isPlainNumber = (cell: string): boolean => PLAIN.test(cell);

export function looksNumeric(cell: string): boolean {
  return PLAIN.test(cell) || GROUPED.test(cell);
}

export const isAmbiguous = (cell: string): boolean => AMBIGUOUS.test(cell);

export const isTime = (cell: string): boolean => looksNumeric(cell) || CLOCK.test(cell);

export function markShownBy(cell: string): DecimalMark | undefined {
  if (AMBIGUOUS.test(cell)) return undefined;
  if (PLAIN.test(cell)) return /[.,]/.exec(cell)?.[0] as DecimalMark | undefined;
  const [, grouping, mark] = GROUPED.exec(cell) ?? [];
  return (mark as DecimalMark | undefined) ?? (grouping === ',' ? '.' : grouping === '.' ? ',' : undefined);
}

/** The mark used by most of the cells that can be read in only one way. */
export function decimalMarkOf(cells: Iterable<string>): DecimalMark | undefined {
  let [points, commas] = [0, 0];
  for (const cell of cells) {
    const mark = markShownBy(cell);
    if (mark === '.') points++;
    if (mark === ',') commas++;
  }
  return points + commas === 0 ? undefined : commas > points ? ',' : '.';
}

/** `mark` settles the ambiguous case, which is otherwise read as a decimal. NaN for anything but a number. */
export function parseNumber(cell: string, mark?: DecimalMark): number {
  const text = cell.normalize('NFKC').replace('−', '-');
  const isGrouped = mark !== undefined && AMBIGUOUS.test(text) && !text.includes(mark);
  if (PLAIN.test(text) && !isGrouped) return Number(text.replace(',', '.'));
  const grouping = GROUPED.exec(text)?.[1];
  return grouping ? Number(text.replaceAll(grouping, '').replace(',', '.')) : NaN;
}

/** Seconds as a number, or as `m:ss` or `h:mm:ss`. `scale` is the seconds in one unit of a plain number. */
export function parseTime(cell: string, what: string, mark: DecimalMark | undefined, scale = 1): number | Fault {
  if (isMissing(cell)) return new Fault(`it has no ${what}.`);
  const clock = CLOCK.exec(cell);
  if (clock) return tidy(3600 * Number(clock[1] ?? 0) + 60 * Number(clock[2]) + parseNumber(clock[3]));
  if (scale === 1 && mark && AMBIGUOUS.test(cell) && !cell.includes(mark)) {
    const readings = `${parseNumber(cell)} or ${parseNumber(cell, mark)}`;
    return new Fault(
      `the ${what} ${quoted(cell)} could be ${readings} s, since other rows use “${mark}” for decimals.`,
    );
  }
  const value = parseNumber(scale === 1 ? cell.replace(/ ?s$/, '') : cell, mark);
  if (!(Math.abs(value) < 1e12)) return new Fault(`the ${what} ${quoted(cell)} is not a number of seconds.`);
  return scale === 1 ? value : tidy(value * scale);
}

/** Drops the rounding error that arithmetic leaves, so that 2.0962 kHz is 2096.2 Hz. */
export function tidy(value: number): number {
  return Number(value.toFixed(9));
}
