// What most formats share: a call to a row, under named columns.
import type { Problem } from '../../core/errors.js';
import { keyOf } from '../columns.js';
import { readCovariates } from '../covariates.js';
import { unguardFormula } from '../csv-writer.js';
import { Fault, problem, quoted } from '../problems.js';
import { choicesIn, HIGHEST_KILOHERTZ, type Roles } from '../roles.js';
import { isMissing, parseNumber, parseTime, tidy, type DecimalMark } from '../sheet/numbers.js';
import type { Sheet } from '../sheet/sheet.js';
import type { Annotation, AnnotationTable, TableOptions } from '../types.js';

export type Reading = Omit<AnnotationTable, 'problems'>;

export function readingOf(
  format: Reading['format'],
  sheet: Sheet,
  roles: Roles,
  rows: readonly (Annotation | undefined)[],
): Reading {
  return { format, columns: choicesIn(sheet, roles), annotations: rows.filter((row) => row !== undefined) };
}

/** The recording that a row names, under its folder if that has a column of its own. */
export function fileIn(cells: readonly string[], { file = -1, folder = -1 }: Pick<Roles, 'file' | 'folder'>): string {
  const [name, above] = [file, folder].map((column) =>
    isMissing(cells[column] ?? '') ? '' : unguardFormula(cells[column]),
  );
  return name && above && above !== '.' ? `${above.replace(/[\\/]+$/, '')}/${name}` : name;
}

export function checkSpan(
  start: number | Fault,
  end: number | Fault,
): Fault | { startSeconds: number; endSeconds: number } {
  if (start instanceof Fault) return start;
  if (end instanceof Fault) return end;
  return end < start
    ? new Fault(`the call ends at ${end} s, before it starts at ${start} s.`)
    : { startSeconds: start, endSeconds: end };
}

/** A negative frequency is how Audacity says that there is none. */
export function readBand(
  cells: readonly string[],
  scales: readonly number[],
  mark?: DecimalMark,
): Fault | { lowHz?: number; highHz?: number } {
  const values = cells.map((cell, edge) =>
    isMissing(cell) || /^[-–—?]$/.test(cell) ? -1 : parseNumber(cell, mark) * scales[edge],
  );
  const bad = values.findIndex((value) => !(value < 1e9));
  if (bad >= 0)
    return new Fault(`the frequency ${quoted(cells[bad])} is not a number, so the call is used without a band.`);
  const [low, high] = values.map((value, edge) => (scales[edge] === 1 ? value : tidy(value)));
  if (high > 0 && low > high)
    return new Fault(
      `its low frequency, ${low} Hz, is above its high one, ${high} Hz, so the call is used without a band.`,
    );
  return low === high ? {} : { ...(low >= 0 && { lowHz: low }), ...(high > 0 && { highHz: high }) };
}

/** One entry for each row of the sheet: undefined where the row was left out, with the reason in `problems`. */
export function readRows(
  sheet: Sheet,
  roles: Roles,
  options: TableOptions,
  problems: Problem[],
): (Annotation | undefined)[] {
  const { start, end, low, high, mark } = roles;
  // A label taken from a column such as `species` stays available under that name too.
  const label =
    roles.label !== undefined && /^(label|annotation)$/.test(keyOf(sheet.names[roles.label])) ? roles.label : undefined;
  const measures = [start, end, low, high].map((measure) => measure?.column);
  const covariates = readCovariates(
    sheet,
    [roles.file, roles.channel, roles.id, label, ...measures, ...roles.ignored],
    options,
    problems,
  );
  const inHertz: number[] = [];
  const annotations = sheet.rows.map(({ row, cells }, index) => {
    const text = (column: number | undefined): string => (column === undefined ? '' : unguardFormula(cells[column]));
    const from = parseTime(cells[start.column], 'start', mark, start.scale);
    const to = parseTime(cells[end.column], roles.endIsDuration ? 'duration' : 'end', mark, end.scale);
    const span = checkSpan(
      from,
      roles.endIsDuration && typeof from === 'number' && typeof to === 'number' ? tidy(from + to) : to,
    );
    if (span instanceof Fault) return void problems.push(problem('skipped', sheet.file, row, span.cause));
    const edges = [text(low?.column), text(high?.column)];
    const scales = [low?.scale ?? 1, high?.scale ?? 1];
    const isInHertz = edges.some((cell, edge) => scales[edge] > 1 && parseNumber(cell, mark) > HIGHEST_KILOHERTZ);
    if (isInHertz) inHertz.push(row);
    const band = readBand(edges, isInHertz ? [1, 1] : scales, mark);
    if (band instanceof Fault) problems.push(problem('warning', sheet.file, row, band.cause));
    return {
      row,
      ...(fileIn(cells, roles) && { file: fileIn(cells, roles) }),
      ...(text(roles.id) && { id: text(roles.id) }),
      ...span,
      ...(!(band instanceof Fault) && band),
      ...(!isMissing(text(roles.channel)) && { channel: parseInt(text(roles.channel)) - 1 }),
      label: text(roles.label),
      covariates: covariates[index],
    };
  });
  if (inHertz.length > 0) {
    const more = inHertz.length > 1 ? `, as were those of ${inHertz.length - 1} more rows` : '';
    const cause = `its frequencies are too high to be in kHz, as the columns' names have it, and were read as Hz${more}.`;
    problems.push(problem('warning', sheet.file, inHertz[0], cause));
  }
  return annotations;
}
