export type Cell = string | number | undefined;

/** Apostrophes count too, so that guarding can be undone exactly. A lone sign, a common label, is harmless. */
const FORMULA_START = /^'*(?![+-]$)[=+\-@\t\r]/;
const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A spreadsheet runs text that starts like a formula. An apostrophe in front keeps it text. */
export function guardFormula(text: string): string {
  return FORMULA_START.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA_START.test(text) ? text.slice(1) : text;
}

function formatCell(cell: Cell): string {
  if (typeof cell !== 'string') return cell === undefined || !Number.isFinite(cell) ? '' : String(cell);
  const text = guardFormula(cell);
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Lines that follow those of `formatCsv`. */
export function formatRows(rows: readonly (readonly Cell[])[], separator = ','): string {
  return rows.map((row) => `${row.map(formatCell).join(separator)}\n`).join('');
}

/** CSV that Excel and R both open rightly. The byte-order mark tells Excel that it is UTF-8. NaN is left empty. */
export function formatCsv(header: readonly string[], rows: Iterable<readonly Cell[]>, separator = ','): string {
  return `\uFEFF${formatRows([header, ...rows], separator)}`;
}
