// Reads a column of the calls as groups or as a continuous covariate, and says where that is in doubt.
import { inColumn } from '../../annotations/covariates.js';
import { marksMissing, readColumn, type ReadColumn } from '../../annotations/values/column.js';
import { isPartOfDate } from '../../annotations/values/dates.js';
import { namesQuantity, wordsOf } from '../../annotations/values/names.js';
import { someQuoted, type Remark } from '../../annotations/values/remark.js';
import { aboutTwins } from '../../annotations/values/twins.js';
import type { Call } from '../../collection/collection.js';
import { InputError } from '../../core/errors.js';
import { cellsOf, columnsOf, namesBird, namesFoundType, namesPlace } from './columns.js';
import { LEAST_SHARE_READ, onScale, type Parser, type Scaled } from './scales.js';
import type { Scale } from '../types.js';

/** `values` holds each call's index into `names`, or its number, and NaN where it has none. */
export type Variable = {
  readonly column: string;
  readonly values: readonly number[];
  /** Whatever is in doubt about how it was read. */
  readonly doubts?: readonly string[];
} & (
  | { readonly kind: 'groups'; readonly names: readonly string[] }
  | { readonly kind: 'continuous'; readonly scale: Scale }
);

/** How to read a column, written after its name: `year:groups`. */
export const READINGS = ['groups', 'continuous', 'date', 'dmy', 'mdy', 'utc'] as const;
export type Reading = (typeof READINGS)[number];

const PARSERS: Readonly<Record<Exclude<Reading, 'groups'>, readonly Parser[]>> = {
  continuous: ['number', 'time', 'date'],
  date: ['date'],
  dmy: ['date'],
  mdy: ['date'],
  utc: ['utc'],
};
const CODE_WORD =
  /^(id|code|no|nr|number|group|class|type|category|treatment|sex|nest|territory|recorder|device|observer|session|batch|label|file)$/;
/** Whole numbers with no unit, and with at most this many values, are taken for codes. */
const MOST_CODES = 8;

const inOrder = new Intl.Collator('en', { numeric: true }).compare;
const distinctIn = <Value>(values: readonly Value[]): Value[] =>
  [...new Set(values)].filter((value) => value !== '' && !Number.isNaN(value));
const sentence = (column: string, remark: Remark): string => inColumn(column, remark).replace(/^i/, 'I');

function asGroups(column: string, cells: readonly string[], doubts?: readonly string[]): Variable {
  const names = distinctIn(cells).sort(inOrder);
  const numbers = new Map(names.map((name, index) => [name, index]));
  return { column, kind: 'groups', names, values: cells.map((cell) => numbers.get(cell) ?? NaN), doubts };
}

function isNamedAsCodes(column: string, { scale, values }: Scaled): boolean {
  if (namesBird(column) || column === 'label' || column === 'file' || namesFoundType(column)) return true;
  const isCoded = scale === 'number' && distinctIn(values).every(Number.isInteger) && !namesQuantity(column);
  return isCoded && (namesPlace(column) || CODE_WORD.test(wordsOf(column).at(-1) ?? ''));
}

function looksLikeCodes(column: string, { scale, values }: Scaled, cells: readonly string[]): boolean {
  const distinct = distinctIn(values);
  if (distinct.length <= 2) return true;
  if (scale !== 'number' || !distinct.every(Number.isInteger) || namesQuantity(column)) return false;
  return distinct.length <= MOST_CODES || cells.some((cell) => /^0\d+$/.test(cell));
}

/** Why a column that holds numbers or dates was not read as such. */
function whyGroups(column: string, { values: cells }: ReadColumn, scaled: Scaled | undefined): string[] {
  const distinct = distinctIn(cells);
  const most = (test: (cell: string) => boolean): boolean => 2 * distinct.filter(test).length > distinct.length;
  const opening = `The column “${column}” was compared as groups, in no order, because`;
  if (distinct.length < 2 || (scaled && isNamedAsCodes(column, scaled))) return [];
  if (scaled && 2 * scaled.strays.length <= distinct.length) {
    const isSwitch =
      distinct.length <= 2 && scaled.scale === 'number' && distinctIn(scaled.values).every(Number.isInteger);
    const cause =
      scaled.share < LEAST_SHARE_READ
        ? `${someQuoted(scaled.strays)} could not be read like the rest. To leave those out and`
        : `it has only ${distinct.length} values, or they look like codes. To`;
    return isSwitch
      ? []
      : [`${opening} ${cause} test for a trend, write ${column}:continuous, or use the switch in the app.`];
  }
  if (most(isPartOfDate))
    return [`${opening} ${someQuoted(distinct.slice(0, 1))} is not a whole date. Write dates as 2024-05-31.`];
  if (most((cell) => /^[<>~≈≤≥]? ?[+-]?\d+([.,]\d|°)|^[<>~≈≤≥] ?\d/.test(cell)) && !namesBird(column))
    return [`${opening} ${someQuoted(distinct.slice(0, 1))} is not a plain number.`];
  return [];
}

function groupsByDefault(column: string, read: ReadColumn, scaled: Scaled | undefined): Variable {
  // `-` is a group beside `+`, any mark may be a label, and `unknown` or `ND` may be meant as a group.
  const isMark = (cell: string): boolean =>
    marksMissing(cell) &&
    /^[^a-z]+$|^n[./]?a\.?$/.test(cell) &&
    !/[A-Z]/.test(cell) &&
    !(cell === '-' && read.values.includes('+'));
  const marks = column === 'label' ? [] : distinctIn(read.values).filter(isMark);
  const order = read.remarks.filter(({ topic }) => topic === 'order' || topic === 'twins');
  return asGroups(
    column,
    read.values.map((cell) => (marks.includes(cell) ? '' : cell)),
    [
      ...(column === 'file' ? [] : order.map((remark) => sentence(column, remark))),
      ...whyGroups(column, read, scaled),
      ...(marks.length > 0
        ? [
            `In the column “${column}”, ${someQuoted(marks)} was taken to mean missing. To keep it, write ${column}:groups.`,
          ]
        : []),
    ],
  );
}

function asContinuous(
  column: string,
  read: ReadColumn,
  { scale, values, strays }: Scaled,
  reading?: Reading,
): Variable {
  const matters = ({ severity, topic }: Remark): boolean =>
    severity === 'warning' &&
    (topic === undefined ||
      (topic === 'order' && scale === 'date') ||
      (topic === 'zones' && scale === 'time' && reading !== 'utc'));
  const doubts = read.remarks.filter(matters).map((remark) => sentence(column, remark));
  if (strays.length > 0)
    doubts.push(
      `In the column “${column}”, ${someQuoted(strays)} could not be read as a ${scale}, and those calls were left out.`,
    );
  return { column, kind: 'continuous', scale, values, doubts };
}

function readVariable(calls: readonly Call[], column: string, reading?: Reading): Variable {
  const cells = cellsOf(calls, column);
  if (reading === 'groups')
    return asGroups(
      column,
      cells,
      aboutTwins(distinctIn(cells)).map((remark) => sentence(column, remark)),
    );
  const dateOrder = reading === 'dmy' || reading === 'mdy' ? reading : undefined;
  const isName = !reading && (column === 'label' || column === 'file' || namesFoundType(column));
  const read: ReadColumn = isName
    ? { kind: 'text', values: cells, remarks: aboutTwins(distinctIn(cells)) }
    : readColumn(column, cells, { dateOrder });
  const scaled = onScale(read.values, PARSERS[reading ?? 'continuous']);
  if (!reading) {
    const isContinuous =
      scaled &&
      scaled.share >= LEAST_SHARE_READ &&
      !isNamedAsCodes(column, scaled) &&
      !looksLikeCodes(column, scaled, cells);
    return isContinuous ? asContinuous(column, read, scaled) : groupsByDefault(column, read, scaled);
  }
  if (scaled) return asContinuous(column, read, scaled, reading);
  const order = read.remarks.find(({ topic }) => topic === 'order');
  if (order) throw new InputError(sentence(column, order));
  const wanted =
    { continuous: 'numbers, times or dates', utc: 'times' }[reading as string] ?? 'dates such as 2024-05-31';
  const example = someQuoted(distinctIn(cells).slice(0, 1));
  throw new InputError(
    `The column "${column}" does not hold ${wanted}, so it can only be compared as groups.${example ? ` It holds ${example}.` : ''}`,
  );
}

function lookUp(calls: readonly Call[], name: string): string | undefined {
  const columns = columnsOf(calls);
  return (
    columns.find((column) => column === name) ?? columns.find((column) => column.toLowerCase() === name.toLowerCase())
  );
}

/** The column with this name, in any case. `purpose` completes the message where there is none. */
export function columnNamed(calls: readonly Call[], name: string, purpose: string): string {
  const column = lookUp(calls, name);
  if (column !== undefined) return column;
  if (/^map_[xy]$/i.test(name))
    throw new InputError(
      `"${name}" is a place on the map, which is for looking at. Distances on it mean too little to be tested.`,
    );
  throw new InputError(`There is no column "${name}" ${purpose}. The calls have: ${columnsOf(calls).join(', ')}.`);
}

/** `request` is a column's name, perhaps with a reading after a colon. */
function findColumn(calls: readonly Call[], request: string, purpose: string): { column: string; reading?: Reading } {
  const reading =
    lookUp(calls, request) === undefined ? READINGS.find((suffix) => request.endsWith(`:${suffix}`)) : undefined;
  const column = reading && lookUp(calls, request.slice(0, -reading.length - 1));
  return column === undefined ? { column: columnNamed(calls, request, purpose) } : { column, reading };
}

/** The same variable for some of its calls. */
export function restrictedVariable(variable: Variable, indices: readonly number[]): Variable {
  const values = indices.map((index) => variable.values[index]);
  if (variable.kind === 'continuous') return { ...variable, values };
  return asGroups(
    variable.column,
    values.map((group) => variable.names[group] ?? ''),
    variable.doubts,
  );
}

/**
 * Reads each requested column once, and refuses what could never be compared. How a column is read is judged from all
 * the calls, so that it does not change with the selection at `indices`.
 */
export function readVariables(
  calls: readonly Call[],
  requests: readonly string[],
  indices?: readonly number[],
  purpose: string = 'to compare by',
): Variable[] {
  const readings = new Map<string, Reading | undefined>();
  for (const request of requests) {
    const { column, reading } = findColumn(calls, request, purpose);
    if (readings.has(column) && readings.get(column) !== reading)
      throw new InputError(`The column "${column}" can be compared in only one way at a time.`);
    readings.set(column, reading);
  }
  const variables = [...readings].map(([column, reading]) => readVariable(calls, column, reading));
  return indices ? variables.map((variable) => restrictedVariable(variable, indices)) : variables;
}
