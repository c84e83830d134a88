import { defineJob } from '../core/tasks.js';
import { writeDemo, type DemoOptions } from './demo/write.js';

export const demoJob = defineJob('calls/demo', ({ folder, ...options }: DemoOptions & { folder: string }) =>
  writeDemo(folder, options),
);
