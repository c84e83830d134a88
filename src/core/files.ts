// File operations that also hold on Windows.
import { mkdirSync, realpathSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, explainFileError, InputError } from './errors.js';

/** How Windows says that another program has a file open. */
const LOCKED = ['EBUSY', 'EPERM', 'EACCES'];
/** About six seconds in all, which outlasts a virus scanner but does not keep the user waiting on Excel. */
const PAUSES_MILLISECONDS = [10, 20, 40, 80, 150, 300, 500, 800, 1000, 1500, 1500];

/** Makes a folder and those above it, and gives the first that it made. On Windows, `mkdir` refuses a drive's root. */
export function makeFolder(path: string): string | undefined {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ? undefined : mkdirSync(path, { recursive: true });
}

export function isLocked(error: unknown): boolean {
  return LOCKED.includes(codeOf(error));
}

/** Tries again while a file is locked, as virus scanners and indexers lock every new one for a moment. */
export async function outlastLock<Result>(action: () => Result | Promise<Result>): Promise<Result> {
  for (const pause of PAUSES_MILLISECONDS) {
    try {
      return await action();
    } catch (error) {
      if (!isLocked(error)) throw error;
    }
    await sleep(pause);
  }
  return action();
}

/** As `explainFileError`, for a failed rename. Windows reports replacing an open file as a lack of permission. */
export function explainMoveError(path: string, error: unknown): unknown {
  if (!isLocked(error) || codeOf(error) === 'EBUSY') return explainFileError(path, error);
  const cause = 'it is open in another program, such as Excel, or permission was denied. Close it and try again';
  return new InputError(`${path}: ${cause}.`, { cause: error });
}

/** A path without links. Windows' own way fails on some virtual drives and long paths, and Node's then stands in. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return realpathSync(path);
  }
}
