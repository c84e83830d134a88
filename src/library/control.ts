import { createPool } from '../../workers/pool.js';
import { InputError } from '../core/errors.js';
import type { Context, Progress } from '../core/tasks.js';

export interface Control {
  /** Worker threads. Default: one per core. The result does not depend on it. */
  readonly threads?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The threads last only as long as the work, so a caller has nothing to close. */
export async function withThreads<Result>(
  { threads, signal, onProgress }: Control,
  work: (context: Context) => Promise<Result>,
): Promise<Result> {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1))
    throw new InputError(`The number of threads is ${threads}. Give a whole number, 1 or more.`);
  const runner = createPool(threads);
  try {
    return await work({ runner, signal, onProgress });
  } finally {
    await runner.close();
  }
}
