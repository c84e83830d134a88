import type { Problem } from '../../core/errors.js';
import { unguardFormula } from '../csv-writer.js';
import { problem, quoted, tooLarge } from '../problems.js';
import { TABLE_LIMITS } from '../types.js';
import type { Row } from './delimited.js';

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

export function toSheet(rows: readonly Row[], headerIndex: number, file: string, problems: Problem[]): Sheet {
  const written = rows[headerIndex].cells.map((name, index) => (index === 0 ? name.replace(/^# /, '') : name));
  if (written.length > TABLE_LIMITS.columns) throw tooLarge(file, TABLE_LIMITS.columns, 'columns');
  // Tables that were joined end to end repeat their header.
  const isRepeat = ({ cells }: Row): boolean =>
    cells.length === written.length && cells.every((cell, index) => cell === written[index]);
  const body = rows.slice(headerIndex + 1).filter((row) => !isRepeat(row));
  if (body.length * written.length > TABLE_LIMITS.cells) throw tooLarge(file, TABLE_LIMITS.cells, 'cells');
  const header = hasRowNames(written, body) ? ['', ...written] : written;

  const fitting = body.filter(({ row, cells }) => {
    if (cells.length <= header.length) return true;
    const cause = `it has ${cells.length} cells, but the header names ${header.length}. Name every column, and put quotes round any value that holds the separator.`;
    problems.push(problem('skipped', file, row, cause));
    return false;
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
