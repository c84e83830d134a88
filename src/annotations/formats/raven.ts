import { InputError, type Problem } from '../../core/errors.js';
import { findColumn, findFileOffset, isAudioName, keyOf } from '../columns.js';
import { Fault, problem } from '../problems.js';
import { findRoles, holdsLabels, type Roles } from '../roles.js';
import { isMissing, looksNumeric, parseTime, tidy } from '../sheet/numbers.js';
import { columnOf, type Sheet } from '../sheet/sheet.js';
import type { Annotation, TableOptions } from '../types.js';
import { readColumn } from '../values/column.js';
import { readingOf, readRows, type Reading } from './columnar.js';

/** Raven rounds a file offset to the millisecond or finer. */
const OFFSET_ROUNDING_SECONDS = 0.001;
const BOOKKEEPING = /^(selection|view|channel\d?|(begin|end)(file|path)|fileoffsets?)$/;
const OTHER_TEXT_COLUMNS =
  /^(begin|end|beg)(date|clock|hour|file|path|time|sample)|^((note|comment|remark)s?|annotator|observer|analyst|reviewer|recordist|recorder|detector|initials|quality|checked|verified|selecfile|table)$/;
export const HEADER = [
  'Selection',
  'View',
  'Channel',
  'Begin Time (s)',
  'End Time (s)',
  'Low Freq (Hz)',
  'High Freq (Hz)',
];
export const FILE_HEADER = ['Begin File', 'Begin Path', 'File Offset (s)'];

export function isRaven(sheet: Sheet): boolean {
  return sheet.names.some((name) => /^begintimes?$/.test(keyOf(name)));
}

/** A selection has a row for each view. The spectrogram's is the one with all the measurements. */
function oneRowPerSelection(sheet: Sheet, keys: readonly string[]): Sheet {
  const view = keys.indexOf('view');
  const identifying = [...keys.keys()].filter((column) =>
    /^(selection|channel|begin(file|path|times?))$/.test(keys[column]),
  );
  const identity = (cells: readonly string[]): string =>
    identifying.map((column) => cells[column].normalize('NFKC')).join('\t');
  const rank = (cells: readonly string[]): number =>
    /^spectrogram(?! slice)/i.test(cells[view] ?? '') ? Infinity : cells.filter(Boolean).length;
  const best = new Map<string, readonly string[]>();
  for (const { cells } of sheet.rows)
    if (rank(cells) > rank(best.get(identity(cells)) ?? [])) best.set(identity(cells), cells);
  // Two rows of one view are two selections. Where views are not named, the selection's number decides.
  const isKept = (cells: readonly string[], chosen: readonly string[]): boolean =>
    cells === chosen || (cells[view] ? cells[view] === chosen[view] : !cells[keys.indexOf('selection')]);
  return { ...sheet, rows: sheet.rows.filter(({ cells }) => isKept(cells, best.get(identity(cells)) ?? cells)) };
}

/** In these, any column after the labels is a covariate, and selections may be numbered only by their order. */
function isWrittenByPipit({ names }: Sheet): boolean {
  const starts = (header: readonly string[]): boolean => header.every((name, column) => names[column] === name);
  return starts([...HEADER, ...FILE_HEADER, 'Annotation']);
}

/** Users name their annotation column as they like. Measurements have a unit in brackets, or hold numbers. */
function annotationColumn(sheet: Sheet, keys: readonly string[], roles: Roles): number | undefined {
  const taken = [roles.file, roles.id, roles.start.column, roles.end.column];
  const candidates = [...keys.keys()].filter((column) => {
    const [name, cells] = [sheet.names[column], columnOf(sheet, column)];
    const isRavens = BOOKKEEPING.test(keys[column]) || OTHER_TEXT_COLUMNS.test(keys[column]) || /[)）]$/.test(name);
    return (
      !isRavens &&
      !taken.includes(column) &&
      holdsLabels(sheet, column) &&
      cells.some((cell) => !isMissing(cell) && !looksNumeric(cell) && !isAudioName(cell)) &&
      readColumn(name, cells).kind !== 'moment'
    );
  });
  return candidates.find((column) => /species|call|song|type|label|sound|class/.test(keys[column])) ?? candidates.at(0);
}

/** Without offsets, times that never go back from one file to the next may be running across the files. */
function refuseRunningTimes(file: string, annotations: readonly Annotation[]): void {
  const order = annotations.toSorted((a, b) => a.startSeconds - b.startSeconds).map((annotation) => annotation.file);
  const files = new Set(order).size;
  if (files < 2 || order.filter((name, index) => name !== order[index - 1]).length > files) return;
  throw new InputError(
    `${file}: it covers ${files} recordings but has no “File Offset (s)” column, so its times may run on from one ` +
      'recording to the next. In Raven, add the File Offset measurement and save the table again.',
  );
}

function withinFile(annotation: Annotation, offsetSeconds: number): Annotation {
  const fileStartSeconds = tidy(annotation.startSeconds - offsetSeconds);
  if (Math.abs(fileStartSeconds) < OFFSET_ROUNDING_SECONDS) return annotation;
  return {
    ...annotation,
    startSeconds: offsetSeconds,
    endSeconds: tidy(annotation.endSeconds - fileStartSeconds),
    fileStartSeconds,
  };
}

export function readRaven(whole: Sheet, options: TableOptions, problems: Problem[]): Reading {
  const keys = whole.names.map(keyOf);
  const sheet = oneRowPerSelection(whole, keys);
  const found = findRoles(sheet, options, problems);
  const ignored = [...keys.keys()].filter((column) => BOOKKEEPING.test(keys[column]));
  const guessesLabel = found.label === undefined && options.labelColumn === undefined && !isWrittenByPipit(sheet);
  const label = guessesLabel ? annotationColumn(sheet, keys, found) : found.label;
  const roles = { ...found, label, ignored: [...found.ignored, ...ignored] };
  const offset = roles.file === undefined ? undefined : findFileOffset(keys);
  const cell = (index: number, key: string): string => sheet.rows[index].cells[findColumn(keys, [key]) ?? -1] ?? '';
  const isMerelyCounted =
    isWrittenByPipit(sheet) && sheet.rows.every((_, index) => cell(index, 'selection') === String(index + 1));

  const annotations = readRows(sheet, roles, options, problems).flatMap((read, index) => {
    if (!read) return [];
    const { lowHz, highHz, ...bandless } = read;
    // A selection drawn on the waveform spans every frequency, which says nothing about the call.
    const hasBand = !(/^waveform/i.test(cell(index, 'view')) && lowHz === 0 && highHz);
    const file = read.file ?? (options.fileColumn === undefined && cell(index, 'beginfile'));
    const annotation = {
      ...(hasBand ? read : bandless),
      ...(file && { file }),
      selection: isMerelyCounted ? '' : cell(index, 'selection'),
    };
    if (!offset) return [annotation];
    const offsetSeconds = parseTime(sheet.rows[index].cells[offset.column], 'file offset', roles.mark, offset.scale);
    if (!(offsetSeconds instanceof Fault)) return [withinFile(annotation, offsetSeconds)];
    problems.push(problem('skipped', sheet.file, read.row, offsetSeconds.cause));
    return [];
  });
  if (!offset && keys[roles.file ?? -1]?.startsWith('begin')) refuseRunningTimes(sheet.file, annotations);
  return readingOf('raven', sheet, roles, annotations);
}
