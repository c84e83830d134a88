import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { explainFileError } from './errors.js';
import { defineTask, inBatches, mapTask, type Context } from './tasks.js';

/** Lists what Pipit wrote in a folder, with each file's SHA-256. */
export const EXPORT_MANIFEST = '.pipit-export.json';

const READ_BYTES = 1 << 18;
const MOST_TASKS = 64;

function hashFile(path: string, buffer: Buffer): string {
  const hash = createHash('sha256');
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    for (let read; (read = readSync(file, buffer)) > 0;) hash.update(buffer.subarray(0, read));
  } catch (error) {
    throw explainFileError(path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
  return hash.digest('hex');
}

export const hashTask = defineTask('hash/files', (paths: readonly string[]): string[] => {
  const buffer = Buffer.allocUnsafe(READ_BYTES);
  return paths.map((path) => hashFile(path, buffer));
});

/** The SHA-256 of each file. They are started in order, so any that is far larger than the rest should come first. */
export async function hashFiles(paths: readonly string[], context: Context, stage?: string): Promise<string[]> {
  const inputs = inBatches(paths, Math.ceil(paths.length / MOST_TASKS) || 1);
  return (await mapTask(hashTask, inputs, context, stage)).flat();
}
