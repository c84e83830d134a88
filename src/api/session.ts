import { warningsAboutRecipes } from '../analysis/results.js';
import type { JobRunner, TaskRunner } from '../core/tasks.js';
import type { SavedProject } from '../project/project.js';
import { rememberProject } from '../project/recent.js';
import { missingRecordings } from '../project/relink.js';
import { Access } from './access.js';
import { Autosave } from './autosave.js';
import { JobBoard, type Started } from './job-board.js';
import { openProjectJob, saveProjectJob } from './jobs.js';
import { Modeller } from './modeller.js';
import { prepareSoundTask } from './tasks.js';
import type { Status } from './views.js';
import { Workspace } from './workspace.js';

interface Closable {
  close(): Promise<void>;
}

/** What a host gives the API. */
export interface SessionOptions {
  /** Holds the recent list, recovery copies and the demo. */
  readonly stateFolder: string;
  readonly createJobRunner: () => JobRunner & Closable;
  readonly createPool: (threads: number) => TaskRunner & Closable;
  /** Called when the title, the recent list or the need to save may have changed. */
  readonly onChange?: () => void;
}

const INTERACTIVE_THREADS = 2;

/** Everything that the routes share, for one launch of the app. */
export class Session {
  readonly access = new Access();
  readonly board = new JobBoard();
  readonly workspace: Workspace;
  readonly modeller: Modeller;
  readonly autosave: Autosave;
  readonly stateFolder: string;
  /** For long work, started through `board`. */
  readonly jobs: JobRunner & Closable;
  /** For what a click waits on. Tiles and previews have threads of their own, so that neither holds up the rest. */
  readonly pool: TaskRunner & Closable;
  readonly readers: TaskRunner & Closable;
  readonly previews: TaskRunner & Closable;
  missing: readonly string[] = [];
  private readonly savers: JobRunner & Closable;
  private lastSave: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: SessionOptions) {
    this.stateFolder = options.stateFolder;
    this.jobs = options.createJobRunner();
    this.savers = options.createJobRunner();
    this.pool = options.createPool(INTERACTIVE_THREADS);
    this.readers = options.createPool(INTERACTIVE_THREADS);
    this.previews = options.createPool(1);
    this.workspace = new Workspace(() => {
      this.autosave.schedule();
      options.onChange?.();
    });
    this.modeller = new Modeller(this.workspace, this.jobs);
    this.autosave = new Autosave(this.stateFolder, this.savers, () => {
      const { unsaved, content, title, path } = this.workspace;
      return unsaved ? { content, title, path } : undefined;
    });
  }

  get status(): Status {
    const { missing } = this;
    return { ...this.workspace.status, missing, recoveryFailure: this.autosave.failure, jobs: this.board.list() };
  }

  /** Starts a thread for sound, so that the first click need not wait for one. */
  warmUp(): void {
    const sound = { sampleRate: 44_100, samples: new Float32Array(1024) };
    this.pool.run(prepareSoundTask, { sound, slowdown: 1 }).catch(() => undefined);
  }

  async checkRecordings(): Promise<void> {
    this.missing = await missingRecordings(this.workspace.project.recordings);
  }

  /** Missing recordings are noted first, or the page could ask for one before it knew. */
  async load(content: SavedProject, path: string | undefined, unsaved = false): Promise<void> {
    this.missing = await missingRecordings(content.project.recordings);
    this.modeller.stop();
    this.workspace.replace(content, path, unsaved);
  }

  /** A file that cannot be read leaves the open project as it was. */
  open(path: string): Started {
    return this.board.start('Opening the project', async (control) => {
      await this.lastSave;
      await this.load(await this.jobs.run(openProjectJob, path, control), path);
      await this.adopt(path);
      const { results } = this.workspace.content;
      return results && warningsAboutRecipes(results).at(0);
    });
  }

  save(path: string): Started {
    const earlier = this.lastSave;
    const work: Parameters<JobBoard['start']>[1] = async (control) => {
      await earlier;
      const { content } = this.workspace;
      const clips = await this.savers.run(saveProjectJob, { path, content }, control);
      this.workspace.markSaved({ ...content, clips }, path);
      await Promise.all([this.adopt(path), this.autosave.flush()]);
      return `Saved ${this.workspace.title}.`;
    };
    const started = this.board.start('Saving', work, false);
    this.lastSave = started.ended;
    return started;
  }

  /** Stops all work and empties the workspace, unsaved edits included. */
  async closeProject(): Promise<void> {
    await this.board.stopAll();
    this.modeller.stop();
    this.workspace.replace();
    this.missing = [];
    await this.autosave.flush();
  }

  /** Unsaved work stays behind for the next launch to recover. */
  async close(): Promise<void> {
    await this.board.stopAll();
    await this.autosave.close();
    await Promise.all(
      [this.jobs, this.savers, this.pool, this.readers, this.previews].map((threads) => threads.close()),
    );
  }

  private async adopt(path: string): Promise<void> {
    // The recent list is a convenience, and failing to write it must not look like a failed save.
    await rememberProject(this.stateFolder, path).catch(() => undefined);
    this.options.onChange?.();
  }
}
