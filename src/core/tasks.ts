import type { Shelf } from './shelf.js';

/** A function that may run on another thread. Its input and output must survive a structured clone. */
export interface Task<Input, Output> {
  readonly name: string;
  run(input: Input): Output | Promise<Output>;
}

export interface TaskRunner {
  readonly threads: number;
  run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
  /** Ends idle threads, whose scratch memory never shrinks. New ones start as needed, and are slow at first. */
  rest?(): Promise<void>;
}

export interface Progress {
  /** What is being done, in the user's words: `Cutting out calls`. */
  readonly stage: string;
  /** How much of that stage is done, from 0 to 1. */
  readonly fraction: number;
}

/** What every stage is handed. */
export interface Context {
  readonly runner: TaskRunner;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Without one, all sound stays in memory. */
  readonly shelf?: Shelf;
}

/** A whole piece of work, which hands out tasks of its own. It runs on a thread that can be stopped at any moment. */
export interface Job<Input, Output> {
  readonly name: string;
  run(input: Input, context: Context): Promise<Output>;
}

export interface JobRunner {
  run<Input, Output>(job: Job<Input, Output>, input: Input, control?: Omit<Context, 'runner'>): Promise<Output>;
}

export function defineTask<Input, Output>(
  name: string,
  run: (input: Input) => Output | Promise<Output>,
): Task<Input, Output> {
  return { name, run };
}

export function defineJob<Input, Output>(
  name: string,
  run: (input: Input, context: Context) => Promise<Output>,
): Job<Input, Output> {
  return { name, run };
}

/** Runs each task on the calling thread. */
export const inlineRunner: TaskRunner = { threads: 1, run: async (task, input) => task.run(input) };

/**
 * Does `work` for each item, a few at a time so that every thread stays busy and little waits in memory.
 * Results keep the order of the items.
 */
export async function mapConcurrently<Item, Result>(
  items: readonly Item[],
  work: (item: Item, index: number) => Promise<Result>,
  context: Context,
  stage?: string,
  atOnce: number = 2 * context.runner.threads,
): Promise<Result[]> {
  const results = new Array<Result>(items.length);
  let next = 0;
  let done = 0;
  let failed = false;
  const report = (): void => {
    if (stage) context.onProgress?.({ stage, fraction: done / Math.max(items.length, 1) });
  };
  const lane = async (): Promise<void> => {
    try {
      while (next < items.length && !failed) {
        context.signal?.throwIfAborted();
        const index = next++;
        results[index] = await work(items[index], index);
        done++;
        report();
      }
    } catch (error) {
      failed = true;
      throw error;
    }
  };
  report();
  // Every lane is waited for, so that nothing is still writing when the caller cleans up after a failure.
  const lanes = await Promise.allSettled(Array.from({ length: atOnce }, lane));
  for (const outcome of lanes) if (outcome.status === 'rejected') throw outcome.reason;
  context.signal?.throwIfAborted();
  return results;
}

/** Runs one task on each input. */
export function mapTask<Input, Output>(
  task: Task<Input, Output>,
  inputs: readonly Input[],
  context: Context,
  stage?: string,
): Promise<Output[]> {
  return mapConcurrently(inputs, (input) => context.runner.run(task, input), context, stage);
}

/** As `mapTask`, but each result is handed on, in order, as soon as it is there. Few wait in memory. */
export async function* streamTask<Input, Output>(
  task: Task<Input, Output>,
  inputs: readonly Input[],
  context: Context,
  stage?: string,
): AsyncGenerator<Output> {
  const running: Promise<Output>[] = [];
  try {
    for (let done = 0; done < inputs.length; done++) {
      context.signal?.throwIfAborted();
      if (stage) context.onProgress?.({ stage, fraction: done / inputs.length });
      while (running.length < 3 * context.runner.threads && done + running.length < inputs.length) {
        running.push(context.runner.run(task, inputs[done + running.length]));
        // Its failure is raised when its turn comes.
        running[running.length - 1].catch(() => undefined);
      }
      yield await (running.shift() as Promise<Output>);
    }
  } finally {
    await Promise.allSettled(running);
  }
}

export interface Range {
  readonly start: number;
  /** One past the last. */
  readonly end: number;
}

/** Splits 0 … count into ranges. The size must never depend on the thread count, or sums would round differently. */
export function ranges(count: number, size: number): Range[] {
  return Array.from({ length: Math.ceil(count / size) }, (_, index) => ({
    start: index * size,
    end: Math.min(count, (index + 1) * size),
  }));
}

/** The items of each of those ranges. */
export function inBatches<Item>(items: readonly Item[], size: number): Item[][] {
  return ranges(items.length, size).map(({ start, end }) => items.slice(start, end));
}

/**
 * Does two pieces of work at once, so that each fills the threads that the other leaves idle. Progress is the first's
 * for as long as it lasts. Both end before a failure is raised, and the first's counts first.
 */
export async function sideBySide<First, Second>(
  first: (context: Context) => Promise<First>,
  second: (context: Context) => Promise<Second>,
  context: Context,
): Promise<[First, Second]> {
  let alone = false;
  const stop = new AbortController();
  const signal = AbortSignal.any(context.signal ? [context.signal, stop.signal] : [stop.signal]);
  const onProgress = (progress: Progress): void => void (alone && context.onProgress?.(progress));
  const results = [first(context), second({ ...context, signal, onProgress })] as const;
  results[0].then(
    () => (alone = true),
    (error: unknown) => stop.abort(error),
  );
  await Promise.allSettled(results);
  return [await results[0], await results[1]];
}
