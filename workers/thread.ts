import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../src/core/errors.js';
import type { Progress } from '../src/core/tasks.js';
import { fromFailure, type Reply, type Request } from './protocol.js';

/**
 * Electron loads a worker from its archive only as one CommonJS file. Elsewhere a thread loads just the parts it runs.
 */
const BUILT_NAME = import.meta.url.endsWith('.cjs') ? 'worker.cjs' : 'worker.js';
/** Both workers/ and dist/ lie directly under the package's root, so this holds before and after bundling. */
const BUILT_ENTRY = fileURLToPath(new URL(`../dist/${BUILT_NAME}`, import.meta.url));

interface Pending {
  resolve(output: unknown): void;
  reject(error: unknown): void;
  onProgress?: (progress: Progress) => void;
}

/** One worker thread. It answers requests in the order sent, and keeps the process alive only while it has some. */
export class Thread {
  stopped = false;
  private readonly worker: Worker;
  private readonly pending: Pending[] = [];

  constructor(entry: string = BUILT_ENTRY) {
    this.worker = new Worker(entry, { execArgv: [] });
    this.worker.on('message', (reply: Reply) => this.receive(reply));
    this.worker.on('error', (error) => this.crashed(messageOf(error)));
    this.worker.on('exit', (code) => this.crashed(`exit code ${code}`));
    this.worker.unref();
  }

  get load(): number {
    return this.pending.length;
  }

  send(request: Request, onProgress?: (progress: Progress) => void): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.worker.postMessage(request, request.kind === 'job' ? [request.input.port] : []);
      this.worker.ref();
      this.pending.push({ resolve, reject, onProgress });
    });
  }

  /** Ends the thread at once. Whatever it was doing fails with `reason`. */
  async stop(reason: unknown): Promise<void> {
    if (this.stopped) return;
    this.stopped = true;
    const unanswered = this.pending.splice(0);
    await this.worker.terminate();
    for (const { reject } of unanswered) reject(reason);
  }

  private receive(reply: Reply): void {
    if (reply.kind === 'progress') return this.pending[0]?.onProgress?.(reply.progress);
    const answered = this.pending.shift();
    if (this.pending.length === 0 && !this.stopped) this.worker.unref();
    if (reply.kind === 'done') answered?.resolve(reply.output);
    else answered?.reject(fromFailure(reply.failure));
  }

  private crashed(cause: string): void {
    const advice = 'Try again; if the computer is short of memory, use fewer threads or fewer calls.';
    void this.stop(new Error(`A worker thread stopped unexpectedly (${cause}). ${advice}`));
  }
}
