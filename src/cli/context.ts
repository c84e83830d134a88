import { accessSync, constants } from 'node:fs';
import { tmpdir } from 'node:os';
import { createPool, defaultThreads } from '../../workers/pool.js';
import type { Problem } from '../core/errors.js';
import type { Context, Progress } from '../core/tasks.js';
import { newShelfIn, removeQuietly } from '../core/work-folder.js';
import { mostThreads } from './address-space.js';

const CLEAR_LINE = '\r\x1b[K';

/** A terminal gets a live percentage; a log file gets one line for each stage. */
function progressPrinter(): (progress: Progress) => void {
  let shown = '';
  return ({ stage, fraction }) => {
    const line = process.stderr.isTTY ? `${CLEAR_LINE}${stage}: ${Math.floor(100 * fraction)}%` : `${stage}\n`;
    if (line !== shown) process.stderr.write(line);
    shown = line;
  };
}

export function warn(message: string): void {
  console.error(`${process.stderr.isTTY ? CLEAR_LINE : ''}${message}`);
}

export function printProblems(problems: readonly Problem[]): void {
  for (const { severity, message } of problems) warn(`${severity}: ${message}`);
}

/** Linux often keeps /tmp in memory, which is what a shelf is to spare. */
function temporaryFolder(): string {
  if (process.platform !== 'linux' || tmpdir() !== '/tmp' || process.env.TMPDIR) return tmpdir();
  try {
    accessSync('/var/tmp', constants.W_OK);
    return '/var/tmp';
  } catch {
    return tmpdir();
  }
}

/** Runs a command's work with worker threads and progress. Ctrl-C cancels it cleanly; a second one ends the process. */
export async function withContext<Result>(
  threads: number | undefined,
  work: (context: Context) => Promise<Result>,
): Promise<Result> {
  const pool = createPool(Math.min(threads ?? defaultThreads(), mostThreads()));
  const shelf = newShelfIn(temporaryFolder());
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  process.once('SIGINT', cancel).once('SIGTERM', cancel);
  try {
    return await work({ runner: pool, signal: controller.signal, onProgress: progressPrinter(), shelf });
  } finally {
    process.off('SIGINT', cancel).off('SIGTERM', cancel);
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
    await pool.close();
    await removeQuietly(shelf.folder);
  }
}
