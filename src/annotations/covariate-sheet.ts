import { InputError, type Problem } from '../core/errors.js';
import { FILE_KEYS, findColumn, findEnd, findStart, keyOf } from './columns.js';
import { unguardFormula } from './csv-writer.js';
import { readCovariates } from './formats/columnar.js';
import type { Row } from './sheet/delimited.js';
import { chooseRows, decodeContent, readTableBytes } from './sheet/load.js';
import { decimalMarkOf, parseTime } from './sheet/numbers.js';
import { columnOf, findHeader, toSheet, type Sheet } from './sheet/sheet.js';
import type { TableOptions } from './types.js';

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
  readonly covariates: readonly string[];
}

const ID_KEYS = ['id', 'callid', 'call'];
const SELECTION_KEYS = ['selection', 'selec'];

function toRows(sheet: Sheet, { hasId, covariates: known }: JoinKeys): CovariateRow[] {
  const keys = sheet.names.map(keyOf);
  const file = findColumn(keys, FILE_KEYS);
  const named = findColumn(keys, ID_KEYS);
  const id = named !== undefined && (file === undefined || columnOf(sheet, named).some(hasId)) ? named : undefined;
  const start = file === undefined ? undefined : findStart(keys);
  // A `start` that is a date or a time of day is about the recording, and joins nothing.
  const time = start && columnOf(sheet, start.column).some((cell) => /^[\d.,]+$/.test(cell)) ? start : undefined;
  const knownAs = (column: number): string | undefined => known.find((name) => keyOf(name) === keys[column]);
  const selection = known.find((name) => SELECTION_KEYS.includes(keyOf(name)));
  const shared = file === undefined ? [...keys.keys()].find(knownAs) : selection && findColumn(keys, SELECTION_KEYS);
  const key = typeof shared === 'number' && id === undefined ? shared : undefined;
  const mark = decimalMarkOf(sheet.rows.flatMap(({ cells }) => cells));
  const covariates = readCovariates(sheet, [id, file, key, time?.column, time && findEnd(keys)?.column], mark);
  return sheet.rows.map(({ row, cells }, index) => {
    const text = (column: number): string => unguardFormula(cells[column]);
    if (id !== undefined) return { row, id: text(id), covariates: covariates[index] };
    const seconds = time && parseTime(cells[time.column], 'start', mark, time.scale);
    return {
      row,
      file: file === undefined ? undefined : text(file),
      startSeconds: typeof seconds === 'object' ? NaN : seconds,
      shared: key === undefined ? undefined : [knownAs(key) ?? (selection as string), text(key)],
      covariates: covariates[index],
    };
  });
}

export async function readCovariateSheet(
  path: string,
  keys: JoinKeys,
  options: TableOptions,
  problems: Problem[],
): Promise<CovariateRow[]> {
  const content = await decodeContent(await readTableBytes(path), path, options.encoding, problems);
  const joinable = [...FILE_KEYS, ...ID_KEYS, ...keys.covariates.map(keyOf)].filter(Boolean);
  const isHeader = (cells: readonly string[]): boolean =>
    cells.length > 1 && cells.some((cell) => joinable.includes(keyOf(cell)));
  const suits = (rows: readonly Row[], separator?: string): boolean =>
    separator !== ' ' && findHeader(rows, isHeader) >= 0;
  const rows = chooseRows(content, path, suits, problems);
  if (rows) return toRows(toSheet(rows, findHeader(rows, isHeader), path, problems), keys);
  throw new InputError(
    `${path}: a sheet of covariates needs a column named file or id, or one that the calls have too, and at least one more.`,
  );
}
