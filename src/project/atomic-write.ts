import { randomBytes } from 'node:crypto';
import { open, readdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { explainFileError } from '../core/errors.js';
import { explainMoveError, outlastLock } from '../core/files.js';

const TEMPORARY_NAME = /^\.pipit-saving-(\d+)-[0-9a-f]+$/;
const ABANDONED_AFTER_MILLISECONDS = 60_000;

function isRunning(processId: number): boolean {
  try {
    process.kill(processId, 0);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Removes what killed saves left behind. The wait spares a save from another computer to a shared folder. */
async function removeAbandoned(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const owner = TEMPORARY_NAME.exec(name)?.[1];
    if (!owner || isRunning(Number(owner))) continue;
    const { mtimeMs } = await stat(join(folder, name));
    if (Date.now() - mtimeMs > ABANDONED_AFTER_MILLISECONDS) await rm(join(folder, name));
  }
}

/** Makes a rename survive a power cut. */
async function flushFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r');
  await handle.sync().finally(() => handle.close());
}

/** Writes beside `path`, then renames. Whatever happens, `path` holds either all of the old or all of the new. */
export async function writeAtomically(path: string, chunks: Iterable<Uint8Array | string>): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const folder = dirname(target);
  const temporary = join(folder, `.pipit-saving-${process.pid}-${randomBytes(6).toString('hex')}`);
  await removeAbandoned(folder).catch(() => undefined);
  try {
    const earlier = await stat(target).catch(() => undefined);
    const file = await open(temporary, 'wx', earlier?.mode);
    try {
      for (const chunk of chunks) await file.writeFile(chunk);
      await file.sync();
    } finally {
      await file.close();
    }
    await outlastLock(() => rename(temporary, target)).catch((error: unknown) => {
      throw explainMoveError(basename(path), error);
    });
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw explainFileError(basename(path), error);
  }
  // Windows cannot flush a folder, and the file is in place either way.
  await flushFolder(folder).catch(() => undefined);
}
