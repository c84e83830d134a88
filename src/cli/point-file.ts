import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { explainFileError, InputError } from '../core/errors.js';
import { checkPoints } from '../manifold/validate.js';
import { zeros, type Matrix } from '../numerics/matrix.js';
import { decodeNpy, isNpy } from '../numerics/npy.js';

interface PointFile {
  readonly points: Matrix;
  /** What was left out of the file, or looks amiss. */
  readonly warnings: readonly string[];
}

interface Line {
  /** As a spreadsheet numbers it. */
  readonly row: number;
  readonly cells: string[];
}

const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const MISSING = /^[+-]?(nan|na|#?n\/a|null|none|inf|infinity)$/i;
const THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

function decodeText(bytes: Uint8Array, path: string): string {
  const [first, second] = bytes;
  const wide =
    (first === 0xff && second === 0xfe) || second === 0
      ? 'utf-16le'
      : (first === 0xfe && second === 0xff) || first === 0
        ? 'utf-16be'
        : undefined;
  const text = new TextDecoder(wide ?? 'utf-8').decode(bytes);
  if (text.includes('\0')) throw new InputError(`${path}: this is not a text or .npy file. Save the points as CSV.`);
  return text.replaceAll('\u2212', '-').replaceAll('\x1a', '');
}

async function splitLines(text: string): Promise<Line[]> {
  const kept = text
    .split(/\r\n|\r|\n/)
    .map((line, index) => ({ row: index + 1, line }))
    .filter(({ line }) => !/^(\s*$|\s*#(?![A-Z/0]+[!?]|N\/A)|"?sep=)/.test(line));
  // Lines from the middle hold neither a title nor a note. A comma comes last, since it may be a decimal mark.
  const middle = kept.slice(kept.length >> 1, (kept.length >> 1) + 2).map(({ line }) => line.trim());
  const delimiter = [';', '\t', '|', ','].find((mark) => middle.some((line) => line.includes(mark)));
  const parser = text.includes('"') ? (await import('papaparse')).default : undefined;
  return kept.map(({ row, line }) => {
    const [spaced, mark] = delimiter ? [line, delimiter] : [line.trim().replace(/\s+/g, ' '), ' '];
    const cells = parser ? parser.parse<string[]>(spaced, { delimiter: mark }).data[0] : spaced.split(mark);
    return { row, cells: cells.map((cell) => cell.trim()) };
  });
}

/** Words throughout, or the 0, 1, 2 … that pandas gives to columns with no names. */
function isHeading({ cells }: Line, next: Line | undefined): boolean {
  if (!cells.some((cell) => NUMBER.test(cell) || MISSING.test(cell))) return true;
  const names = cells[0] === '' ? cells.slice(1) : cells;
  return (
    names.every((cell, i) => cell === String(i)) &&
    (cells[0] === '' || !!next?.cells.every((cell) => /[.,]/.test(cell)))
  );
}

function describeCell(cell: string): string {
  if (cell === '') return 'the cell is empty';
  return MISSING.test(cell) ? `the value is ${cell}` : `${JSON.stringify(cell.slice(0, 40))} is not a number`;
}

function checkDecimalCommas(lines: readonly Line[], path: string): void {
  const find = (test: (cell: string) => boolean): string | undefined =>
    lines.find(({ cells }) => cells.some(test))?.cells.find(test);
  const comma = find((cell) => cell.includes(','));
  if (comma === undefined) return;
  if (
    find((cell) => cell.includes('.')) ||
    (find((cell) => !cell.includes(',')) && !find((cell) => cell.includes(',') && !THOUSANDS.test(cell)))
  )
    throw new InputError(
      `${path}: the comma in ${comma} could mark decimals or thousands. Use decimal points, and no thousands marks.`,
    );
}

function toMatrix(lines: readonly Line[], firstColumn: number, path: string): Matrix {
  const width = lines[0]?.cells.length ?? firstColumn;
  const points = zeros(lines.length, width - firstColumn);
  let at = 0;
  for (const { row, cells } of lines) {
    if (cells.length !== width)
      throw new InputError(
        `${path}, row ${row}: it has ${cells.length} values, but row ${lines[0].row} has ${width}. Every point needs the same number.`,
      );
    for (let column = firstColumn; column < width; column++) {
      const value = NUMBER.test(cells[column]) ? Number(cells[column].replace(',', '.')) : NaN;
      if (!Number.isFinite(value))
        throw new InputError(
          `${path}, row ${row}, column ${column + 1}: ${describeCell(cells[column])}. Every coordinate must be a finite number.`,
        );
      points.data[at++] = value;
    }
  }
  return points;
}

async function parseTable(text: string, path: string): Promise<PointFile> {
  const all = await splitLines(text);
  const lines = all.filter(({ cells }) => cells.some((cell) => cell !== ''));
  const warnings =
    lines.length < all.length ? [`${path}: ${all.length - lines.length} rows of empty cells were left out.`] : [];
  while (lines.length > 0 && lines.every(({ cells }) => (cells.at(-1) ?? '') === ''))
    for (const { cells } of lines) cells.pop();
  const first = lines.findIndex((line, i) => !isHeading(line, lines[i + 1]));
  if (first < 0) throw new InputError(`${path}: there are no rows of numbers in it.`);
  const header = lines.splice(0, first).at(-1);
  if (header && (first > 1 || header.cells.some((cell) => NUMBER.test(cell))))
    warnings.push(`${path}: everything up to row ${header.row} was taken as a heading.`);
  // R and pandas write row names under an empty heading, or under none.
  const width = lines[0].cells.length;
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
      : await parseTable(decodeText(bytes, path), path);
  checkPoints(file.points, path);
  return { ...file, sha256: createHash('sha256').update(bytes).digest('hex') };
}
