import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { explainFileError } from '../core/errors.js';

/** Writes a new file of a dataset, from any thread. `name` may have folders in it, and text may come in pieces. */
export function save(folder: string, name: string, contents: Uint8Array | string | Iterable<string>): void {
  const path = join(folder, name);
  try {
    if (name.includes('/')) mkdirSync(dirname(path), { recursive: true });
    const isWhole = typeof contents === 'string' || contents instanceof Uint8Array;
    writeFileSync(path, isWhole ? contents : '', { flag: 'wx' });
    if (!isWhole) for (const piece of contents) appendFileSync(path, piece);
  } catch (error) {
    throw explainFileError(name, error);
  }
}
