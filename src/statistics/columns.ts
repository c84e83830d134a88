// Reads a column of the calls as groups or as a continuous covariate.
import type { Call } from '../calls/collection.js';
import { MEASUREMENT_NAMES } from '../calls/measurements/names.js';
import { InputError } from '../core/errors.js';
import type { Scale } from './types.js';

/** `values` holds each call's index into `names`, or its number, and NaN where it has none. */
export type Variable = { readonly column: string; readonly values: readonly number[] } & (
  | { readonly kind: 'groups'; readonly names: readonly string[] }
  | { readonly kind: 'continuous'; readonly scale: Scale }
);

/** How to read a column, written after its name: `year:groups`. */
const READINGS = ['groups', 'continuous', 'date'] as const;
export type Reading = (typeof READINGS)[number];

const RESULT_COLUMNS = new Set([
  ...MEASUREMENT_NAMES.flatMap((name) => [name, `denoised_${name}`]),
  ...['snr_db', 'removed_fraction', 'centre_s', 'part', 'outlier', 'uncertainty'],
]);

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const CLOCK =
  /^(?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[T ]+)?(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(?:([ap])m)? ?(?:Z|UTC|[+-][\d:]+)?$/i;
const DATE = /^(\d{4})[-/](\d\d)[-/](\d\d)(?:$|[T ])/;
const CODE_WORD =
  /^(id|code|no|nr|number|group|class|type|category|treatment|sex|nest|territory|recorder|device|observer|session|batch|label|file)$/;
const PLACE_WORD = /^(site|location|locality|place|population|pop|region|area|plot|habitat|colony|lek|island|station)$/;
const QUANTITY_WORD =
  /^(m|km|cm|mm|s|ms|min|h|hz|khz|db|c|g|kg|pct|percent|temp|temperature|distance|elevation|altitude|age|mass|weight|hour|time|day|days|count|size|density|cover|noise|x|y|lat|latitude|lon|longitude)$/;
/** The surest first. The last are common words for other things too, so they must name more than two birds. */
const BIRD_NAMES = [
  /^(individual|indiv|ind|bird|animal|subject|singer|caller|specimen)s?(id|identity|name|code|no|nr|num|number|ring|band|tag)?$/,
  /^(male|female|focal|ring|band|colou?rring|colou?rband|tag|pittag)(id|name|code|no|nr|num|number)$/,
  /^(male|female|ring|band|colou?rring|colou?rband|tag|identity|id|covariateid)$/,
];
/** Whole numbers with no unit, and with at most this many values, are taken for codes. */
const MOST_CODES = 8;

const inOrder = new Intl.Collator('en', { numeric: true }).compare;
const wordsOf = (name: string): string[] =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];
const birdRank = (column: string): number => BIRD_NAMES.findIndex((name) => name.test(wordsOf(column).join('')));

export const namesPlace = (column: string): boolean => wordsOf(column).some((word) => PLACE_WORD.test(word));

export const namesRecording = (column: string): boolean =>
  wordsOf(column).some((word) => /^(file|filename|recording)$/.test(word));

/** A call that was read back from a dataset's calls.csv carries that dataset's results, which are not covariates. */
export function covariatesOf({ covariates }: Call): Call['covariates'] {
  if (!Object.hasOwn(covariates, 'removed_fraction') || !Object.hasOwn(covariates, 'centre_s')) return covariates;
  const entries = Object.entries(covariates);
  const firstResult = entries.findIndex(([name]) => name === 'removed_fraction');
  // The user's own `clipped` stands before the results.
  const isResult = (name: string, index: number): boolean =>
    RESULT_COLUMNS.has(name) || (index > firstResult && /^(pipit_)*(clipped|damaged)$/.test(name));
  return Object.fromEntries(entries.filter(([name], index) => !isResult(name, index)));
}

export function columnsOf(calls: readonly Call[]): string[] {
  return [...new Set([...calls.flatMap((call) => Object.keys(covariatesOf(call))), 'label', 'file'])];
}

export function cellsOf(calls: readonly Call[], column: string): string[] {
  if (column === 'label' || column === 'file')
    return calls.map((call) => (column === 'file' ? call.recording : call.label));
  return calls.map(({ covariates }) => (Object.hasOwn(covariates, column) ? covariates[column] : ''));
}

/** The columns that say which bird made each call, the surest first. */
export function birdColumns(calls: readonly Call[]): string[] {
  return columnsOf(calls)
    .filter((column) => birdRank(column) >= 0)
    .filter((column) => {
      const birds = new Set(cellsOf(calls, column).filter(Boolean)).size;
      return birdRank(column) === BIRD_NAMES.length - 1 ? birds > 2 && birds < calls.length : birds > 0;
    })
    .sort((a, b) => birdRank(a) - birdRank(b));
}

function hoursIn(cell: string): number {
  const [, hour, minute, second = 0, half] = CLOCK.exec(cell) ?? [];
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  return hours < 24 ? hours + Number(minute) / 60 + Number(second) / 3600 : NaN;
}

function daysIn(cell: string): number {
  const [, year, month, day] = DATE.exec(cell) ?? [];
  return Date.parse(`${year}-${month}-${day}T00:00Z`) / 86_400_000;
}

const PARSERS: Readonly<Record<Scale, (cell: string) => number>> = {
  number: (cell) => (NUMBER.test(cell) && Number.isFinite(Number(cell)) ? Number(cell) : NaN),
  time: hoursIn,
  date: daysIn,
};

/** Starts the day after its longest silence, so that a night's calls run from 22 to 26 and do not split at midnight. */
function unwrapped(hours: readonly number[]): number[] {
  const sorted = Float64Array.from(hours.filter(Number.isFinite)).sort();
  const gaps = sorted.map((hour, i) => hour - (i > 0 ? sorted[i - 1] : sorted[sorted.length - 1] - 24));
  const first = sorted[gaps.reduce((widest, gap, i) => (gap > gaps[widest] ? i : widest), 0)];
  return hours.map((hour) => (hour < first ? hour + 24 : hour));
}

/** A few stray words, such as `unknown`, leave a column numeric. */
function asContinuous(
  column: string,
  cells: readonly string[],
  scales: readonly Scale[],
): Extract<Variable, { kind: 'continuous' }> | undefined {
  const filled = cells.filter(Boolean).length;
  for (const scale of scales) {
    const values = cells.map(PARSERS[scale]);
    const read = values.filter(Number.isFinite);
    if (read.length === 0 || read.length < 0.8 * filled) continue;
    // Midnight throughout is how spreadsheets write a date alone.
    if (scale === 'time' && read.every((hour) => hour === 0)) continue;
    return { column, kind: 'continuous', scale, values: scale === 'time' ? unwrapped(values) : values };
  }
  return undefined;
}

function asGroups(column: string, cells: readonly string[]): Variable {
  const names = [...new Set(cells.filter(Boolean))].sort(inOrder);
  const numbers = new Map(names.map((name, index) => [name, index]));
  return { column, kind: 'groups', names, values: cells.map((cell) => numbers.get(cell) ?? NaN) };
}

function looksLikeCodes({ column, values }: Variable, cells: readonly string[]): boolean {
  const distinct = [...new Set(values.filter(Number.isFinite))];
  const words = wordsOf(column);
  if (distinct.length <= 2 || birdRank(column) >= 0 || column === 'label') return true;
  if (!distinct.every(Number.isInteger) || words.some((word) => QUANTITY_WORD.test(word))) return false;
  if (namesPlace(column) || CODE_WORD.test(words.at(-1) ?? '')) return true;
  return distinct.length <= MOST_CODES || cells.some((cell) => /^0\d+$/.test(cell));
}

/** `request` is a column's name, in any case, perhaps with a reading after a colon. */
function findColumn(calls: readonly Call[], request: string): { column: string; reading?: Reading } {
  const columns = columnsOf(calls);
  const named = (name: string): string | undefined =>
    columns.find((column) => column === name) ?? columns.find((column) => column.toLowerCase() === name.toLowerCase());
  const whole = named(request);
  if (whole !== undefined) return { column: whole };
  const reading = READINGS.find((suffix) => request.endsWith(`:${suffix}`));
  const column = reading && named(request.slice(0, -reading.length - 1));
  if (column !== undefined) return { column, reading };
  throw new InputError(`There is no column "${request}" to compare by. The calls have: ${columns.join(', ')}.`);
}

function readVariable(calls: readonly Call[], column: string, reading?: Reading): Variable {
  const cells = cellsOf(calls, column);
  if (reading === 'groups') return asGroups(column, cells);
  const continuous = asContinuous(column, cells, reading === 'date' ? ['date'] : ['number', 'time', 'date']);
  if (continuous && (reading || !looksLikeCodes(continuous, cells))) return continuous;
  if (!reading) return asGroups(column, cells);
  const wanted = reading === 'date' ? 'dates such as 2024-05-31' : 'numbers, times or dates';
  throw new InputError(`The column "${column}" does not hold ${wanted}, so it can only be compared as groups.`);
}

/** The same variable for some of its calls. */
function restrictedVariable(variable: Variable, indices: readonly number[]): Variable {
  const values = indices.map((index) => variable.values[index]);
  if (variable.kind === 'continuous') return { ...variable, values };
  return asGroups(
    variable.column,
    values.map((group) => variable.names[group] ?? ''),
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
): Variable[] {
  const readings = new Map<string, Reading | undefined>();
  for (const request of requests) {
    const { column, reading } = findColumn(calls, request);
    if (readings.has(column) && readings.get(column) !== reading)
      throw new InputError(`The column "${column}" can be compared in only one way at a time.`);
    readings.set(column, reading);
  }
  const variables = [...readings].map(([column, reading]) => readVariable(calls, column, reading));
  return indices ? variables.map((variable) => restrictedVariable(variable, indices)) : variables;
}

export interface Suggestion {
  readonly column: string;
  /** The ways that it can be read, the likeliest first. */
  readonly readings: readonly Reading[];
}

/** The columns that vary and could be tested: first the covariates, then the birds, the label and the file. */
export function suggestColumns(calls: readonly Call[]): Suggestion[] {
  const lateness = (column: string): number => ['label', 'file'].indexOf(column) + (birdRank(column) >= 0 ? 0.5 : 0);
  return columnsOf(calls)
    .sort((a, b) => lateness(a) - lateness(b))
    .flatMap((column) => {
      const cells = cellsOf(calls, column);
      const [distinct, filled] = [new Set(cells.filter(Boolean)).size, cells.filter(Boolean).length];
      const continuous = asContinuous(column, cells, ['number', 'time', 'date']);
      const isTimestamp = continuous?.scale === 'time' && asContinuous(column, cells, ['date']);
      const possible = { groups: distinct < filled, continuous, date: isTimestamp };
      const usual = readVariable(calls, column).kind;
      const readings = [...new Set([usual, ...READINGS])].filter((reading) => possible[reading]);
      return distinct > 1 && readings.length > 0 ? { column, readings } : [];
    });
}
