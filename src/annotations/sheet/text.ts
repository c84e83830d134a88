import { InputError, type Problem } from '../../core/errors.js';
import { problem, quoted } from '../problems.js';

const WESTERN_CODE_PAGES = ['windows-1252', 'macintosh'];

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

/** Counts what Western text seldom has: odd symbols, runs of accents, capitals or punctuation inside a word. */
function oddities(text: string): number {
  const pattern = /[^\0-\x7fÀ-ÖØ-öø-ÿŒœ°ºªµ±×£€©®«»¿¡–—‘’“”„…\xa0²³§·]|[À-ÿ]{3}|[a-z][À-Þ]|[a-z][–—‘“”„…·][a-z]/gu;
  return text.slice(0, 1 << 20).match(pattern)?.length ?? 0;
}

/** A legacy code page cannot be known for sure, so the choice is always reported. */
function decodeLegacy(bytes: Buffer, file: string, problems: Problem[]): string {
  const [best] = WESTERN_CODE_PAGES.map((encoding) => ({ encoding, text: decode(bytes, encoding) })).sort(
    (a, b) => oddities(a.text) - oddities(b.text),
  );
  const at = best.text.search(/[^\0-\x7f]/);
  const row = best.text.slice(0, at).split(/\r\n?|\n/).length;
  const example =
    best.text.slice(Math.max(0, at - 12), at).replace(/^.*[\s,;"]/s, '') +
    /^.[^\s,;"]*/s.exec(best.text.slice(at, at + 12))?.[0];
  const cause =
    `the text is not UTF-8, and was read as ${best.encoding}, which gives ${quoted(example)}. ` +
    'If that is wrong, save the file as UTF-8 or name its encoding with --encoding.';
  problems.push(problem('warning', file, row, cause));
  return best.text;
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

/** The text of a file, with composed accents and `\n` for every kind of line end. */
export function decodeText(bytes: Buffer, file: string, encoding: string | undefined, problems: Problem[]): string {
  const marked = decodeMarked(bytes);
  const notText = new InputError(`${file}: this is not a table. Pipit reads text tables and .xlsx workbooks.`);
  if (marked === undefined && bytes.subarray(0, 512).subarray(0, -16).includes(0)) throw notText;
  const text =
    marked ?? decodeUtf8(bytes) ?? (encoding ? decodeNamed(bytes, encoding) : decodeLegacy(bytes, file, problems));
  // Joined files have marks in the middle, and old programs end a file with Ctrl-Z or zeros.
  const clean = text.replace(/[\uFEFF\u200B\0]/g, '').replaceAll('\x1a', '');
  return clean.replace(/\r{1,2}\n|\r/g, '\n').normalize('NFC');
}
