import { createHash, randomBytes } from 'node:crypto';
import { createReadStream, lstatSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { explainFileError, InputError } from '../../core/errors.js';

/** Lists what Pipit wrote in a folder, with each file's SHA-256. Only those files, unchanged, are ever replaced. */
const MANIFEST = '.pipit-export.json';
const STAGING_PREFIX = '.pipit-partial-';

type Hashes = Record<string, string>;

async function hashFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

const entryAt = (path: string): ReturnType<typeof lstatSync> => lstatSync(path, { throwIfNoEntry: false });

/** Paths from `folder`, with `/`. Links are listed, not followed. */
function listFiles(folder: string, prefix = ''): string[] {
  return readdirSync(join(folder, prefix), { withFileTypes: true })
    .flatMap((entry) => (entry.isDirectory() ? listFiles(folder, `${prefix}${entry.name}/`) : prefix + entry.name))
    .sort();
}

/** The files of an earlier export that are still as Pipit wrote them. */
async function ownFiles(folder: string): Promise<Set<string>> {
  const text = await readFile(join(folder, MANIFEST), 'utf8').catch(() => undefined);
  if (text === undefined) return new Set();
  let hashes: Hashes;
  try {
    hashes = (JSON.parse(text) as { sha256?: Hashes }).sha256 ?? {};
  } catch {
    hashes = {};
  }
  const own = new Set([MANIFEST]);
  for (const [name, hash] of Object.entries(hashes)) {
    const inside = name.split(/[\\/]/).every((step) => step !== '..');
    const path = join(folder, name);
    if (inside && entryAt(path)?.isFile() && (await hashFile(path)) === hash) own.add(name);
  }
  return own;
}

function refuseForeign(folder: string, names: readonly string[], own: ReadonlySet<string>): void {
  const foreign = names.find((name) => !own.has(name) && entryAt(join(folder, name)));
  if (foreign === undefined) return;
  throw new InputError(
    `${join(folder, foreign)} is already there, and Pipit did not write it, or it has been changed since. ` +
      'Nothing was overwritten. Move that file, or choose another folder.',
  );
}

/** Fails before any long work if one of `names` could not be written in `folder`. */
export async function checkOutputFolder(folder: string, names: readonly string[]): Promise<void> {
  try {
    if (statSync(folder, { throwIfNoEntry: false })?.isFile())
      throw new InputError(`${folder} is a file, not a folder.`);
    refuseForeign(folder, names, await ownFiles(folder));
  } catch (error) {
    throw explainFileError(folder, error);
  }
}

/** Does every move, or none. */
function moveAll(moves: readonly (readonly [from: string, to: string])[]): void {
  let done = 0;
  try {
    for (; done < moves.length; done++) {
      mkdirSync(dirname(moves[done][1]), { recursive: true });
      renameSync(...moves[done]);
    }
  } catch (error) {
    for (const [from, to] of moves.slice(0, done).reverse()) renameSync(to, from);
    throw error;
  }
}

/** Removes `folder` and then each parent up to `last`, for as long as they are empty. */
function removeWhileEmpty(folder: string, last: string): void {
  try {
    for (let path = folder; path.length >= last.length; path = dirname(path)) rmdirSync(path);
  } catch {
    // Something else is in it, so it stays.
  }
}

/**
 * Has `write` fill a staging folder, then moves the result into `folder` in place of any earlier export.
 * On failure `folder` is left as it was.
 */
export async function writeOutputFolder(folder: string, write: (staging: string) => Promise<void>): Promise<void> {
  const root = resolve(folder);
  const work = join(root, STAGING_PREFIX + randomBytes(6).toString('hex'));
  const staging = join(work, 'new');
  let firstCreated: string | undefined;
  try {
    await checkOutputFolder(folder, []);
    firstCreated = await mkdir(staging, { recursive: true });
    await write(staging);
    const sha256: Hashes = {};
    for (const name of listFiles(staging)) sha256[name] = await hashFile(join(staging, name));
    await writeFile(join(staging, MANIFEST), JSON.stringify({ sha256 }));
    const names = [...Object.keys(sha256), MANIFEST];
    const own = await ownFiles(root);
    refuseForeign(folder, names, own);
    moveAll([
      ...[...own].map((name) => [join(root, name), join(work, 'old', name)] as const),
      ...names.map((name) => [join(staging, name), join(root, name)] as const),
    ]);
  } catch (error) {
    throw explainFileError(folder, error);
  } finally {
    if (firstCreated) {
      rmSync(work, { recursive: true, force: true });
      removeWhileEmpty(root, firstCreated);
    }
  }
}

/** Clears up after an export whose thread was stopped. */
export async function removePartialExport(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => []))
    if (name.startsWith(STAGING_PREFIX)) await rm(join(folder, name), { recursive: true, force: true });
}
