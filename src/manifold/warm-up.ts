import { defineTask } from '../core/tasks.js';

export const warmUpTask = defineTask('manifold/warm-up', (): void => undefined);
