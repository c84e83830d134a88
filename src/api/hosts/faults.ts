// What goes wrong that is not the user's doing is put in plain words, and noted in a log that they can send.
import { appendFileSync, renameSync, statSync } from 'node:fs';
import { arch, release, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { InputError, messageOf } from '../../core/errors.js';
import { makeFolder } from '../../core/files.js';
import type { JobRunner, TaskRunner } from '../../core/tasks.js';
import { VERSION } from '../../core/version.js';

/** Past this the log becomes the one older log that is kept, so that both stay small enough to mail. */
const MOST_BYTES = 500_000;
const OUT_OF_MEMORY = /out of memory|memory limit|allocation failed|could not allocate|maximum memory size/i;

export const logPath = (stateFolder: string): string => join(stateFolder, 'pipit.log');

/** Gives a sentence that says where the log is, or none if it could not be written. It never throws. */
export function logFault(stateFolder: string, what: string, cause?: unknown): string {
  const path = logPath(stateFolder);
  const machine = `Pipit ${VERSION}, ${type()} ${release()} ${arch()}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`;
  try {
    makeFolder(stateFolder);
    if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > MOST_BYTES) renameSync(path, `${path}.old`);
    appendFileSync(
      path,
      `${new Date().toISOString()} ${what} (${machine})\n${cause === undefined ? '' : `${inspect(cause)}\n`}\n`,
    );
    return `If it happens again, please report it, and send the log: ${path}`;
  } catch {
    return '';
  }
}

/** The same threads. Their work, if it fails of itself, is logged, and fails in plain words. */
export function withFaultsLogged<Runner extends (JobRunner | TaskRunner) & { close(): Promise<void> }>(
  runner: Runner,
  stateFolder: string,
): Runner {
  let isClosed = false;
  const run: JobRunner['run'] = (work, input, control) =>
    (runner as JobRunner).run(work, input, control).catch((error: unknown) => {
      if (error instanceof InputError || isClosed || control?.signal?.aborted) throw error;
      const cause = OUT_OF_MEMORY.test(messageOf(error))
        ? 'Pipit ran out of memory. Close other programs, or work on fewer or shorter calls.'
        : `Something went wrong in Pipit: ${messageOf(error).replace(/\.?$/, '.')}`;
      const log = logFault(stateFolder, `${work.name} failed`, error);
      throw new Error(`${cause} Your work is as it was. ${log}`.trim(), { cause: error });
    });
  const close = (): Promise<void> => {
    isClosed = true;
    return runner.close();
  };
  return { ...runner, run, close };
}
