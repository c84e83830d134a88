import { lstatSync, readdirSync, rmdirSync, statSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { explainFileError, InputError, messageOf } from '../core/errors.js';
import { makeFolder } from '../core/files.js';
import { EXPORT_MANIFEST as MANIFEST, hashFiles } from '../core/hash.js';
import { inBatches, type Context } from '../core/tasks.js';
import { place, recoverKilledExports, removeWork, setAside } from './placing.js';
import { newWorkName } from '../core/work-folder.js';

type Hashes = Record<string, string>;

const entryAt = (path: string): ReturnType<typeof lstatSync> => lstatSync(path, { throwIfNoEntry: false });

/** Paths from `folder`, with `/`. Links are listed, not followed. */
function listFiles(folder: string, prefix = ''): string[] {
  return readdirSync(join(folder, prefix), { withFileTypes: true })
    .flatMap((entry) => (entry.isDirectory() ? listFiles(folder, `${prefix}${entry.name}/`) : prefix + entry.name))
    .sort();
}

const FILES_AT_ONCE = 50_000;

/** Each name with its hash. Those outside any subfolder go first, since the one large file is among them. */
async function* hashesOf(folder: string, names: readonly string[], context: Context): AsyncGenerator<string[][]> {
  const order = names.toSorted((a, b) => Number(a.includes('/')) - Number(b.includes('/')));
  for (const some of inBatches(order, FILES_AT_ONCE)) {
    const hashes = await hashFiles(
      some.map((name) => join(folder, name)),
      context,
    );
    yield some.map((name, i) => [name, hashes[i]]);
  }
}

/** In pieces, since a large dataset has hundreds of thousands of files. */
async function* manifestOf(folder: string, names: readonly string[], context: Context): AsyncGenerator<string> {
  yield '{"sha256":{';
  let comma = '';
  for await (const some of hashesOf(folder, names, context)) {
    yield comma + some.map(([name, hash]) => `${JSON.stringify(name)}:"${hash}"`).join();
    comma = ',';
  }
  yield '}}';
}

/**
 * The files of an earlier export that are still as Pipit wrote them, of all or `among` some. Only these are replaced.
 */
async function ownFiles(folder: string, context: Context, among?: readonly string[]): Promise<Set<string>> {
  const text = await readFile(join(folder, MANIFEST), 'utf8').catch(() => undefined);
  if (text === undefined) return new Set();
  let hashes: Hashes;
  try {
    hashes = (JSON.parse(text) as { sha256?: Hashes }).sha256 ?? {};
  } catch {
    hashes = {};
  }
  const present = Object.keys(hashes).filter(
    (name) =>
      (among?.includes(name) ?? true) && !name.split(/[\\/]/).includes('..') && entryAt(join(folder, name))?.isFile(),
  );
  const own = new Set([MANIFEST]);
  for await (const some of hashesOf(folder, present, context))
    for (const [name, hash] of some) if (hash === hashes[name]) own.add(name);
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

/** Fails before any long work if one of `names` could not be written in `folder`, once it is as it was before any kill. */
export async function checkOutputFolder(folder: string, names: readonly string[], context: Context): Promise<void> {
  try {
    if (statSync(folder, { throwIfNoEntry: false })?.isFile())
      throw new InputError(`${folder} is a file, not a folder.`);
    await recoverKilledExports(folder);
    refuseForeign(folder, names, await ownFiles(folder, context, names));
  } catch (error) {
    throw explainFileError(folder, error);
  }
}

/** Gives for each name that of its top folder, if `root` has no such entry yet, so that it can be moved in one go. */
function wholeFolders(root: string): (name: string) => string {
  const taken = new Map<string, boolean>();
  return (name) => {
    const [top] = name.split('/', 1);
    if (!taken.has(top)) taken.set(top, entryAt(join(root, top)) !== undefined);
    return taken.get(top) ? name : top;
  };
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
 * On failure the files in `folder` are left as they were, and a result that was finished is kept beside them.
 */
export async function writeOutputFolder(
  folder: string,
  write: (staging: string) => Promise<void>,
  context: Context,
): Promise<void> {
  const root = resolve(folder);
  const work = join(root, newWorkName());
  const staging = join(work, 'new');
  let firstCreated: string | undefined;
  let isFinished = false;
  try {
    await checkOutputFolder(folder, [], context);
    firstCreated = makeFolder(staging);
    await write(staging);
    isFinished = true;
    const names = listFiles(staging);
    await writeFile(join(staging, MANIFEST), manifestOf(staging, names, context));
    const added = [...new Set([...names, MANIFEST].map(wholeFolders(root)))];
    const own = await ownFiles(root, context);
    refuseForeign(folder, added, own);
    await place(work, { replaced: [...own], added });
  } catch (error) {
    const failure = explainFileError(folder, error);
    if (!isFinished || context.signal?.aborted) throw failure;
    const kept = await setAside(work);
    throw new InputError(`${messageOf(failure)} The finished result was kept in ${kept}.`, { cause: error });
  } finally {
    if (firstCreated) {
      await removeWork(work);
      removeWhileEmpty(root, firstCreated);
    }
  }
}
