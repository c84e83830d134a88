import { InputError, type Problem } from '../core/errors.js';
import { isCallHeader, keyOf } from './columns.js';
import { isAudacity, readAudacity } from './formats/audacity.js';
import { isAudition, readAudition } from './formats/audition.js';
import { isBirdNet, keepConfident, readBirdNet } from './formats/birdnet.js';
import type { Reading } from './formats/columnar.js';
import { readCsv } from './formats/csv.js';
import { isKaleidoscope, readKaleidoscope } from './formats/kaleidoscope.js';
import { isTextGrid, readTextGrid } from './formats/praat.js';
import { isRaven, readRaven } from './formats/raven.js';
import { problem, quoted } from './problems.js';
import { anySheet } from './sheet/any-sheet.js';
import type { Row } from './sheet/delimited.js';
import { chooseRows, decodeContent, readTableBytes, type Content } from './sheet/load.js';
import { looksNumeric } from './sheet/numbers.js';
import { findHeader, toSheet, type Sheet } from './sheet/sheet.js';
import type { AnnotationTable, TableOptions } from './types.js';
import { aboutTwins } from './values/twins.js';

/** A file in which no header was recognised. If it `isTabular`, it can still be read by naming its columns. */
export class UnfamiliarTable extends InputError {
  readonly isTabular: boolean;

  constructor(content: Content, file: string) {
    const isTabular = anySheet(content, file, []) !== undefined;
    const opening =
      typeof content === 'string' ? content.trimStart().split('\n', 1)[0] : content[0]?.rows[0]?.cells.join(', ');
    const remedy =
      ' Otherwise name its columns with --start-column and --end-column, or under Add, “Tables, with options” in the app.';
    super(
      `${file}: no header with start and end times was found${opening ? ` (it begins ${quoted(opening)})` : ''}. ` +
        'A table of calls has the columns file, start_s and end_s, or comes from Raven, Audacity, Praat, BirdNET, ' +
        `Kaleidoscope, Audition or warbleR.${isTabular ? remedy : ''}`,
    );
    this.isTabular = isTabular;
  }
}

/** The rows under a header that is familiar, or that has the columns which the user named. */
export function headedSheet(
  content: Content,
  file: string,
  options: TableOptions,
  problems: Problem[],
): Sheet | undefined {
  const isHeader = (cells: readonly string[]): boolean => isCallHeader(cells, options);
  const hasHeader = (rows: readonly Row[], separator?: string): boolean => {
    const index = findHeader(rows, isHeader);
    if (index < 0 || separator !== ' ') return index >= 0;
    // Split at spaces, a sentence could pass for a header, and `start (ms)` would shift every later column.
    return !/[(,;]/.test(rows[index].cells.join('')) && (rows[index + 1]?.cells.some(looksNumeric) ?? false);
  };
  const rows = chooseRows(content, file, hasHeader, problems);
  return rows && toSheet(rows, findHeader(rows, isHeader), file, problems);
}

function readSheet(sheet: Sheet, options: TableOptions, problems: Problem[]): Reading {
  if (isRaven(sheet)) return readRaven(sheet, options, problems);
  if (isKaleidoscope(sheet)) return readKaleidoscope(sheet, options, problems);
  return (isAudition(sheet) ? readAudition : readCsv)(sheet, options, problems);
}

function readContent(content: Content, file: string, options: TableOptions, problems: Problem[]): Reading {
  // Audacity writes an empty file for a track without labels.
  if (typeof content === 'string' && content.trim() === '') return { format: 'audacity', annotations: [] };
  if (typeof content === 'string' && isTextGrid(content))
    return { format: 'praat', annotations: readTextGrid(content, file, options, problems) };
  const namesTimes = options.startColumn || options.endColumn || options.durationColumn;
  const sheet = headedSheet(content, file, options, problems) ?? (namesTimes && anySheet(content, file, problems));
  if (sheet) return readSheet(sheet, options, problems);
  const track = chooseRows(content, file, isAudacity, problems);
  if (!track) throw new UnfamiliarTable(content, file);
  return { format: 'audacity', annotations: readAudacity(track, file, problems) };
}

/** Says which columns were taken as file and label, unless the user chose them or their names leave no doubt. */
function noteGuesses({ format, columns = {} }: Reading, options: TableOptions, file: string): Problem[] {
  const guessed = (role: 'fileColumn' | 'labelColumn', plain: RegExp): string | undefined =>
    options[role] === undefined && !plain.test(keyOf(columns[role] ?? '')) ? columns[role] : undefined;
  const guesses = [
    ['recordings', guessed('fileColumn', /^(|file|begin(file|path))$/), '--file-column'],
    [
      'labels',
      guessed('labelColumn', format === 'birdnet' ? /^(|label|commonname)$/ : /^(|label|annotation)$/),
      '--label-column',
    ],
  ].filter(([, column]) => column) as string[][];
  const taken = guesses.map(([things, column]) => `${things} were taken from the column ${quoted(column)}`);
  const cause = `${taken.join(', and ')}. To use another, give ${guesses.map(([, , flag]) => flag).join(' or ')}.`;
  return guesses.length > 0 ? [problem('note', file, undefined, cause)] : [];
}

function labelTwins({ format, annotations, columns }: Reading, file: string): Problem[] {
  // In a TextGrid, case is part of the phonetic alphabet. A label that is a covariate too has been checked as that.
  if (format === 'praat' || Object.hasOwn(annotations[0]?.covariates ?? {}, columns?.labelColumn ?? '')) return [];
  return aboutTwins(new Set(annotations.map(({ label }) => label))).map(({ cell, cause }) =>
    problem('warning', file, annotations.find(({ label }) => label === cell)?.row, `the labels ${cause}`),
  );
}

/** Reads a table of any format, recognised by its content. `file` is the name that messages give it. */
export async function parseTable(bytes: Buffer, file: string, options: TableOptions = {}): Promise<AnnotationTable> {
  const problems: Problem[] = [];
  let reading = readContent(await decodeContent(bytes, file, options.encoding, problems), file, options, problems);
  if (isBirdNet(reading)) reading = readBirdNet(reading, file, options, problems);
  if (options.minConfidence) reading = keepConfident(reading, options.minConfidence, file, problems);
  problems.unshift(...noteGuesses(reading, options, file));
  problems.push(...labelTwins(reading, file));
  const annotations = options.file
    ? reading.annotations.map((annotation) => ({ file: options.file, ...annotation }))
    : reading.annotations;
  return { ...reading, annotations, problems: problems.sort((a, b) => (a.row ?? 0) - (b.row ?? 0)) };
}

export async function readTable(path: string, options: TableOptions = {}): Promise<AnnotationTable> {
  return parseTable(await readTableBytes(path), path, options);
}
