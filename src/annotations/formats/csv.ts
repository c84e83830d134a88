// Plain tables, which include warbleR's: its names and kilohertz are known to columns.ts.
import type { Problem } from '../../core/errors.js';
import { nameBeside } from '../columns.js';
import { covariateCells, covariateColumns } from '../covariates.js';
import { formatCsv, type Cell } from '../csv-writer.js';
import { findRoles } from '../roles.js';
import { distinctNames, type Sheet } from '../sheet/sheet.js';
import type { Annotation, TableOptions } from '../types.js';
import { readingOf, readRows, type Reading } from './columnar.js';
import { withSelectionColumn } from './selections.js';

export function readCsv(sheet: Sheet, options: TableOptions, problems: Problem[]): Reading {
  const roles = findRoles(sheet, options, problems);
  return readingOf('csv', sheet, roles, readRows(sheet, roles, options, problems));
}

export function writeCsv(calls: readonly Annotation[], separator: string): string {
  const annotations = withSelectionColumn(calls);
  const covariates = covariateColumns(annotations);
  const columns: [string, (annotation: Annotation) => Cell][] = [
    ['file', ({ file }) => file],
    ['start_s', ({ startSeconds }) => startSeconds],
    ['end_s', ({ endSeconds }) => endSeconds],
    ['low_hz', ({ lowHz }) => lowHz],
    ['high_hz', ({ highHz }) => highHz],
    ['label', ({ label }) => label],
  ];
  if (annotations.some(({ channel }) => channel))
    columns.push([nameBeside('channel', covariates), ({ channel }) => (channel ?? 0) + 1]);
  if (annotations.some(({ id }) => id)) columns.push(['id', ({ id }) => id]);
  const fixed = columns.map(([name]) => name);
  return formatCsv(
    [...fixed, ...distinctNames(covariates, fixed)],
    annotations.map((annotation) => [
      ...columns.map(([, cell]) => cell(annotation)),
      ...covariateCells(annotation, covariates),
    ]),
    separator,
  );
}
