import { defineTask, type TaskRunner } from '../core/tasks.js';

export const warmUpTask = defineTask('manifold/warm-up', (): void => undefined);

/** Has every thread start and load this code while the caller is still reading its input. */
export function warmUp(runner: TaskRunner): void {
  // A thread that cannot start fails the first real task too, which is where that is reported.
  for (let i = 0; i < runner.threads; i++) runner.run(warmUpTask, undefined).catch(() => undefined);
}
