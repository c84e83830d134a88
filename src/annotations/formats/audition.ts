// Adobe Audition's markers: `Name, Start, Duration, Time Format, Type, Description`. Each row says how its times count.
import type { Problem } from '../../core/errors.js';
import { keyOf } from '../columns.js';
import { problem, quoted } from '../problems.js';
import { findRoles } from '../roles.js';
import { tidy } from '../sheet/numbers.js';
import type { Sheet } from '../sheet/sheet.js';
import type { TableOptions } from '../types.js';
import { readRows, readingOf, type Reading } from './columnar.js';

export function isAudition({ names }: Sheet): boolean {
  const has = (...keys: string[]): boolean => keys.every((key) => names.map(keyOf).includes(key));
  return has('name', 'start', 'duration') && (has('timeformat') || has('type', 'description'));
}

/** A time as a plain table writes it. Undefined for bars and beats, and for timecode that drifts from the clock. */
function plainTime(cell: string, format = ''): string | undefined {
  if (/^(decimal)?$/i.test(format)) return cell;
  const [, count, unit] = /^(\d+) ?(hz|fps)$/i.exec(format) ?? [];
  if (unit?.toLowerCase() === 'hz') return /^\d+$/.test(cell) ? String(tidy(Number(cell) / Number(count))) : undefined;
  const [hours, minutes, seconds, frames] = /^(\d+):(\d\d):(\d\d):(\d+)$/.exec(cell)?.slice(1).map(Number) ?? [];
  return unit && frames >= 0 ? String(tidy(3600 * hours + 60 * minutes + seconds + frames / Number(count))) : undefined;
}

export function readAudition(written: Sheet, options: TableOptions, problems: Problem[]): Reading {
  const keys = written.names.map(keyOf);
  const [start, duration, format, type] = ['start', 'duration', 'timeformat', 'type'].map((key) => keys.indexOf(key));
  const rows = written.rows.flatMap(({ row, cells }) => {
    const [from, length] = [start, duration].map((column) => plainTime(cells[column], cells[format]));
    if (from !== undefined && length !== undefined)
      return { row, cells: cells.with(start, from).with(duration, length) };
    const cause = `its times are in ${quoted(cells[format])}. In Audition, set the time display to Decimal and export the markers again.`;
    return (problems.push(problem('skipped', written.file, row, cause)), []);
  });
  const sheet = { ...written, rows };
  const found = findRoles(sheet, options, problems, ['name', 'description']);
  const roles = { ...found, ignored: [format, type] };
  return readingOf('audition', sheet, roles, readRows(sheet, roles, options, problems));
}
