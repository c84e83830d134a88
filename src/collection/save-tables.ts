// Puts tables on the disk without losing either the new one or the one it replaces.
import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { explainFileError, InputError, messageOf } from '../core/errors.js';
import { explainMoveError, makeFolder, outlastLock } from '../core/files.js';
import { identityOf } from './match-files.js';

export interface TableFile {
  readonly path: string;
  readonly text: string;
}

export interface SavedTable {
  readonly path: string;
  /** Where the file that had this name is now. */
  readonly keptAs?: string;
}

/** Formats that Pipit does not write. A name that ends so would promise what the file is not. */
const OTHER_FORMATS =
  /^\.(wav|flac|mp3|ogg|opus|aiff?|m4a|xls[xmb]?|ods|numbers|textgrid|eaf|json|xml|html?|pdf|docx?|rds|rda|rdata|mat|np[yz]|parquet|feather|h5|db|sqlite|zip|gz|pipit)$/i;

/** Refuses an output that is one of the inputs, under whatever name, or that is named like another format. */
export function checkTablePath(path: string, inputs: readonly string[]): void {
  const identity = identityOf(path);
  if (OTHER_FORMATS.test(extname(path)))
    throw new InputError(
      `${path}: Pipit does not write tables as ${extname(path)}. Give a name that ends in .csv, .tsv or .txt.`,
    );
  if (identity && inputs.some((input) => identityOf(input) === identity))
    throw new InputError(`${path} is one of the inputs, and would be overwritten. Choose another name.`);
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    if (status && !status.isFile())
      throw new InputError(`${path}: it is ${status.isDirectory() ? 'a folder, not a' : 'not an ordinary'} file.`);
  } catch (error) {
    throw explainFileError(path, error);
  }
}

/** Writes `found.pipit-old-1.csv` beside `found.csv`, unless such a copy holds these bytes already. */
function writeBeside(path: string, kind: 'old' | 'new', bytes: Buffer): string {
  const stem = path.slice(0, path.length - extname(path).length);
  for (let copy = 1; ; copy++) {
    const name = `${stem}.pipit-${kind}-${copy}${extname(path)}`;
    if (!existsSync(name)) writeFileSync(name, bytes, { flag: 'wx', flush: true });
    else if (!readFileSync(name).equals(bytes)) continue;
    return name;
  }
}

async function keepOld({ path, text }: TableFile): Promise<string | undefined> {
  if (!existsSync(path)) return undefined;
  const old = await outlastLock(() => readFileSync(path));
  return old.length === 0 || old.equals(Buffer.from(text)) ? undefined : writeBeside(path, 'old', old);
}

/** Finding the calls may have taken hours, so tables that cannot take their place are saved beside it. */
function rescue(files: readonly TableFile[], failure: unknown): unknown {
  try {
    const [first] = files.map(({ path, text }) => writeBeside(path, 'new', Buffer.from(text)));
    const more = files.length > 1 ? `, and ${files.length - 1} more likewise` : '';
    return new InputError(`${messageOf(failure)} The new table was saved as ${first}${more}.`, { cause: failure });
  } catch {
    return failure;
  }
}

/**
 * Every file is written in full under another name before any takes its place. A different file of the same name is
 * kept beside it, unless the user has `agreed` to replace it.
 */
export async function saveTables(
  files: readonly TableFile[],
  inputs: readonly string[],
  agreed?: string,
): Promise<SavedTable[]> {
  for (const { path } of files) checkTablePath(path, inputs);
  const drafts = files.map(({ path }) => join(dirname(path), `.pipit-partial-${randomBytes(6).toString('hex')}`));
  const saved: SavedTable[] = [];
  try {
    files.forEach(({ path, text }, index) => {
      try {
        makeFolder(dirname(path));
        writeFileSync(drafts[index], text, { flag: 'wx', flush: true });
      } catch (error) {
        throw explainFileError(path, error);
      }
    });
    for (const [index, file] of files.entries()) {
      try {
        const keptAs = file.path === agreed ? undefined : await keepOld(file);
        await outlastLock(() => renameSync(drafts[index], file.path));
        saved.push({ path: file.path, keptAs });
      } catch (error) {
        throw rescue(files.slice(index), explainMoveError(file.path, error));
      }
    }
    return saved;
  } finally {
    for (const draft of drafts.slice(saved.length).filter(identityOf))
      await outlastLock(() => rmSync(draft)).catch(() => undefined);
  }
}
