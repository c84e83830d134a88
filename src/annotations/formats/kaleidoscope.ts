// Kaleidoscope's cluster.csv and id.csv, a layout that BirdNET writes too.
import type { Problem } from '../../core/errors.js';
import { keyOf } from '../columns.js';
import { findRoles } from '../roles.js';
import type { Sheet } from '../sheet/sheet.js';
import type { TableOptions } from '../types.js';
import { readingOf, readRows, type Reading } from './columnar.js';

/** A person's verdict comes before the program's, row by row. */
const LABEL_KEYS = ['manualid', 'autoid', 'top1match', 'commonname', 'scientificname'];

export function isKaleidoscope({ names }: Sheet): boolean {
  return ['infile', 'offset', 'duration'].every((key) => names.map(keyOf).includes(key));
}

export function readKaleidoscope(sheet: Sheet, options: TableOptions, problems: Problem[]): Reading {
  const keys = sheet.names.map(keyOf);
  // Fmin and Fmax measure the loudest frequency, in Hz or kHz by the kind of table, and do not bound the call.
  const { lowColumn = '', highColumn = '' } = options;
  const found = findRoles(sheet, { ...options, lowColumn, highColumn }, problems, LABEL_KEYS);
  const channel = keys.indexOf('channel');
  const roles = { ...found, channel: undefined, ignored: [channel, keys.indexOf('indir')] };
  const labels = options.labelColumn === undefined ? LABEL_KEYS.map((key) => keys.indexOf(key)) : [];
  const annotations = readRows(sheet, roles, options, problems).map((read, index) => {
    const { cells } = sheet.rows[index];
    return (
      read && {
        ...read,
        label: read.label || (labels.map((column) => cells[column]).find(Boolean) ?? ''),
        // It counts channels from 0.
        ...(/^\d\d?$/.test(cells[channel] ?? '') && { channel: Number(cells[channel]) }),
      }
    );
  });
  return readingOf('kaleidoscope', sheet, roles, annotations);
}
