import { InputError, type Problem } from '../core/errors.js';
import { isCallHeader } from './columns.js';
import { isAudacity, readAudacity } from './formats/audacity.js';
import { isBirdNet, readBirdNet } from './formats/birdnet.js';
import { readCsv } from './formats/csv.js';
import { isTextGrid, readTextGrid } from './formats/praat.js';
import { isRaven, readRaven } from './formats/raven.js';
import { findLookalikes } from './lookalikes.js';
import { quoted } from './problems.js';
import type { Row } from './sheet/delimited.js';
import { chooseRows, decodeContent, readTableBytes, type Content } from './sheet/load.js';
import { looksNumeric } from './sheet/numbers.js';
import { findHeader, toSheet } from './sheet/sheet.js';
import type { AnnotationTable, TableOptions } from './types.js';

type Reading = Omit<AnnotationTable, 'problems'>;

function unrecognised(content: Content, file: string): InputError {
  const opening =
    typeof content === 'string' ? content.trimStart().split('\n', 1)[0] : content[0]?.rows[0]?.cells.join(', ');
  return new InputError(
    `${file}: no header with start and end times was found${opening ? ` (it begins ${quoted(opening)})` : ''}. ` +
      'A table of calls has the columns file, start_s and end_s, or comes from Raven, Audacity, Praat, BirdNET or warbleR.',
  );
}

function hasHeader(rows: readonly Row[], separator?: string): boolean {
  const index = findHeader(rows, isCallHeader);
  if (index < 0 || separator !== ' ') return index >= 0;
  // Split at spaces, a sentence could pass for a header, and `start (ms)` would shift every later column.
  return !/[(,;]/.test(rows[index].cells.join('')) && (rows[index + 1]?.cells.some(looksNumeric) ?? false);
}

function readContent(content: Content, file: string, options: TableOptions, problems: Problem[]): Reading {
  // Audacity writes an empty file for a track without labels.
  if (typeof content === 'string' && content.trim() === '') return { format: 'audacity', annotations: [] };
  if (typeof content === 'string' && isTextGrid(content))
    return { format: 'praat', annotations: readTextGrid(content, file, options, problems) };
  const headed = chooseRows(content, file, hasHeader, problems);
  if (headed) {
    const sheet = toSheet(headed, findHeader(headed, isCallHeader), file, problems);
    if (isRaven(sheet)) return { format: 'raven', annotations: readRaven(sheet, options, problems) };
    return { format: 'csv', annotations: readCsv(sheet, options, problems) };
  }
  const track = chooseRows(content, file, isAudacity, problems);
  if (!track) throw unrecognised(content, file);
  return { format: 'audacity', annotations: readAudacity(track, file, problems) };
}

/** Reads a table of any format, recognised by its content. `file` is the name that messages give it. */
export async function parseTable(bytes: Buffer, file: string, options: TableOptions = {}): Promise<AnnotationTable> {
  const problems: Problem[] = [];
  let reading = readContent(await decodeContent(bytes, file, options.encoding, problems), file, options, problems);
  const isTrack = reading.format === 'audacity';
  if (isBirdNet(reading.annotations, isTrack))
    reading = { format: 'birdnet', annotations: readBirdNet(reading.annotations, isTrack, file, problems) };
  // In a TextGrid, case is part of the phonetic alphabet.
  if (reading.format !== 'praat') problems.push(...findLookalikes(reading.annotations, file));
  return { ...reading, problems: problems.sort((a, b) => (a.row ?? 0) - (b.row ?? 0)) };
}

export async function readTable(path: string, options: TableOptions = {}): Promise<AnnotationTable> {
  return parseTable(await readTableBytes(path), path, options);
}
