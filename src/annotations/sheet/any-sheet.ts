// Lays out a table whose header Pipit does not know, or that has none, so that the user can say which column is which.
import type { Problem } from '../../core/errors.js';
import { SEPARATORS, splitRows, type Row } from './delimited.js';
import { SAMPLE_CHARACTERS, type Content } from './load.js';
import { isTime } from './numbers.js';
import { toSheet, type Sheet } from './sheet.js';

const timesIn = ({ cells }: Row): number => cells.filter(isTime).length;

/** Rows that could be calls have two times at least. */
const callRows = (rows: readonly Row[]): Row[] => rows.filter((row) => timesIn(row) >= 2);

/** The first of the candidates in which most rows could be calls. */
function likeliest<Candidate>(
  candidates: readonly Candidate[],
  rowsOf: (one: Candidate) => readonly Row[],
): Candidate | undefined {
  const counts = candidates.map((candidate) => callRows(rowsOf(candidate)).length);
  return counts.some(Boolean) ? candidates[counts.indexOf(Math.max(...counts))] : undefined;
}

function likeliestRows(content: Content, file: string): readonly Row[] {
  if (typeof content !== 'string') return likeliest(content, ({ rows }) => rows)?.rows ?? [];
  // Commas come late, since decimal commas would split any table into numbers.
  const separators = SEPARATORS.toSorted((a, b) => Number(', '.includes(a)) - Number(', '.includes(b)));
  const separator = likeliest(separators, (each) => splitRows(content.slice(0, SAMPLE_CHARACTERS), each, file));
  return separator === undefined ? [] : splitRows(content, separator, file);
}

/** Columns without a header are named `column_1`, `column_2` and so on. Undefined unless most rows could be calls. */
export function anySheet(content: Content, file: string, problems: Problem[]): Sheet | undefined {
  const rows = likeliestRows(content, file);
  const body = callRows(rows);
  const first = rows.indexOf(body[0]);
  if (first < 0 || 2 * body.length < rows.length - first) return undefined;
  const above = rows[first - 1];
  if (above?.cells.length >= body[0].cells.length && timesIn(above) === 0)
    return toSheet(rows, first - 1, file, problems);
  const width = body.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const header = { row: 0, cells: Array.from({ length: width }, (_, column) => `column_${column + 1}`) };
  return toSheet([header, ...rows.slice(first)], 0, file, problems);
}
