import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { explainFileError } from '../core/errors.js';

/** Writes a new file of a dataset, from any thread. `name` may have folders in it. */
export function save(folder: string, name: string, contents: Uint8Array | string): void {
  const path = join(folder, name);
  try {
    if (name.includes('/')) mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents, { flag: 'wx' });
  } catch (error) {
    throw explainFileError(name, error);
  }
}
