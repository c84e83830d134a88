// The columns of a table or sheet that have no other role.
import type { Problem } from '../core/errors.js';
import { unguardFormula } from './csv-writer.js';
import { problem, quoted } from './problems.js';
import { columnOf, type Sheet } from './sheet/sheet.js';
import type { Annotation, TableOptions } from './types.js';
import { readColumn } from './values/column.js';
import { axisNamed, hemisphereColumn, inHemisphere, namesPartOfDegree } from './values/degrees.js';
import { marksShownBy } from './values/quantities.js';
import type { Remark } from './values/remark.js';

export const inColumn = (name: string, { cause }: Remark): string => `in the column ${quoted(name)}, ${cause}`;

/** A latitude or longitude takes its sign from its column of hemispheres, so that it can be compared as it stands. */
function withHemispheres(name: string, names: readonly string[], cells: (column: string) => string[]): string[] {
  const axis = axisNamed(name);
  const beside = axis && !namesPartOfDegree(name) && hemisphereColumn(name, axis, names, cells);
  if (!beside) return cells(name);
  const hemispheres = cells(beside);
  return cells(name).map((cell, row) =>
    inHemisphere(Number(cell), hemispheres[row]) < Number(cell) ? `-${cell.replace('+', '')}` : cell,
  );
}

/** Every column but `taken`, for each row in turn. */
export function readCovariates(
  sheet: Sheet,
  taken: readonly (number | undefined)[],
  { dateOrder }: TableOptions,
  problems: Problem[],
): Record<string, string>[] {
  const columns = [...sheet.names.keys()].filter((column) => !taken.includes(column));
  const marks = marksShownBy(sheet.rows.slice(0, 2000).flatMap(({ cells }) => cells));
  const read = columns.map((column) => {
    const [name, cells] = [sheet.names[column], columnOf(sheet, column).map(unguardFormula)];
    const { values, remarks } = readColumn(name, cells, { dateOrder, marks });
    for (const remark of remarks)
      problems.push(
        problem(remark.severity, sheet.file, sheet.rows[cells.indexOf(remark.cell)].row, inColumn(name, remark)),
      );
    return values;
  });
  const names = columns.map((column) => sheet.names[column]);
  const signed = names.map((name) => withHemispheres(name, names, (column) => read[names.indexOf(column)]));
  return sheet.rows.map((_, index) => Object.fromEntries(names.map((name, at) => [name, signed[at][index]])));
}

/** The covariates that any of the annotations has, in the order first met. */
export function covariateColumns(annotations: readonly Pick<Annotation, 'covariates'>[]): string[] {
  const names = new Set<string>();
  for (const { covariates } of annotations) for (const name of Object.keys(covariates)) names.add(name);
  return [...names];
}

export function covariateCells({ covariates }: Pick<Annotation, 'covariates'>, names: readonly string[]): string[] {
  return names.map((name) => (Object.hasOwn(covariates, name) ? covariates[name] : ''));
}
