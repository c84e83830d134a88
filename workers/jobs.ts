import type { Context, Job, JobRunner } from '../src/core/tasks.js';
import { defaultThreads } from './pool.js';
import { Thread } from './thread.js';

export interface JobThreads extends JobRunner {
  close(): Promise<void>;
}

/**
 * Runs each job on a thread of its own, with a pool of its own. Cancelling ends those threads, so it acts at once,
 * and no `finally` of the job runs: the caller removes whatever the job was writing.
 */
export function createJobRunner(threads: number = defaultThreads()): JobThreads {
  const busy = new Set<Thread>();
  /** The last job's thread is kept, since its code is already compiled. */
  let spare: Thread | undefined;

  return {
    async run<Input, Output>(
      job: Job<Input, Output>,
      input: Input,
      { signal, onProgress }: Omit<Context, 'runner'> = {},
    ): Promise<Output> {
      signal?.throwIfAborted();
      const thread = spare && !spare.stopped ? spare : new Thread();
      spare = undefined;
      busy.add(thread);
      const cancel = (): void => void thread.stop(signal?.reason);
      signal?.addEventListener('abort', cancel);
      try {
        return (await thread.send({ kind: 'job', name: job.name, input, threads }, onProgress)) as Output;
      } finally {
        signal?.removeEventListener('abort', cancel);
        busy.delete(thread);
        void (spare as Thread | undefined)?.stop(undefined);
        spare = thread;
      }
    },
    async close(): Promise<void> {
      await Promise.all([...busy, spare].map((thread) => thread?.stop(new Error('The work was stopped.'))));
    },
  };
}
