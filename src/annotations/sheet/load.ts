import { readFile, stat } from 'node:fs/promises';
import { explainFileError, InputError, type Problem } from '../../core/errors.js';
import { problem, quoted, tooLarge } from '../problems.js';
import { TABLE_LIMITS } from '../types.js';
import { SEPARATORS, splitRows, type Row } from './delimited.js';
import { decodeText } from './text.js';

/** A file's content before its format is known. */
export type Content = string | readonly { readonly name: string; readonly rows: readonly Row[] }[];

export const SAMPLE_CHARACTERS = 1 << 17;

export async function readTableBytes(path: string): Promise<Buffer> {
  try {
    const status = await stat(path);
    if (status.size > TABLE_LIMITS.bytes) throw tooLarge(path, TABLE_LIMITS.bytes, 'bytes');
    if (!status.isFile() && !status.isDirectory()) throw new InputError(`${path}: it is not an ordinary file.`);
    return await readFile(path);
  } catch (error) {
    throw explainFileError(path, error);
  }
}

export async function decodeContent(
  bytes: Buffer,
  file: string,
  encoding: string | undefined,
  problems: Problem[],
): Promise<Content> {
  const mark = bytes.toString('hex', 0, 4);
  if (mark === '504b0304') return (await import('./xlsx.js')).readWorkbook(bytes, file);
  if (mark === 'd0cf11e0')
    throw new InputError(`${file}: this is an old (.xls) or password-protected workbook. Save it as .xlsx or CSV.`);
  return decodeText(bytes, file, encoding, problems);
}

/** The rows of the first worksheet, or under the first separator, whose opening rows `suits` accepts. */
export function chooseRows(
  content: Content,
  file: string,
  suits: (rows: readonly Row[], separator?: string) => boolean,
  problems: Problem[],
): readonly Row[] | undefined {
  if (typeof content === 'string') {
    const sample = content.slice(0, SAMPLE_CHARACTERS);
    const separator = SEPARATORS.find((candidate) => suits(splitRows(sample, candidate, file), candidate));
    return separator === undefined ? undefined : splitRows(content, separator, file);
  }
  const [first, ...others] = content.filter(({ rows }) => suits(rows));
  for (const { name } of others) {
    const cause = `only the worksheet ${quoted(first.name)} was read. To use ${quoted(name)} too, save it as a file of its own.`;
    problems.push(problem('skipped', file, undefined, cause));
  }
  return first?.rows;
}
