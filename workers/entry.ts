import { constants, getPriority, setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { inlineRunner, type Progress } from '../src/core/tasks.js';
import { unwrap, wrap } from './parcel.js';
import { createPool, type Pool } from './pool.js';
import { toFailure, type Reply, type Request } from './protocol.js';
import { findWork } from './registry.js';

let pool: Pool | undefined;
let queue = Promise.resolve();

const reply = (message: Reply): void => parentPort?.postMessage(message);

/** Lets the main thread go first, ahead of a job and the threads that it starts. Elsewhere this would slow the whole process. */
function giveWay(): void {
  const { PRIORITY_BELOW_NORMAL } = constants.priority;
  if (process.platform === 'linux' && getPriority() < PRIORITY_BELOW_NORMAL) setPriority(PRIORITY_BELOW_NORMAL);
}

async function answer(request: Request): Promise<void> {
  try {
    const work = await findWork(request.name);
    if (request.kind === 'task')
      return reply({ kind: 'done', output: await work.run(request.input, { runner: inlineRunner }) });
    giveWay();
    const onProgress = (progress: Progress): void => reply({ kind: 'progress', progress });
    const context = { runner: (pool ??= createPool(request.threads)), onProgress, shelf: request.shelf };
    const output = await wrap(await work.run(await unwrap(request.input), context));
    parentPort?.postMessage({ kind: 'done', output } satisfies Reply, [output.port]);
  } catch (error) {
    reply({ kind: 'failed', failure: toFailure(error) });
  }
}

parentPort?.on('message', (request: Request) => {
  queue = queue.then(() => answer(request));
});
