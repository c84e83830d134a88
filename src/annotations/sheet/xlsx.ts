import { strFromU8, unzipSync } from 'fflate';
import { InputError } from '../../core/errors.js';
import { tooLarge } from '../problems.js';
import { TABLE_LIMITS } from '../types.js';
import { withoutEmptyEnd, type Row } from './delimited.js';
import { tidyText } from './text.js';
import { attribute, elements, unescapeXml, type Element } from './xml.js';

const MOST_UNPACKED_BYTES = 300_000_000;
const MILLISECONDS_PER_DAY = 86_400_000;

/** How a cell's style shows its number. Dates and times are stored as a count of days. */
type Shown = 'number' | 'date' | 'time';

interface Workbook {
  readonly strings: readonly string[];
  readonly styles: readonly Shown[];
  readonly epoch: number;
}

function unpack(bytes: Uint8Array, file: string): Map<string, string> {
  let total = 0;
  let entries = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    if (++entries > bytes.length / 40) throw new Error('The archive lists more entries than it can hold.');
    const wanted = /^xl\/(workbook|sharedStrings|styles|_rels\/workbook|worksheets\/[^/]+)\.xml/i.test(name);
    if (wanted && (total += originalSize) > MOST_UNPACKED_BYTES)
      throw tooLarge(file, MOST_UNPACKED_BYTES, 'bytes when unpacked');
    return wanted;
  };
  try {
    return new Map(
      Object.entries(unzipSync(bytes, { filter })).map(([name, part]) => [name.toLowerCase(), strFromU8(part)]),
    );
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`${file}: the workbook is damaged. Save it again, or as CSV.`);
  }
}

/** Joins the runs of a rich text, leaving out the phonetic guides that follow them. */
function richText(xml: string): string {
  const runs = [...elements(xml.split(/<(?:\w{1,20}:)?rPh\b/, 1)[0], 't')].map(({ content }) => unescapeXml(content));
  return runs.join('').replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function readStyles(xml: string): Shown[] {
  const codes = new Map(
    [...elements(xml, 'numFmt')].map((format) => [attribute(format, 'numFmtId'), attribute(format, 'formatCode')]),
  );
  const [cellStyles] = elements(xml, 'cellXfs');
  return [...elements(cellStyles?.content ?? '', 'xf')].map((style) => {
    const id = attribute(style, 'numFmtId');
    const code = (codes.get(id) ?? '').slice(0, 255).replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]|General/gi, '');
    if (/^(1[4-7]|22)$/.test(id ?? '') || /[yd]/i.test(code)) return 'date';
    return /^(1[89]|2[01]|4[5-7])$/.test(id ?? '') || /[hs]/i.test(code) ? 'time' : 'number';
  });
}

function showNumber(value: number, shown: Shown | undefined, epoch: number): string {
  // Excel stores 17 digits and shows 15, so that 0.1 is not 0.10000000000000001.
  if (!shown || shown === 'number' || !(value >= 0 && value < 2e6)) return String(Number(value.toPrecision(15)));
  const milliseconds = Math.round(value * MILLISECONDS_PER_DAY);
  const iso = new Date(epoch + milliseconds).toISOString().replace(/(\.000)?Z$/, '');
  if (shown === 'date' && value >= 1) return iso.replace('T00:00:00', '');
  return String(Math.floor(milliseconds / 3_600_000)).padStart(2, '0') + iso.slice(13);
}

function readCell(cell: Element, { strings, styles, epoch }: Workbook): string {
  const type = attribute(cell, 't') ?? 'n';
  if (type === 'inlineStr') return richText(cell.content);
  const [stored] = elements(cell.content, 'v');
  const value = unescapeXml(stored?.content ?? '');
  if (value === '') return '';
  if (type === 's') return strings[Number(value)] ?? '';
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  return type === 'n' ? showNumber(Number(value), styles[Number(attribute(cell, 's') ?? 0)], epoch) : value;
}

function readRows(xml: string, workbook: Workbook, file: string): Row[] {
  const rows: Row[] = [];
  let [row, total] = [0, 0];
  for (const element of elements(xml, 'row')) {
    row = Number(attribute(element, 'r')) || row + 1;
    const cells: string[] = [];
    let column = 0;
    for (const cell of elements(element.content, 'c')) {
      const letters = /^[A-Z]+/.exec(attribute(cell, 'r') ?? '')?.[0];
      column = letters ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) : column + 1;
      const text = tidyText(readCell(cell, workbook)).trim();
      if (text === '') continue;
      if (column > TABLE_LIMITS.columns) throw tooLarge(file, TABLE_LIMITS.columns, 'columns');
      while (cells.length < column) cells.push('');
      cells[column - 1] = text;
    }
    if ((total += cells.length) > TABLE_LIMITS.cells) throw tooLarge(file, TABLE_LIMITS.cells, 'cells');
    if (withoutEmptyEnd(cells).length > 0) rows.push({ row, cells });
  }
  if (rows.length > TABLE_LIMITS.rows + 1) throw tooLarge(file, TABLE_LIMITS.rows, 'rows');
  return rows;
}

/** The visible worksheets, in the order of their tabs. */
export function readWorkbook(bytes: Uint8Array, file: string): { name: string; rows: Row[] }[] {
  const parts = unpack(bytes, file);
  const part = (name: string): string => parts.get(`xl/${name.replace(/^\/xl\//, '').toLowerCase()}`) ?? '';
  if (!part('workbook.xml'))
    throw new InputError(`${file}: this archive is not an .xlsx workbook. Save the table as .xlsx or CSV.`);
  const workbook = {
    strings: [...elements(part('sharedStrings.xml'), 'si')].map(({ content }) => richText(content)),
    styles: readStyles(part('styles.xml')),
    epoch: /date1904=["'](1|true)/.test(part('workbook.xml')) ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
  };
  const links = [...elements(part('_rels/workbook.xml.rels'), 'Relationship')];
  const targets = new Map(links.map((link) => [attribute(link, 'Id'), attribute(link, 'Target')]));
  const visible = [...elements(part('workbook.xml'), 'sheet')].filter(
    (sheet) => !/hidden/i.test(attribute(sheet, 'state') ?? ''),
  );
  const names = new Map(
    visible.map((sheet) => [targets.get(attribute(sheet, 'id')) ?? '', attribute(sheet, 'name') ?? '']),
  );
  return [...names].map(([target, name]) => ({ name, rows: readRows(part(target), workbook, file) }));
}
