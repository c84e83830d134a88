import { InputError, type Problem } from '../core/errors.js';
import { FILE_KEYS, findColumn, findEnd, findStart, isAudioName, keyOf } from './columns.js';
import { readCovariates } from './covariates.js';
import { unguardFormula } from './csv-writer.js';
import { fileIn } from './formats/columnar.js';
import { problem, quoted } from './problems.js';
import { findFolderColumn, guessFileColumn } from './roles.js';
import type { Row } from './sheet/delimited.js';
import { chooseRows, decodeContent, readTableBytes } from './sheet/load.js';
import { decimalMarkOf, parseTime } from './sheet/numbers.js';
import { columnOf, findHeader, toSheet, type Sheet } from './sheet/sheet.js';
import type { TableOptions } from './types.js';
import { readColumn } from './values/column.js';

/** A row's covariates, with whatever says which calls they belong to. */
export interface CovariateRow {
  readonly row: number;
  readonly id?: string;
  readonly file?: string;
  /** NaN where the cell is not a time. */
  readonly startSeconds?: number;
  /** A covariate that the calls already have, and its value here. */
  readonly shared?: readonly [name: string, value: string];
  readonly covariates: Readonly<Record<string, string>>;
}

/** What the calls have that a sheet could be joined by. */
export interface JoinKeys {
  readonly hasId: (id: string) => boolean;
  readonly hasFile: (name: string) => boolean;
  /** The values of each covariate, and of the label. */
  readonly covariates: ReadonlyMap<string, ReadonlySet<string>>;
}

export interface SheetOptions extends TableOptions {
  /** The sheet's column that says which calls a row is about. Default: found by its name. */
  readonly joinColumn?: string;
  /** What that column holds: `file`, `id`, `label` or a covariate. Default: whichever has most of its values. */
  readonly joinTo?: string;
}

export type Join = Required<Pick<SheetOptions, 'joinColumn' | 'joinTo'>>;

interface SharedKey {
  readonly column: number;
  /** As the calls spell it. */
  readonly name: string;
  readonly values: readonly string[];
}

const ID_KEYS = ['id', 'callid', 'call'];
const SELECTION_KEYS = ['selection', 'selec'];

const isSelection = ({ name }: SharedKey): boolean => SELECTION_KEYS.includes(keyOf(name));

function keyFor(
  sheet: Sheet,
  column: number,
  name: string,
  { covariates }: JoinKeys,
  { dateOrder }: TableOptions,
): SharedKey {
  const cells = columnOf(sheet, column).map(unguardFormula);
  const { values } = readColumn(sheet.names[column], cells, { dateOrder });
  return { column, name, values: cells.map((cell, index) => (covariates.get(name)?.has(cell) ? cell : values[index])) };
}

/** Of some of a sheet's columns, the one that most rows could be joined by. Small numbers match by chance, and count less. */
export function likeliestJoin(
  sheet: Sheet,
  keys: JoinKeys,
  columns: readonly string[] = sheet.names,
): Join | undefined {
  const tests = new Map<string, (cell: string) => boolean>([
    ['file', keys.hasFile],
    ['id', keys.hasId],
  ]);
  for (const [name, values] of keys.covariates) if (!tests.has(name)) tests.set(name, (cell) => values.has(cell));
  let best: { join?: Join; score: number } = { score: 0 };
  for (const joinColumn of columns) {
    const cells = [...new Set(columnOf(sheet, sheet.names.indexOf(joinColumn)).map(unguardFormula))].filter(Boolean);
    for (const [joinTo, matches] of tests) {
      const score = cells.filter(matches).reduce((total, cell) => total + (/^\d{1,3}$/.test(cell) ? 0.1 : 1), 0);
      if (score > best.score) best = { join: { joinColumn, joinTo }, score };
    }
  }
  return best.join;
}

/** The sheet's columns that the calls have too. Any in which some value matches come first. */
function sharedKeys(sheet: Sheet, joinKeys: JoinKeys, options: TableOptions): SharedKey[] {
  const { covariates } = joinKeys;
  const kindOf = (name: string): string => (SELECTION_KEYS.includes(keyOf(name)) ? 'selection' : keyOf(name));
  const keys = sheet.names.flatMap((own, column) => {
    const name = [...covariates.keys()].find((known) => kindOf(known) === kindOf(own));
    return name === undefined ? [] : keyFor(sheet, column, name, joinKeys, options);
  });
  const matches = ({ name, values }: SharedKey): boolean =>
    values.some((value) => value && covariates.get(name)?.has(value));
  return [...keys.filter(matches), ...keys.filter((key) => !matches(key))];
}

/** The columns that say which calls a row is about. */
interface Keys {
  readonly id?: number;
  readonly file?: number;
  readonly shared?: SharedKey;
}

function chosenKeys(sheet: Sheet, joinKeys: JoinKeys, { joinColumn = '', ...options }: SheetOptions): Keys {
  const column = sheet.names.findIndex((name) => name.toLowerCase() === joinColumn.toLowerCase());
  if (column < 0)
    throw new InputError(
      `${sheet.file}: there is no column ${quoted(joinColumn)} to join by. It has ${sheet.names.slice(0, 30).map(quoted).join(', ')}.`,
    );
  const to = options.joinTo ?? likeliestJoin(sheet, joinKeys, [sheet.names[column]])?.joinTo ?? 'file';
  if (to === 'file')
    return {
      file: column,
      shared: sharedKeys(sheet, joinKeys, options).find((key) => key.column !== column && isSelection(key)),
    };
  if (to === 'id') return { id: column, file: guessFileColumn(sheet, false) };
  return { shared: keyFor(sheet, column, to, joinKeys, options) };
}

function guessedKeys(sheet: Sheet, joinKeys: JoinKeys, options: TableOptions, problems: Problem[]): Keys {
  const keys = sheet.names.map(keyOf);
  const candidates = sharedKeys(sheet, joinKeys, options);
  const named = findColumn(keys, ID_KEYS);
  const holdsIds = named !== undefined && columnOf(sheet, named).some(joinKeys.hasId);
  const file = guessFileColumn(sheet, !holdsIds && candidates.length === 0);
  // An `id` that no call has may be the bird's.
  const id = holdsIds || (file === undefined && candidates.length === 0) ? named : undefined;
  const isUsable = (key: SharedKey): boolean => file === undefined || isSelection(key);
  const shared = id === undefined ? candidates.find(isUsable) : undefined;
  const by = id ?? file ?? shared?.column;
  if (by === undefined) throw unjoinable(sheet.file);
  if (!['id', 'file'].includes(keys[by]) && (by === file || candidates.length > 1))
    problems.push(problem('note', sheet.file, undefined, `it was joined by the column ${quoted(sheet.names[by])}.`));
  return { id, file, shared };
}

/** The rows, and what they were joined by. */
export function readCovariateRows(
  sheet: Sheet,
  joinKeys: JoinKeys,
  options: SheetOptions,
  problems: Problem[],
): { rows: CovariateRow[]; join?: Join } {
  if (sheet.rows.length === 0) return { rows: [] };
  const { id, file, shared } = options.joinColumn
    ? chosenKeys(sheet, joinKeys, options)
    : guessedKeys(sheet, joinKeys, options, problems);
  const keys = sheet.names.map(keyOf);
  const start = file === undefined ? undefined : findStart(keys);
  // A `start` that is a date or a time of day is about the recording, and joins nothing.
  const time = start && columnOf(sheet, start.column).some((cell) => /^[\d.,]+$/.test(cell)) ? start : undefined;
  const mark = time && decimalMarkOf(columnOf(sheet, time.column));
  const taken = [id, file, shared?.column, time?.column, time && findEnd(keys)?.column];
  const covariates = readCovariates(sheet, taken, options, problems);
  const folder = findFolderColumn(sheet, file);
  const rows = sheet.rows.map(({ row, cells }, index): CovariateRow => {
    const seconds = time && parseTime(cells[time.column], 'start', mark, time.scale);
    return {
      row,
      id: id === undefined ? undefined : unguardFormula(cells[id]),
      file: file === undefined ? undefined : fileIn(cells, { file, folder }),
      startSeconds: typeof seconds === 'object' ? NaN : seconds,
      shared: shared && [shared.name, shared.values[index]],
      covariates: covariates[index],
    };
  });
  const joinTo = id === undefined ? (file === undefined ? (shared?.name ?? '') : 'file') : 'id';
  return { rows, join: { joinColumn: sheet.names[id ?? file ?? shared?.column ?? 0], joinTo } };
}

function unjoinable(path: string): InputError {
  return new InputError(
    `${path}: a sheet of covariates needs a column named file or id, or one that the calls have too, and at least one more.`,
  );
}

/** With a `joinColumn`, even an empty one, the header need not name any column that Pipit knows. */
export async function openCovariateSheet(
  path: string,
  keys: JoinKeys,
  options: SheetOptions,
  problems: Problem[],
): Promise<Sheet> {
  const content = await decodeContent(await readTableBytes(path), path, options.encoding, problems);
  const joinable = [
    ...FILE_KEYS,
    ...ID_KEYS,
    ...[options.joinColumn ?? '', ...keys.covariates.keys()].map(keyOf),
  ].filter(Boolean);
  const headerOf = (rows: readonly Row[]): number => {
    const known = findHeader(rows, (cells) => cells.length > 1 && cells.some((cell) => joinable.includes(keyOf(cell))));
    // A column of recordings shows itself, whatever its name.
    const above = findHeader(rows, (cells) => cells.some(isAudioName)) - 1;
    return known < 0 && rows[above]?.cells.length > 1 ? above : known;
  };
  const anyHeader = (rows: readonly Row[]): number => findHeader(rows, (cells) => cells.filter(Boolean).length > 1);
  // A header in the first row is tried before one further down, which a wrong separator could make of decimal commas.
  const guesses =
    options.joinColumn === undefined ? [] : [(rows: readonly Row[]) => anyHeader(rows.slice(0, 1)), anyHeader];
  for (const find of [headerOf, ...guesses]) {
    const rows = chooseRows(content, path, (some, separator) => separator !== ' ' && find(some) >= 0, problems);
    if (rows) return toSheet(rows, find(rows), path, problems);
  }
  throw unjoinable(path);
}
