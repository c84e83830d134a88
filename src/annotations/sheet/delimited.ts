// CSV libraries let one stray quote swallow every later row. Tables from Raven and Audacity are never quoted, and
// their labels may hold any character, so here a quote counts only where it closes properly.
import { tooLarge } from '../problems.js';
import { TABLE_LIMITS } from '../types.js';

export interface Row {
  /** As a spreadsheet numbers it. */
  readonly row: number;
  /** Trimmed, and without the empty ones at the end. */
  readonly cells: readonly string[];
}

export const SEPARATORS = ['\t', ',', ';', '|', ' '];

/** The cell whose opening quote is at `open`, and where it ends. Undefined unless it closes at the end of a cell. */
function quotedCell(text: string, open: number, separator: string, width: number): [string, number] | undefined {
  let close = text.indexOf('"', open + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  if (close < 0) return undefined;
  let end = close + 1;
  while (text[end] === ' ' && separator !== ' ') end++;
  if (end < text.length && text[end] !== separator && text[end] !== '\n') return undefined;
  const content = text.slice(open + 1, close);
  // A note may span lines, but two ditto marks on different rows must not be taken for one.
  const cells = content.includes('\n') ? content.split(separator, width + 2).length : 0;
  const isDitto = content[0] === '\n' || content[0] === separator;
  const swallowsRows = cells > 1 && (separator === '\t' || isDitto || (width > 2 && cells >= width));
  return swallowsRows ? undefined : [content.replaceAll('""', '"'), end];
}

export function withoutEmptyEnd(cells: string[]): string[] {
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** The rows that hold anything. A space as the separator stands for any run of spaces. */
export function splitRows(
  text: string,
  separator: string,
  file: string,
  limits: { readonly rows: number; readonly cells: number } = TABLE_LIMITS,
): Row[] {
  const rows: Row[] = [];
  let cells: string[] = [];
  let [row, width, total] = [1, 0, 0];
  for (let at = 0; at <= text.length; at++) {
    while (text[at] === ' ') at++;
    const cell = text[at] === '"' ? quotedCell(text, at, separator, width) : undefined;
    const start = at;
    if (cell) at = cell[1];
    else while (at < text.length && text[at] !== separator && text[at] !== '\n') at++;
    cells.push((cell ? cell[0] : text.slice(start, at)).trim());
    if (++total > limits.cells) throw tooLarge(file, limits.cells, 'cells');
    if (text[at] === separator) continue;
    if (withoutEmptyEnd(cells).length > 0) rows.push({ row, cells });
    if (rows.length > limits.rows + 1) throw tooLarge(file, limits.rows, 'rows');
    width = Math.max(width, cells.length);
    cells = [];
    row++;
  }
  return rows;
}
