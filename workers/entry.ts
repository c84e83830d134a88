import { parentPort } from 'node:worker_threads';
import { inlineRunner, type Progress } from '../src/core/tasks.js';
import { createPool, type Pool } from './pool.js';
import { toFailure, type Reply, type Request } from './protocol.js';
import { findWork } from './registry.js';

let pool: Pool | undefined;
let queue = Promise.resolve();

const reply = (message: Reply): void => parentPort?.postMessage(message);

async function answer(request: Request): Promise<void> {
  try {
    const runner = request.kind === 'job' ? (pool ??= createPool(request.threads)) : inlineRunner;
    const onProgress = (progress: Progress): void => reply({ kind: 'progress', progress });
    const work = await findWork(request.name);
    reply({ kind: 'done', output: await work.run(request.input, { runner, onProgress }) });
  } catch (error) {
    reply({ kind: 'failed', failure: toFailure(error) });
  }
}

parentPort?.on('message', (request: Request) => {
  queue = queue.then(() => answer(request));
});
