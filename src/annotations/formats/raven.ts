import { InputError, type Problem } from '../../core/errors.js';
import { findColumn, findFileOffset, keyOf } from '../columns.js';
import { guardFormula, type Cell } from '../csv-writer.js';
import { Fault, problem } from '../problems.js';
import { isMissing, looksNumeric, parseTime, tidy } from '../sheet/numbers.js';
import { columnOf, distinctNames, type Sheet } from '../sheet/sheet.js';
import type { Annotation, TableOptions } from '../types.js';
import { covariateCells, covariateColumns, findRoles, readRows, type Roles } from './columnar.js';
import { tabbedLine } from './tabbed.js';

/** Raven rounds a file offset to the millisecond or finer. */
const OFFSET_ROUNDING_SECONDS = 0.001;
const BOOKKEEPING = /^(selection|view|channel\d?|(begin|end)(file|path)|fileoffsets?)$/;
const OWN_TEXT_COLUMNS = /^(begin|end|beg)(date|clock|hour|file|path|time|sample)|^(notes?|comments?)$/;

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

/** Users name their annotation column as they like. Measurements have a unit in brackets, or hold numbers. */
function firstAnnotationColumn(sheet: Sheet, keys: readonly string[], roles: Roles): number | undefined {
  const taken = [roles.file, roles.id, roles.start.column, roles.end.column];
  return [...keys.keys()].find((column) => {
    const isRavens =
      BOOKKEEPING.test(keys[column]) || OWN_TEXT_COLUMNS.test(keys[column]) || /[)）]$/.test(sheet.names[column]);
    return (
      !isRavens &&
      !taken.includes(column) &&
      columnOf(sheet, column).some((cell) => !isMissing(cell) && !looksNumeric(cell))
    );
  });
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

export function readRaven(whole: Sheet, options: TableOptions, problems: Problem[]): Annotation[] {
  const keys = whole.names.map(keyOf);
  const sheet = oneRowPerSelection(whole, keys);
  const found = findRoles(sheet, options, problems);
  const ignored = [...keys.keys()].filter((column) => BOOKKEEPING.test(keys[column]));
  const roles = { ...found, label: found.label ?? firstAnnotationColumn(sheet, keys, found), ignored };
  const offset = roles.file === undefined ? undefined : findFileOffset(keys);
  const cell = (index: number, key: string): string => sheet.rows[index].cells[findColumn(keys, [key]) ?? -1] ?? '';

  const annotations = readRows(sheet, roles, problems).flatMap((read, index) => {
    if (!read) return [];
    const { lowHz, highHz, ...bandless } = read;
    // A selection drawn on the waveform spans every frequency, which says nothing about the call.
    const hasBand = !(/^waveform/i.test(cell(index, 'view')) && lowHz === 0 && highHz);
    const file = read.file ?? cell(index, 'beginfile');
    const annotation = { ...(hasBand ? read : bandless), ...(file && { file }), selection: cell(index, 'selection') };
    if (!offset) return [annotation];
    const offsetSeconds = parseTime(sheet.rows[index].cells[offset.column], 'file offset', roles.mark, offset.scale);
    if (!(offsetSeconds instanceof Fault)) return [withinFile(annotation, offsetSeconds)];
    problems.push(problem('skipped', sheet.file, read.row, offsetSeconds.cause));
    return [];
  });
  if (!offset && keys[roles.file ?? -1]?.startsWith('begin')) refuseRunningTimes(sheet.file, annotations);
  return annotations;
}

/** What is known of each recording, in the order in which Raven is to open them. */
export type SoundFiles = ReadonlyMap<string, { readonly seconds: number; readonly sampleRate: number }>;

/** For a selection with no band, in a recording of unknown rate. */
const FALLBACK_HIGH_HZ = 22_050;

/** Where each file starts on Raven's running clock. One of unknown length is taken to end with its last call. */
function fileStarts(annotations: readonly Annotation[], sounds: SoundFiles): Map<string, number> {
  const lengths = new Map([...sounds].map(([file, { seconds }]) => [file, seconds]));
  for (const { file = '', endSeconds } of annotations)
    if (!sounds.has(file)) lengths.set(file, Math.max(lengths.get(file) ?? 0, Math.ceil(endSeconds)));
  const starts = new Map<string, number>();
  let clock = 0;
  for (const [file, seconds] of lengths) {
    starts.set(file, tidy(clock));
    clock += seconds;
  }
  return starts;
}

/** These tables get opened in spreadsheets too. Raven shows the guard, so only text that could run gets one. */
function ravenLine(cells: readonly Cell[]): string {
  return tabbedLine(
    cells.map((cell) => (typeof cell === 'string' && /^['=@]|^[+-].*[(|!]/.test(cell) ? guardFormula(cell) : cell)),
  );
}

const HEADER = ['Selection', 'View', 'Channel', 'Begin Time (s)', 'End Time (s)', 'Low Freq (Hz)', 'High Freq (Hz)'];

export function writeRaven(annotations: readonly Annotation[], sounds: SoundFiles): string {
  const starts = fileStarts(annotations, sounds);
  const hasClock = annotations.some(({ fileStartSeconds }) => fileStartSeconds !== undefined);
  const hasFiles = annotations.some(({ file }) => file);
  const hasIds = annotations.some(({ id }) => id);
  const fixed = [
    ...HEADER,
    ...(hasFiles ? ['Begin File', 'Begin Path', 'File Offset (s)'] : []),
    'Annotation',
    ...(hasIds ? ['id'] : []),
  ];
  const covariates = covariateColumns(annotations);
  const lines = annotations.map((annotation, index) => {
    const { file = '', startSeconds, endSeconds, lowHz, highHz, channel = 0 } = annotation;
    const clock = hasClock ? (annotation.fileStartSeconds ?? 0) : (starts.get(file) ?? 0);
    const sampleRate = sounds.get(file)?.sampleRate;
    return ravenLine([
      ...[index + 1, (lowHz ?? highHz) === undefined ? 'Waveform 1' : 'Spectrogram 1', channel + 1],
      ...[startSeconds, endSeconds].map((seconds) => (clock === 0 ? seconds : tidy(clock + seconds))),
      ...[lowHz ?? 0, highHz ?? (sampleRate ? sampleRate / 2 : Math.max(FALLBACK_HIGH_HZ, 2 * (lowHz ?? 0)))],
      ...(hasFiles ? [file.split(/[\\/]/).at(-1), file, startSeconds] : []),
      ...[annotation.label, ...(hasIds ? [annotation.id] : []), ...covariateCells(annotation, covariates)],
    ]);
  });
  return ravenLine([...fixed, ...distinctNames(covariates, [...fixed, 'label', 'file'])]) + lines.join('');
}
