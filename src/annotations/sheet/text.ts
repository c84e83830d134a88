import { InputError, type Problem } from '../../core/errors.js';
import { problem, quoted } from '../problems.js';

const WESTERN_CODE_PAGES = ['windows-1252', 'macintosh'];
const SAMPLE_BYTES = 1 << 22;
const MOST_ODDNESS = 0.4;

// Without `stream`, some releases of Node read Windows-1252 as Latin-1.
const decode = (bytes: Uint8Array, encoding: string): string =>
  new TextDecoder(encoding).decode(bytes, { stream: true });

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  return Array.from({ length: bytes.length >> 2 }, (_, index) => {
    const point = littleEndian ? bytes.readUInt32LE(4 * index) : bytes.readUInt32BE(4 * index);
    return String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
  }).join('');
}

/** Text that shows its own encoding: by a byte-order mark, or by the zeros that UTF-16 puts beside each digit. */
function decodeMarked(bytes: Buffer): string | undefined {
  const mark = bytes.toString('hex', 0, 4);
  if (mark === 'fffe0000' || mark === '0000feff') return decodeUtf32(bytes, mark === 'fffe0000');
  if (mark.startsWith('efbbbf')) return decodeUtf8(bytes);
  const head = bytes.subarray(0, 2048);
  const zeros = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (mark.startsWith('fffe') || (zeros(1) > head.length / 4 && zeros(0) < zeros(1) / 4))
    return decode(bytes, 'utf-16le');
  if (mark.startsWith('feff') || (zeros(0) > head.length / 4 && zeros(1) < zeros(0) / 4))
    return decode(bytes, 'utf-16be');
  return undefined;
}

function decodeUtf8(bytes: Buffer): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The share of non-ASCII characters that Western text seldom has: odd symbols, runs, or capitals inside a word. */
function oddness(text: string): number {
  const pattern =
    /[^\0-\x7fÀ-ÖØ-öø-ÿŒœ°ºªµ±×£€©®«»¿¡–—‘’“”„…\xa0²³§·]|(?<=[^\0-\x7f]{2})[^\0-\x7f]|[a-z][À-Þ]|[a-z][–—‘“”„…·][a-z]/gu;
  const sample = text.slice(0, SAMPLE_BYTES);
  return (sample.match(pattern)?.length ?? 0) / (sample.match(/[^\0-\x7f]/g)?.length ?? 1);
}

/** UTF-8 into which a line was pasted from an older file. Undefined unless most of the accents are UTF-8. */
function decodeMixed(bytes: Buffer): string | undefined {
  let balance = 0;
  const text = bytes
    .toString('latin1')
    .replace(/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\x80-\xff]/g, (run) => {
      balance += run.length > 1 ? 1 : -1;
      return decode(Buffer.from(run, 'latin1'), run.length > 1 ? 'utf-8' : WESTERN_CODE_PAGES[0]);
    });
  return balance >= 0 ? text : undefined;
}

/** A legacy code page cannot be known for sure, so the choice is always reported, and gibberish is refused. */
function decodeLegacy(bytes: Buffer, file: string, problems: Problem[]): string {
  const mixed = bytes.length < SAMPLE_BYTES ? decodeMixed(bytes) : undefined;
  const readings = WESTERN_CODE_PAGES.map((encoding) => ({ encoding, text: decode(bytes, encoding) }));
  if (mixed !== undefined) readings.unshift({ encoding: 'a mix of UTF-8 and windows-1252', text: mixed });
  const [{ encoding, text }] = readings.sort((a, b) => oddness(a.text) - oddness(b.text));
  const at = Math.max(0, text.search(/[^\0-\x7f]/));
  const row = text.slice(0, at).split(/\r\n?|\n/).length;
  const word =
    text.slice(Math.max(0, at - 12), at).replace(/^.*[\s,;"]/s, '') + text.slice(at, at + 12).split(/[\t\r\n ,;"]/)[0];
  const fix = 'save the file as UTF-8, or name its encoding with --encoding (such as windows-1251 or shift_jis).';
  if (oddness(text) > MOST_ODDNESS && text.split(/[^\0-\x7f]/, 5).length > 4)
    throw new InputError(
      `${file}, row ${row}: the text is in neither UTF-8 nor a Western encoding, and would read as ${quoted(word)}. Please ${fix}`,
    );
  problems.push(
    problem(
      'warning',
      file,
      row,
      `the text is not UTF-8, and was read as ${encoding}, which gives ${quoted(word)}. If that is wrong, ${fix}`,
    ),
  );
  return text;
}

function decodeNamed(bytes: Buffer, encoding: string): string {
  try {
    return decode(bytes, encoding);
  } catch {
    throw new InputError(
      `${quoted(encoding)} is not an encoding that Pipit knows. Examples are windows-1250 and shift_jis.`,
    );
  }
}

/** Text that looks the same is the same: accents are composed, and a non-breaking space is a space. */
export function tidyText(text: string): string {
  return text.normalize('NFC').replace(/[\xa0\u202f]/g, ' ');
}

/** The text of a file, with composed accents and `\n` for every kind of line end. */
export function decodeText(bytes: Buffer, file: string, encoding: string | undefined, problems: Problem[]): string {
  const marked = decodeMarked(bytes);
  const notText = new InputError(`${file}: this is not a table. Pipit reads text tables and .xlsx workbooks.`);
  const head = bytes.subarray(0, 512);
  if (marked === undefined && head.filter((byte) => byte < 9).length > 8 + head.length / 50) throw notText;
  const text =
    marked ?? decodeUtf8(bytes) ?? (encoding ? decodeNamed(bytes, encoding) : decodeLegacy(bytes, file, problems));
  // Joined files have marks in the middle, and old programs end a file with Ctrl-Z or zeros.
  const clean = text.replace(/[\uFEFF\u200B\0]/g, '').replaceAll('\x1a', '');
  return tidyText(clean.replace(/\r{1,2}\n|\r/g, '\n'));
}
