import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { explainFileError } from './errors.js';
import { outlastLock } from './files.js';
import { defineTask, inBatches, mapTask, type Context } from './tasks.js';

/** Lists what Pipit wrote in a folder, with each file's SHA-256. */
export const EXPORT_MANIFEST = '.pipit-export.json';

const READ_BYTES = 1 << 18;
const MOST_TASKS = 64;

async function hashFile(path: string, buffer: Buffer): Promise<string> {
  const hash = createHash('sha256');
  let file: number | undefined;
  try {
    file = await outlastLock(() => openSync(path, 'r'));
    for (let read; (read = readSync(file, buffer)) > 0;) hash.update(buffer.subarray(0, read));
  } catch (error) {
    throw explainFileError(path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
  return hash.digest('hex');
}

export const hashTask = defineTask('hash/files', async (paths: readonly string[]): Promise<string[]> => {
  const buffer = Buffer.allocUnsafe(READ_BYTES);
  const hashes: string[] = [];
  for (const path of paths) hashes.push(await hashFile(path, buffer));
  return hashes;
});

/** The SHA-256 of each file. They are started in order, so any that is far larger than the rest should come first. */
export async function hashFiles(paths: readonly string[], context: Context, stage?: string): Promise<string[]> {
  const inputs = inBatches(paths, Math.ceil(paths.length / MOST_TASKS) || 1);
  return (await mapTask(hashTask, inputs, context, stage)).flat();
}
