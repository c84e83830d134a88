// Which cells of a table are a point's coordinates. Its text, rows and numbers are read as any other table's are.
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { splitRows, type Row } from '../annotations/sheet/delimited.js';
import { decodeContent } from '../annotations/sheet/load.js';
import { isAmbiguous, isMissing, isPlainNumber, parseNumber } from '../annotations/sheet/numbers.js';
import { explainFileError, InputError } from '../core/errors.js';
import { plural } from '../core/words.js';
import { checkPoints } from '../manifold/validate.js';
import { zeros, type Matrix } from '../numerics/matrix.js';
import { decodeNpy, isNpy } from '../numerics/npy.js';

interface PointFile {
  readonly points: Matrix;
  /** What was left out of the file, or looks amiss. */
  readonly warnings: readonly string[];
}

/** Comments, but not Excel's errors such as `#N/A`; and the line by which Excel names the separator. */
const REMARK = /^([^\S\n]*#(?![A-Z/0]+[!?]|N\/A)|"?sep=).*/gm;
/** What a spreadsheet writes for a point with no values. */
const EMPTY_CELLS = /^[ "]*[,;|][,;| "]*$/gm;
/** Points may outnumber any table of calls. */
const NO_LIMITS = { rows: Infinity, cells: Infinity };
/** Only headings can hold letters, and they are not used, so any code page will do. */
const ANY_CODE_PAGE = 'windows-1252';

const isNotFinite = (cell: string): boolean =>
  (cell !== '' && isMissing(cell.toUpperCase())) || /^[+-]?(nan|none|inf|infinity)$/i.test(cell);

function splitText(text: string, path: string): Row[] {
  const table = text.replace(REMARK, '').replaceAll('\u2212', '-');
  const lines = table.split('\n').filter((line) => line.trim() !== '');
  // Lines from the middle hold neither a title nor a note. A comma comes last, since it may be a decimal mark.
  const middle = lines.slice(lines.length >> 1, (lines.length >> 1) + 2).map((line) => line.trim());
  const separator = [';', '\t', '|', ','].find((mark) => middle.some((line) => line.includes(mark)));
  return splitRows(separator ? table : table.replace(/[^\S\n]/g, ' '), separator ?? ' ', path, NO_LIMITS);
}

/** Words throughout, or the 0, 1, 2 … that pandas gives to columns with no names. */
function isHeading({ cells }: Row, next: Row | undefined): boolean {
  if (!cells.some((cell) => isPlainNumber(cell) || isNotFinite(cell))) return true;
  const names = cells[0] === '' ? cells.slice(1) : cells;
  return (
    names.every((cell, i) => cell === String(i)) &&
    (cells[0] === '' || !!next?.cells.every((cell) => /[.,]/.test(cell)))
  );
}

function describeCell(cell: string): string {
  if (cell === '') return 'the cell is empty';
  return isNotFinite(cell) ? `the value is ${cell}` : `${JSON.stringify(cell.slice(0, 40))} is not a number`;
}

function checkDecimalCommas(lines: readonly Row[], path: string): void {
  const find = (test: (cell: string) => boolean): string | undefined =>
    lines.find(({ cells }) => cells.some(test))?.cells.find(test);
  const comma = find((cell) => cell.includes(','));
  if (comma === undefined) return;
  if (
    find((cell) => cell.includes('.')) ||
    (find((cell) => !cell.includes(',')) && !find((cell) => cell.includes(',') && !isAmbiguous(cell)))
  )
    throw new InputError(
      `${path}: the comma in ${comma} could mark decimals or thousands. Use decimal points, and no thousands marks.`,
    );
}

function toMatrix(lines: readonly Row[], firstColumn: number, path: string): Matrix {
  const width = lines[0]?.cells.length ?? firstColumn;
  const points = zeros(lines.length, width - firstColumn);
  let at = 0;
  for (const { row, cells } of lines) {
    if (cells.length > width)
      throw new InputError(
        `${path}, row ${row}: it has ${cells.length} values, but row ${lines[0].row} has ${width}. Every point needs the same number.`,
      );
    for (let column = firstColumn; column < width; column++) {
      const cell = cells[column] ?? '';
      const value = isPlainNumber(cell) ? parseNumber(cell) : NaN;
      if (!Number.isFinite(value))
        throw new InputError(
          `${path}, row ${row}, column ${column + 1}: ${describeCell(cell)}. Every coordinate must be a finite number.`,
        );
      points.data[at++] = value;
    }
  }
  return points;
}

async function readPointTable(bytes: Buffer, path: string): Promise<PointFile> {
  const content = await decodeContent(bytes, path, ANY_CODE_PAGE, []);
  const isText = typeof content === 'string';
  const lines = isText ? splitText(content, path) : [...(content[0]?.rows ?? [])];
  const empty = isText ? content.match(EMPTY_CELLS)?.length : 0;
  const warnings = empty ? [`${path}: left out ${plural(empty, 'row')} of empty cells.`] : [];
  if (!isText && content.length > 1) warnings.push(`${path}: only the worksheet "${content[0].name}" was read.`);
  const first = lines.findIndex((line, i) => !isHeading(line, lines[i + 1]));
  if (first < 0) throw new InputError(`${path}: there are no rows of numbers in it.`);
  const header = lines.splice(0, first).at(-1);
  if (header && (first > 1 || header.cells.some(isPlainNumber)))
    warnings.push(`${path}: everything up to row ${header.row} was taken as a heading.`);
  const width = lines[0].cells.length;
  if (header && header.cells.length > width)
    warnings.push(`${path}: column ${width + 1} has a heading but no values, so it was left out.`);
  // R and pandas write row names under an empty heading, or under none.
  const counted = lines.every(({ cells }, i) => Number(cells[0]) === Number(lines[0].cells[0]) + i);
  const named = header?.cells[0] === '' || (counted && header?.cells.length === width - 1);
  if (named) warnings.push(`${path}: column 1 has no heading, so it was taken as row names.`);
  else if (counted && lines.length > 4)
    warnings.push(
      `${path}: column 1 looks like row numbers, but was used as a coordinate. Remove it if it is not one.`,
    );
  const points = toMatrix(lines, named ? 1 : 0, path);
  checkDecimalCommas(named ? lines.map(({ row, cells }) => ({ row, cells: cells.slice(1) })) : lines, path);
  return { points, warnings };
}

/** Reads one point from each row of a .npy file or a table of numbers, and checks that they can be modelled. */
export async function readPointFile(path: string): Promise<PointFile & { sha256: string }> {
  const bytes = await readFile(path).catch((error: unknown) => Promise.reject(explainFileError(path, error)));
  const file =
    isNpy(bytes) || /\.npy$/i.test(path)
      ? { points: decodeNpy(bytes, path), warnings: [] }
      : await readPointTable(bytes, path);
  checkPoints(file.points, path);
  return { ...file, sha256: createHash('sha256').update(bytes).digest('hex') };
}
