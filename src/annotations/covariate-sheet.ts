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
  /** The values of each covariate, and of the label. */
  readonly covariates: ReadonlyMap<string, ReadonlySet<string>>;
}

interface SharedKey {
  readonly column: number;
  /** As the calls spell it. */
  readonly name: string;
  readonly values: readonly string[];
}

const ID_KEYS = ['id', 'callid', 'call'];
const SELECTION_KEYS = ['selection', 'selec'];

/** The sheet's columns that the calls have too. Any in which some value matches come first. */
function sharedKeys(sheet: Sheet, { covariates }: JoinKeys, { dateOrder }: TableOptions): SharedKey[] {
  const kindOf = (name: string): string => (SELECTION_KEYS.includes(keyOf(name)) ? 'selection' : keyOf(name));
  const keys = sheet.names.flatMap((own, column) => {
    const name = [...covariates.keys()].find((known) => kindOf(known) === kindOf(own));
    if (name === undefined) return [];
    const cells = columnOf(sheet, column).map(unguardFormula);
    const known = covariates.get(name) as ReadonlySet<string>;
    const { values } = readColumn(own, cells, { dateOrder });
    return { column, name, values: cells.map((cell, index) => (known.has(cell) ? cell : values[index])) };
  });
  const matches = ({ name, values }: SharedKey): boolean =>
    values.some((value) => value && covariates.get(name)?.has(value));
  return [...keys.filter(matches), ...keys.filter((key) => !matches(key))];
}

function toRows(sheet: Sheet, joinKeys: JoinKeys, options: TableOptions, problems: Problem[]): CovariateRow[] {
  if (sheet.rows.length === 0) return [];
  const keys = sheet.names.map(keyOf);
  const candidates = sharedKeys(sheet, joinKeys, options);
  const named = findColumn(keys, ID_KEYS);
  const holdsIds = named !== undefined && columnOf(sheet, named).some(joinKeys.hasId);
  const file = guessFileColumn(sheet, !holdsIds && candidates.length === 0);
  // An `id` that no call has may be the bird's.
  const id = holdsIds || (file === undefined && candidates.length === 0) ? named : undefined;
  const isUsable = ({ name }: SharedKey): boolean => file === undefined || SELECTION_KEYS.includes(keyOf(name));
  const shared = id === undefined ? candidates.find(isUsable) : undefined;
  const by = id ?? file ?? shared?.column;
  if (by === undefined) throw unjoinable(sheet.file);
  if (!['id', 'file'].includes(keys[by]) && (by === file || candidates.length > 1))
    problems.push(problem('note', sheet.file, undefined, `it was joined by the column ${quoted(sheet.names[by])}.`));

  const start = file === undefined ? undefined : findStart(keys);
  // A `start` that is a date or a time of day is about the recording, and joins nothing.
  const time = start && columnOf(sheet, start.column).some((cell) => /^[\d.,]+$/.test(cell)) ? start : undefined;
  const mark = time && decimalMarkOf(columnOf(sheet, time.column));
  const taken = [id, file, shared?.column, time?.column, time && findEnd(keys)?.column];
  const covariates = readCovariates(sheet, taken, options, problems);
  const folder = findFolderColumn(sheet, file);
  return sheet.rows.map(({ row, cells }, index) => {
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
}

function unjoinable(path: string): InputError {
  return new InputError(
    `${path}: a sheet of covariates needs a column named file or id, or one that the calls have too, and at least one more.`,
  );
}

export async function readCovariateSheet(
  path: string,
  keys: JoinKeys,
  options: TableOptions,
  problems: Problem[],
): Promise<CovariateRow[]> {
  const content = await decodeContent(await readTableBytes(path), path, options.encoding, problems);
  const joinable = [...FILE_KEYS, ...ID_KEYS, ...[...keys.covariates.keys()].map(keyOf)].filter(Boolean);
  const headerOf = (rows: readonly Row[]): number => {
    const known = findHeader(rows, (cells) => cells.length > 1 && cells.some((cell) => joinable.includes(keyOf(cell))));
    // A column of recordings shows itself, whatever its name.
    const above = findHeader(rows, (cells) => cells.some(isAudioName)) - 1;
    return known < 0 && rows[above]?.cells.length > 1 ? above : known;
  };
  const rows = chooseRows(content, path, (some, separator) => separator !== ' ' && headerOf(some) >= 0, problems);
  if (!rows) throw unjoinable(path);
  return toRows(toSheet(rows, headerOf(rows), path, problems), keys, options, problems);
}
