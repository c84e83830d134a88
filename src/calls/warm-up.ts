import { defineTask } from '../core/tasks.js';

export const warmUpTask = defineTask('calls/warm-up', (): void => undefined);
