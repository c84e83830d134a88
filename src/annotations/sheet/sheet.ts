import type { Problem } from '../../core/errors.js';
import { unguardFormula } from '../csv-writer.js';
import { problem, quoted, tooLarge } from '../problems.js';
import { TABLE_LIMITS } from '../types.js';
import type { Row } from './delimited.js';
import { looksNumeric } from './numbers.js';

/** Rows under a header. Each has a cell for every name, and the names differ even when case is ignored. */
export interface Sheet {
  readonly file: string;
  readonly names: readonly string[];
  readonly rows: readonly Row[];
}

/** Titles and notes may stand above the header, but not more of them than this. */
const MOST_TITLE_ROWS = 100;

export function findHeader(rows: readonly Row[], isHeader: (cells: readonly string[]) => boolean): number {
  return rows.slice(0, MOST_TITLE_ROWS).findIndex(({ cells }) => isHeader(cells));
}

/** Gives a name that is taken, or repeated, the suffix `_2`, `_3` and so on. */
export function distinctNames(names: readonly string[], taken: readonly string[] = []): string[] {
  const used = new Set(taken.map((name) => name.toLowerCase()));
  const given = new Set(names.map((name) => name.toLowerCase()));
  return names.map((name) => {
    let free = name;
    for (let copy = 2; used.has(free.toLowerCase()) || (free !== name && given.has(free.toLowerCase())); copy++)
      free = `${name}_${copy}`;
    used.add(free.toLowerCase());
    return free;
  });
}

/** R's `write.table` starts each row with its number, and gives that column no name at all. */
function hasRowNames(header: readonly string[], body: readonly Row[]): boolean {
  const numbered = body.every(({ cells }) => /^\d+$/.test(cells[0]) && cells.length <= header.length + 1);
  const distinct = new Set(body.map(({ cells }) => cells[0])).size === body.length;
  return (
    numbered &&
    distinct &&
    body.some(({ cells }) => cells.length > header.length) &&
    !/^(selec|id$|start|begin|onset)/i.test(header[0])
  );
}

/** A row of units under the header joins it, since `ms` or `kHz` changes what the numbers mean. */
function withUnits(names: readonly string[], next: Row | undefined): string[] | undefined {
  const units = next?.cells.map((cell) => cell.replace(/^[([]|[)\]]$/g, '')) ?? [];
  if (!units.some((unit) => /^(m?s|sec|seconds|-+)$/.test(unit)) || !units.every((unit) => /^[^\d.]{0,8}$/.test(unit)))
    return undefined;
  return names.map((name, column) =>
    /^(ms|k?Hz)$/i.test(units[column] ?? '') && !/[_ (](m?s|k?hz)\)?$/i.test(name)
      ? `${name} (${units[column]})`
      : name,
  );
}

/** Why a row under the header is not one of the table's own. */
function misfit({ cells }: Row, width: number): string | undefined {
  if (
    /^((grand |sub)?totals?|sum|mean|average):?$/i.test(cells.find(Boolean) ?? '') &&
    cells.slice(cells.findIndex(Boolean) + 1).every((cell) => cell === '' || looksNumeric(cell))
  )
    return 'it sums up the other rows.';
  if (cells.length <= width) return undefined;
  return `it has ${cells.length} cells, but the header names ${width}. Name every column, and put quotes round any value that holds the separator.`;
}

export function toSheet(rows: readonly Row[], headerIndex: number, file: string, problems: Problem[]): Sheet {
  const written = rows[headerIndex].cells.map((name, index) => (index === 0 ? name.replace(/^# /, '') : name));
  if (written.length > TABLE_LIMITS.columns) throw tooLarge(file, TABLE_LIMITS.columns, 'columns');
  // Tables that were joined end to end repeat their header.
  const isRepeat = ({ cells }: Row): boolean =>
    cells.length === written.length && cells.every((cell, index) => cell === written[index]);
  const named = withUnits(written, rows[headerIndex + 1]);
  const body = rows.slice(headerIndex + (named ? 2 : 1)).filter((row) => !isRepeat(row));
  if (body.length * written.length > TABLE_LIMITS.cells) throw tooLarge(file, TABLE_LIMITS.cells, 'cells');
  const header = hasRowNames(written, body) ? ['', ...(named ?? written)] : (named ?? written);

  const fitting = body.filter((row) => {
    const cause = misfit(row, header.length);
    if (cause) problems.push(problem('skipped', file, row.row, cause));
    return !cause;
  });
  const isFiller = (column: number): boolean =>
    header[column] === '' && fitting.every(({ cells }) => !cells[column] || (column === 0 && /^\d+$/.test(cells[0])));
  const columns = [...header.keys()].filter((column) => !isFiller(column));
  const plain = columns.map((column) => unguardFormula(header[column]).replace(/\s+/g, ' ') || `column_${column + 1}`);
  const names = distinctNames(plain);
  names.forEach((name, index) => {
    const cause = `two columns are named ${quoted(plain[index])}. The later one is kept as ${quoted(name)}.`;
    const differs = ({ cells }: Row): boolean => cells[columns[index]] !== cells[columns[first]];
    const first = plain.findIndex((other) => other.toLowerCase() === plain[index].toLowerCase());
    if (name !== plain[index] && fitting.some(differs))
      problems.push(problem('warning', file, rows[headerIndex].row, cause));
  });
  return {
    file,
    names,
    rows: fitting.map(({ row, cells }) => ({ row, cells: columns.map((column) => cells[column] ?? '') })),
  };
}

export function columnOf(sheet: Sheet, column: number): string[] {
  return sheet.rows.map(({ cells }) => cells[column]);
}
