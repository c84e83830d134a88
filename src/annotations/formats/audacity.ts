// A label track: `start, end, label` with no header. A row that starts with a backslash gives the band of the one above.
import type { Problem } from '../../core/errors.js';
import { Fault, problem } from '../problems.js';
import type { Row } from '../sheet/delimited.js';
import { decimalMarkOf, looksNumeric, parseTime } from '../sheet/numbers.js';
import type { Annotation } from '../types.js';
import { checkSpan, readBand } from './columnar.js';
import { tabbedLine } from './tabbed.js';

const isBand = ({ cells }: Row): boolean => cells[0] === '\\';
const isLabel = ({ cells }: Row): boolean => cells.length >= 2 && looksNumeric(cells[0]) && looksNumeric(cells[1]);

/** Numbers in a third and a fourth column make it some other table, which has lost its header. */
export function isAudacity(rows: readonly Row[], separator?: string): boolean {
  const labels = rows.filter(isLabel);
  const isOther = ({ cells }: Row): boolean =>
    cells.length > 3 && (looksNumeric(cells[2]) || (cells.length > 4 && separator !== ' '));
  // Under the wrong separator, `0,5;1,5` would read as a label from 0 to `5;1`, and fail here.
  return (
    labels.length > 0 &&
    2 * labels.length >= rows.filter((row) => !isBand(row)).length &&
    2 * labels.filter(isOther).length < labels.length
  );
}

export function readAudacity(rows: readonly Row[], file: string, problems: Problem[]): Annotation[] {
  const mark = decimalMarkOf(rows.flatMap(({ cells }) => cells.slice(0, 2)));
  const hasScores = rows.filter(isLabel).every(({ cells }) => cells.length === 4 && looksNumeric(cells[3]));
  return rows.flatMap(({ row, cells }, index) => {
    const skip = (cause: string): [] => (problems.push(problem('skipped', file, row, cause)), []);
    if (isBand(rows[index]))
      return index === 0 || isBand(rows[index - 1]) ? skip('it gives a band, but follows no label.') : [];
    const span = checkSpan(parseTime(cells[0], 'start', mark), parseTime(cells[1] ?? '', 'end', mark));
    if (span instanceof Fault) return skip(span.cause);
    const next = rows[index + 1];
    const band = next && isBand(next) ? readBand([next.cells[1] ?? '', next.cells[2] ?? ''], [1, 1], mark) : {};
    if (band instanceof Fault) problems.push(problem('warning', file, next.row, band.cause));
    const covariates: Record<string, string> = hasScores ? { confidence: cells[3].replace(',', '.') } : {};
    return [
      {
        row,
        ...span,
        ...(!(band instanceof Fault) && band),
        label: cells.slice(2, hasScores ? 3 : undefined).join(' '),
        covariates,
      },
    ];
  });
}

/** A track belongs to one recording, and holds no covariates. */
export function writeAudacity(annotations: readonly Annotation[]): string {
  const lines = annotations.map(({ startSeconds, endSeconds, label, lowHz, highHz }) => {
    const band = (lowHz ?? highHz) === undefined ? '' : tabbedLine(['\\', lowHz ?? -1, highHz ?? -1]);
    return tabbedLine([startSeconds, endSeconds, label]) + band;
  });
  return lines.join('');
}
