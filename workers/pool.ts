// Electron loads a worker from its archive only as one self-contained CommonJS file, which pool libraries do not offer.
import { availableParallelism } from 'node:os';
import type { Task, TaskRunner } from '../src/core/tasks.js';
import { Thread } from './thread.js';

export interface Pool extends TaskRunner {
  close(): Promise<void>;
}

/** One per core. Past 16, their memory costs more than their speed is worth. */
export function defaultThreads(): number {
  return Math.min(availableParallelism(), 16);
}

/** A thread holds one task in reserve, so that it never waits for the sender. */
const TASKS_PER_THREAD = 2;

/** Threads start when first needed, and one that crashes is replaced. `entry` defaults to the built worker. */
export function createPool(threads: number = defaultThreads(), entry?: string): Pool {
  let started: Thread[] = [];
  let closed = false;
  const waiting: (() => void)[] = [];
  const closedError = (): Error => new Error('The work was stopped.');

  function leastBusy(): Thread | undefined {
    started = started.filter((thread) => !thread.stopped);
    if (started.length < threads && started.every((thread) => thread.load > 0)) started.push(new Thread(entry));
    const best = started.reduce((a, b) => (b.load < a.load ? b : a));
    return best.load < TASKS_PER_THREAD ? best : undefined;
  }

  return {
    threads,
    async run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
      for (;;) {
        if (closed) throw closedError();
        const thread = leastBusy();
        if (!thread) {
          await new Promise<void>((wake) => waiting.push(wake));
          continue;
        }
        try {
          return (await thread.send({ kind: 'task', name: task.name, input })) as Output;
        } finally {
          waiting.shift()?.();
        }
      }
    },
    async rest(): Promise<void> {
      await Promise.all(started.filter(({ load }) => load === 0).map((thread) => thread.stop(closedError())));
    },
    async close(): Promise<void> {
      closed = true;
      for (const wake of waiting.splice(0)) wake();
      await Promise.all(started.map((thread) => thread.stop(closedError())));
    },
  };
}
