// What CSV, warbleR, BirdNET and Raven tables share: a call to a row, under named columns.
import { InputError, type Problem } from '../../core/errors.js';
import {
  FILE_KEYS,
  findBandEdge,
  findColumn,
  findDuration,
  findEnd,
  findStart,
  keyOf,
  LABEL_KEYS,
  type Measure,
} from '../columns.js';
import { unguardFormula } from '../csv-writer.js';
import { Fault, problem, quoted } from '../problems.js';
import {
  cleanValues,
  decimalMarkOf,
  isMissing,
  parseNumber,
  parseTime,
  tidy,
  type DecimalMark,
} from '../sheet/numbers.js';
import { columnOf, type Sheet } from '../sheet/sheet.js';
import type { Annotation, TableOptions } from '../types.js';

export interface Roles {
  readonly file?: number;
  readonly start: Measure;
  /** The end or, failing that, the duration. */
  readonly end: Measure;
  readonly endIsDuration: boolean;
  readonly low?: Measure;
  readonly high?: Measure;
  readonly label?: number;
  readonly channel?: number;
  readonly id?: number;
  /** Neither one of the above nor a covariate. */
  readonly ignored: readonly number[];
  readonly mark?: DecimalMark;
}

/** In a column that names no unit, frequencies that are all below this are kilohertz. */
const HIGHEST_KILOHERTZ = 250;

function labelColumn(sheet: Sheet, keys: readonly string[], wanted: string | undefined): number | undefined {
  if (wanted === undefined) return findColumn(keys, LABEL_KEYS);
  const column = findColumn(keys, [keyOf(wanted)]);
  if (column === undefined)
    throw new InputError(`${sheet.file}: there is no column ${quoted(wanted)} to take labels from.`);
  return column;
}

function withUnit(
  sheet: Sheet,
  edge: Measure | undefined,
  mark: DecimalMark | undefined,
  problems: Problem[],
): Measure | undefined {
  if (!edge || edge.scale) return edge;
  const values = columnOf(sheet, edge.column).map((cell) => parseNumber(cell, mark));
  if (values.some((value) => value > HIGHEST_KILOHERTZ) || !values.some((value) => value > 0))
    return { ...edge, scale: 1 };
  const cause = `${quoted(sheet.names[edge.column])} names no unit, and was read as kHz. To be sure, add “(Hz)” or “(kHz)” to it.`;
  problems.push(problem('warning', sheet.file, undefined, cause));
  return { ...edge, scale: 1000 };
}

/** The sheet's header must have passed `isCallHeader`. */
export function findRoles(sheet: Sheet, options: TableOptions, problems: Problem[]): Roles {
  const keys = sheet.names.map(keyOf);
  const start = findStart(keys) as Measure;
  const end = (findEnd(keys) ?? findDuration(keys)) as Measure;
  const [low, high] = [findBandEdge(keys, 'low'), findBandEdge(keys, 'high')];
  const marksIn = (measures: (Measure | undefined)[]): DecimalMark | undefined =>
    decimalMarkOf(measures.flatMap((measure) => (measure ? columnOf(sheet, measure.column) : [])));
  const mark = marksIn([start, end]) ?? marksIn([low, high]);
  // A column that does not hold what its name suggests, such as an `id` of the bird, stays a covariate.
  const columnIf = (key: string, holds: (cells: string[]) => boolean): number | undefined =>
    keys.includes(key) && holds(columnOf(sheet, keys.indexOf(key))) ? keys.indexOf(key) : undefined;
  return {
    file: findColumn(keys, FILE_KEYS),
    start,
    end,
    endIsDuration: findEnd(keys) === undefined,
    low: withUnit(sheet, low, mark, problems),
    high: withUnit(sheet, high, mark, problems),
    label: labelColumn(sheet, keys, options.labelColumn),
    channel: columnIf(keys.includes('pipitchannel') ? 'pipitchannel' : 'channel', (cells) =>
      cells.every((cell) => isMissing(cell) || /^[1-9]\d?([.,]0+)?$/.test(cell)),
    ),
    id: columnIf('id', (cells) => new Set(['', ...cells]).size > cells.filter(Boolean).length),
    // These describe the clips of an earlier export, and are not about the call.
    ignored: [keys.indexOf('clipstarts'), keys.indexOf('clipends')],
    mark,
  };
}

/** Every column but `taken`, for each row in turn. */
export function readCovariates(
  sheet: Sheet,
  taken: readonly (number | undefined)[],
  mark: DecimalMark | undefined,
): Record<string, string>[] {
  const columns = [...sheet.names.keys()].filter((column) => !taken.includes(column));
  const values = columns.map((column) => cleanValues(columnOf(sheet, column), mark));
  return sheet.rows.map((_, index) =>
    Object.fromEntries(columns.map((column, at) => [sheet.names[column], unguardFormula(values[at][index])])),
  );
}

export function checkSpan(
  start: number | Fault,
  end: number | Fault,
): Fault | { startSeconds: number; endSeconds: number } {
  if (start instanceof Fault) return start;
  if (end instanceof Fault) return end;
  return end < start
    ? new Fault(`the call ends at ${end} s, before it starts at ${start} s.`)
    : { startSeconds: start, endSeconds: end };
}

/** A negative frequency is how Audacity says that there is none. */
export function readBand(
  cells: readonly string[],
  scales: readonly number[],
  mark?: DecimalMark,
): Fault | { lowHz?: number; highHz?: number } {
  const values = cells.map((cell, edge) =>
    isMissing(cell) || /^[-–—?]$/.test(cell) ? -1 : parseNumber(cell, mark) * scales[edge],
  );
  const bad = values.findIndex((value) => !(value < 1e9));
  if (bad >= 0)
    return new Fault(`the frequency ${quoted(cells[bad])} is not a number, so the call is used without a band.`);
  const [low, high] = values.map((value, edge) => (scales[edge] === 1 ? value : tidy(value)));
  if (high > 0 && low > high)
    return new Fault(
      `its low frequency, ${low} Hz, is above its high one, ${high} Hz, so the call is used without a band.`,
    );
  return low === high ? {} : { ...(low >= 0 && { lowHz: low }), ...(high > 0 && { highHz: high }) };
}

/** One entry for each row of the sheet: undefined where the row was left out, with the reason in `problems`. */
export function readRows(sheet: Sheet, roles: Roles, problems: Problem[]): (Annotation | undefined)[] {
  const { start, end, low, high, mark } = roles;
  // A label taken from a column such as `species` stays available under that name too.
  const label =
    roles.label !== undefined && /^(label|annotation)$/.test(keyOf(sheet.names[roles.label])) ? roles.label : undefined;
  const measures = [start, end, low, high].map((measure) => measure?.column);
  const covariates = readCovariates(
    sheet,
    [roles.file, roles.channel, roles.id, label, ...measures, ...roles.ignored],
    mark,
  );
  return sheet.rows.map(({ row, cells }, index) => {
    const text = (column: number | undefined): string => (column === undefined ? '' : unguardFormula(cells[column]));
    const from = parseTime(cells[start.column], 'start', mark, start.scale);
    const to = parseTime(cells[end.column], roles.endIsDuration ? 'duration' : 'end', mark, end.scale);
    const span = checkSpan(
      from,
      roles.endIsDuration && typeof from === 'number' && typeof to === 'number' ? tidy(from + to) : to,
    );
    if (span instanceof Fault) return void problems.push(problem('skipped', sheet.file, row, span.cause));
    const band = readBand([text(low?.column), text(high?.column)], [low?.scale ?? 1, high?.scale ?? 1], mark);
    if (band instanceof Fault) problems.push(problem('warning', sheet.file, row, band.cause));
    return {
      row,
      ...(text(roles.file) && { file: text(roles.file) }),
      ...(text(roles.id) && { id: text(roles.id) }),
      ...span,
      ...(!(band instanceof Fault) && band),
      ...(!isMissing(text(roles.channel)) && { channel: parseInt(text(roles.channel)) - 1 }),
      label: text(roles.label),
      covariates: covariates[index],
    };
  });
}

/** The covariates that any of the annotations has, in the order first met. */
export function covariateColumns(annotations: readonly Annotation[]): string[] {
  const names = new Set<string>();
  for (const { covariates } of annotations) for (const name of Object.keys(covariates)) names.add(name);
  return [...names];
}

export function covariateCells({ covariates }: Annotation, names: readonly string[]): string[] {
  return names.map((name) => (Object.hasOwn(covariates, name) ? covariates[name] : ''));
}
