import type { Context, Job, JobRunner } from '../src/core/tasks.js';
import { unwrap, wrap, type Parcel } from './parcel.js';
import { defaultThreads } from './pool.js';
import { Thread } from './thread.js';

export interface JobThreads extends JobRunner {
  close(): Promise<void>;
}

/**
 * A thread's garbage and scratch memory only grow. So it is ended once it has handled this many items, or has worked so
 * long that starting another costs little beside that.
 */
const SPENT = { items: 40_000, milliseconds: 15_000 };

/**
 * Runs each job on a thread of its own, with a pool of its own. Cancelling ends those threads, so it acts at once,
 * and no `finally` of the job runs: the caller removes whatever the job was writing.
 */
export function createJobRunner(threads: number = defaultThreads()): JobThreads {
  const busy = new Set<Thread>();
  /** The last job's thread is kept, since its code is already compiled. */
  let spare: Thread | undefined;
  const wear = new WeakMap<Thread, number>();
  let closed = false;
  const stopped = (): Error => new Error('The work was stopped.');

  return {
    async run<Input, Output>(
      job: Job<Input, Output>,
      input: Input,
      { signal, onProgress, shelf }: Omit<Context, 'runner'> = {},
    ): Promise<Output> {
      const parcel = await wrap(input);
      signal?.throwIfAborted();
      if (closed) throw stopped();
      const thread = spare && !spare.stopped ? spare : new Thread();
      spare = undefined;
      busy.add(thread);
      const cancel = (): void => void thread.stop(signal?.reason);
      signal?.addEventListener('abort', cancel);
      const began = performance.now();
      let output: Parcel | undefined;
      try {
        output = (await thread.send(
          { kind: 'job', name: job.name, input: parcel, threads, shelf },
          onProgress,
        )) as Parcel;
      } finally {
        signal?.removeEventListener('abort', cancel);
        busy.delete(thread);
        const worn = Math.max(
          (parcel.items + (output?.items ?? 0)) / SPENT.items,
          (performance.now() - began) / SPENT.milliseconds,
        );
        wear.set(thread, (wear.get(thread) ?? 0) + worn);
        const isSpent = (wear.get(thread) as number) >= 1;
        void (isSpent ? thread : (spare as Thread | undefined))?.stop(undefined);
        if (!isSpent) spare = thread;
      }
      const result = await unwrap(output);
      signal?.throwIfAborted();
      return result as Output;
    },
    async close(): Promise<void> {
      closed = true;
      await Promise.all([...busy, spare].map((thread) => thread?.stop(stopped())));
    },
  };
}
