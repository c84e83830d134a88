// Plain tables, which include warbleR's: its names and kilohertz are known to columns.ts.
import type { Problem } from '../../core/errors.js';
import { formatCsv, type Cell } from '../csv-writer.js';
import { distinctNames, type Sheet } from '../sheet/sheet.js';
import type { Annotation, TableOptions } from '../types.js';
import { covariateCells, covariateColumns, findRoles, readRows } from './columnar.js';

export function readCsv(sheet: Sheet, options: TableOptions, problems: Problem[]): Annotation[] {
  return readRows(sheet, findRoles(sheet, options, problems), problems).filter(
    (annotation) => annotation !== undefined,
  );
}

export function writeCsv(annotations: readonly Annotation[], separator: string): string {
  const columns: [string, (annotation: Annotation) => Cell][] = [
    ['file', ({ file }) => file],
    ['start_s', ({ startSeconds }) => startSeconds],
    ['end_s', ({ endSeconds }) => endSeconds],
    ['low_hz', ({ lowHz }) => lowHz],
    ['high_hz', ({ highHz }) => highHz],
    ['label', ({ label }) => label],
  ];
  if (annotations.some(({ channel }) => channel)) columns.push(['channel', ({ channel }) => (channel ?? 0) + 1]);
  if (annotations.some(({ id }) => id)) columns.push(['id', ({ id }) => id]);
  const fixed = columns.map(([name]) => name);
  const covariates = covariateColumns(annotations);
  return formatCsv(
    [...fixed, ...distinctNames(covariates, fixed)],
    annotations.map((annotation) => [
      ...columns.map(([, cell]) => cell(annotation)),
      ...covariateCells(annotation, covariates),
    ]),
    separator,
  );
}
