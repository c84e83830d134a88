import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { messageOf } from '../core/errors.js';
import type { JobRunner } from '../core/tasks.js';
import { announce } from '../project/presence.js';
import type { SavedProject } from '../project/project.js';
import { recoveryFolder, removeRecovery } from '../project/recovery.js';
import { writeRecoveryJob } from './jobs.js';

const DELAY_MILLISECONDS = 300;

export interface UnsavedWork {
  readonly content: SavedProject;
  readonly title: string;
  readonly path?: string;
}

/** Keeps the copy for crash recovery in step with the open project: there while it has unsaved work, gone otherwise. */
export class Autosave {
  readonly id = `${process.pid}-${randomBytes(4).toString('hex')}`;
  failure?: string;
  private readonly leave = announce(this.id);
  private readonly folder: string;
  private timer?: NodeJS.Timeout;
  private queue = Promise.resolve();
  private written?: SavedProject;

  constructor(
    stateFolder: string,
    private readonly jobs: JobRunner,
    private readonly unsavedWork: () => UnsavedWork | undefined,
  ) {
    this.folder = recoveryFolder(stateFolder, this.id);
  }

  schedule(): void {
    this.timer ??= setTimeout(() => void this.flush(), DELAY_MILLISECONDS);
  }

  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.queue = this.queue
      .then(() => this.write())
      .then(
        () => void (this.failure = undefined),
        (error) => void (this.failure = messageOf(error)),
      );
    return this.queue;
  }

  /** Leaves any unsaved work for the next launch. */
  async close(): Promise<void> {
    await this.flush();
    this.leave();
  }

  private async write(): Promise<void> {
    const work = this.unsavedWork();
    if (!work) {
      this.written = undefined;
      return removeRecovery(this.folder);
    }
    if (!existsSync(this.folder)) this.written = undefined;
    const { project, results, clips } = work.content;
    const hasBulk = this.written !== undefined && this.written.results === results && this.written.clips === clips;
    if (hasBulk && this.written?.project === project) return;
    const note = { title: work.title, path: work.path, calls: project.calls.length, time: Date.now() };
    const bulk = hasBulk ? undefined : { results, clips };
    await this.jobs.run(writeRecoveryJob, { folder: this.folder, note, project, bulk });
    this.written = work.content;
  }
}
