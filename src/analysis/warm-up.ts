import { defineTask } from '../core/tasks.js';

export const warmUpTask = defineTask('analysis/warm-up', (): void => undefined);
