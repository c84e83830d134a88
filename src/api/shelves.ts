// Gives each job a shelf of its own, and clears away those whose sound the open results no longer use.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Shelf } from '../core/shelf.js';
import type { JobRunner } from '../core/tasks.js';
import { removeQuietly } from '../core/work-folder.js';

/** By then a job's result has been taken in, and the next step of the same work has begun. */
const DELAY_MILLISECONDS = 1000;

export class Shelves {
  private readonly filled = new Set<string>();
  private started = 0;
  private running = 0;
  private timer?: NodeJS.Timeout;

  /** `inUse` gives all the files that are used, or nothing while some work may hold more. */
  constructor(
    private readonly root: Shelf,
    private readonly inUse: () => ReadonlySet<string> | undefined,
  ) {}

  lendTo(runner: JobRunner): JobRunner {
    return {
      run: async (job, input, control) => {
        const folder = join(this.root.folder, String(this.started++));
        this.running++;
        try {
          return await runner.run(job, input, { ...control, shelf: { ...this.root, folder } });
        } finally {
          this.running--;
          if (existsSync(folder)) this.filled.add(folder);
          this.tidySoon();
        }
      },
    };
  }

  tidySoon(): void {
    clearTimeout(this.timer);
    if (this.filled.size > 0) this.timer = setTimeout(() => this.tidy(), DELAY_MILLISECONDS).unref();
  }

  close(): Promise<void> {
    clearTimeout(this.timer);
    return removeQuietly(this.root.folder);
  }

  private tidy(): void {
    const files = this.running === 0 ? this.inUse() : undefined;
    if (!files) return this.tidySoon();
    const used = new Set([...files].map((file) => dirname(file)));
    for (const folder of this.filled) if (!used.has(folder) && this.filled.delete(folder)) void removeQuietly(folder);
  }
}
