// V8 compiles hot code on background threads, and for each worker again. Once every core has a worker, that time is
// taken from the analysis, and with V8's defaults it is a quarter of a short run. These settings change no result.
// They hold for the whole process, so the library and the app leave them alone.
import { setFlagsFromString } from 'node:v8';
import type { Task, TaskRunner } from '../core/tasks.js';

/** The inner loops are in WASM, so the JavaScript around them gains little from these. */
const LIGHTER_COMPILING = [
  '--max-inlined-bytecode-size-cumulative=60',
  '--no-turbo-inline-array-builtins',
  '--no-turbo-loop-peeling',
];

/**
 * Has every thread start and load the code of a task that does nothing, while the caller is still reading its input.
 * The flags wait for that, since under them a thread could not use Node's cache of its own compiled code.
 */
export function startEngine(runner: TaskRunner, task: Task<undefined, void>): void {
  // A thread that cannot start fails the first real task too, which is where that is reported.
  void Promise.allSettled(Array.from({ length: runner.threads }, () => runner.run(task, undefined))).then(() =>
    LIGHTER_COMPILING.forEach((flag) => setFlagsFromString(flag)),
  );
}

/** With fewer calls than this to draw, optimising the SVG renderer takes longer than it saves. */
const MANY_CALLS = 1000;

/** Has WASM that is loaded from now on optimised only after much use. The kernels and decoders are loaded by then. */
export function prepareForDrawing(calls: number): void {
  if (calls < MANY_CALLS) setFlagsFromString('--wasm-tiering-budget=2000000000');
}
