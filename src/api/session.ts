import { warningsAboutRecipes } from '../analysis/results.js';
import { InputError } from '../core/errors.js';
import type { JobRunner, TaskRunner } from '../core/tasks.js';
import { newShelfIn } from '../core/work-folder.js';
import type { SavedProject } from '../project/project.js';
import { rememberProject } from '../project/recent.js';
import { missingRecordings } from '../project/relink.js';
import { Access } from './access.js';
import { Autosave } from './autosave.js';
import { JobBoard, type Control, type Started } from './job-board.js';
import { openProjectJob, saveProjectJob } from './jobs.js';
import { Modeller } from './modeller.js';
import { Shelves } from './shelves.js';
import { prepareSoundTask } from './tasks.js';
import type { JobView, Status } from './views.js';
import { Workspace } from './workspace.js';

interface Closable {
  close(): Promise<void>;
}

/** What a host gives the API. */
export interface SessionOptions {
  /** Holds the recent list, recovery copies, the demo and the sound of a large project. */
  readonly stateFolder: string;
  /** From how many samples that sound goes there. Default: `SHELVED_FROM_SAMPLES`. */
  readonly shelvedFromSamples?: number;
  readonly createJobRunner: () => JobRunner & Closable;
  readonly createPool: (threads: number) => TaskRunner & Closable;
  /** Called when the title, the recent list or the need to save may have changed. */
  readonly onChange?: () => void;
}

/** A project that is to take the open one's place. */
export interface Successor {
  readonly read: (control: Control) => Promise<SavedProject>;
  readonly path?: string;
  readonly unsaved?: boolean;
  /** Runs once it is open, and gives what to tell the user. */
  readonly finish: () => Promise<string | undefined>;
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
  readonly jobs: JobRunner;
  /** For what a click waits on. Tiles and previews have threads of their own, so that neither holds up the rest. */
  readonly pool: TaskRunner & Closable;
  readonly readers: TaskRunner & Closable;
  readonly previews: TaskRunner & Closable;
  missing: readonly string[] = [];
  private readonly savers: JobRunner;
  private readonly shelves: Shelves;
  private readonly jobThreads: readonly (JobRunner & Closable)[];
  /** Resolves when no project is being opened. */
  opened: Promise<unknown> = Promise.resolve();
  /** The last of the saves that are under way. No project takes the open one's place while there is one. */
  private saving?: Promise<JobView>;
  private saves = 0;

  constructor(private readonly options: SessionOptions) {
    this.stateFolder = options.stateFolder;
    this.shelves = new Shelves(newShelfIn(this.stateFolder, options.shelvedFromSamples), () =>
      this.board.list().some(({ state }) => state === 'running') ? undefined : this.workspace.shelved,
    );
    this.jobThreads = [options.createJobRunner(), options.createJobRunner()];
    [this.jobs, this.savers] = this.jobThreads.map((threads) => this.shelves.lendTo(threads));
    this.pool = options.createPool(INTERACTIVE_THREADS);
    this.readers = options.createPool(INTERACTIVE_THREADS);
    this.previews = options.createPool(1);
    this.workspace = new Workspace(() => {
      this.autosave.schedule();
      this.shelves.tidySoon();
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
    const { recordings } = this.workspace.project;
    const missing = await missingRecordings(recordings);
    if (this.workspace.project.recordings !== recordings) return this.checkRecordings();
    this.missing = missing;
  }

  /** The open project stays if the other cannot be read, if it is edited meanwhile, or if a save of it fails. */
  switchTo(title: string, { read, path, unsaved, finish }: Successor): Started {
    const { project, title: name } = this.workspace;
    const started = this.board.start(title, async (control) => {
      for (let isOpen = false; !isOpen;) {
        while (this.saving) {
          const { state, message } = await this.saving;
          if (state !== 'done') throw new InputError(`${name} stays open, since it was not saved. ${message}`);
        }
        const saves = this.saves;
        const content = await read(control);
        // Missing recordings are noted first, or the page could ask for one before it knew.
        const missing = await missingRecordings(content.project.recordings);
        control.signal?.throwIfAborted();
        // A save that began meanwhile may have written the very file that was read.
        if (saves !== this.saves) continue;
        if (this.workspace.project !== project && this.workspace.unsaved)
          throw new InputError(`${name} stays open, since you have changed it meanwhile. Save it, and try again.`);
        this.missing = missing;
        this.modeller.stop();
        this.workspace.replace(content, path, unsaved);
        isOpen = true;
      }
      return finish();
    });
    this.opened = started.ended;
    return started;
  }

  open(path: string): Started {
    return this.switchTo('Opening the project', {
      path,
      read: (control) => this.jobs.run(openProjectJob, path, control),
      finish: async () => {
        await this.adopt(path);
        const { results } = this.workspace.content;
        return results && warningsAboutRecipes(results).at(0);
      },
    });
  }

  /** Without a path, it saves to where the project is once the saves before it have ended. */
  save(chosen?: string): Started {
    const nowhere = new InputError('Choose where to save the project.');
    const earlier = this.saving;
    if (!(chosen ?? this.workspace.path ?? earlier)) throw nowhere;
    const work = async (control: Control): Promise<string> => {
      await earlier;
      // Writing a large project takes hundreds of megabytes, so its two copies are not written at once.
      if (this.workspace.shelved.size > 0) await this.autosave.flush();
      const [{ content }, path] = [this.workspace, chosen ?? this.workspace.path];
      if (path === undefined) throw nowhere;
      const clips = await this.savers.run(saveProjectJob, { path, content }, control);
      this.workspace.markSaved({ ...content, clips }, path);
      await Promise.all([this.adopt(path), this.autosave.flush()]);
      return `Saved ${this.workspace.title}.`;
    };
    const started = this.board.start('Saving', work, false);
    const saving = started.ended.finally(() => this.saving === saving && (this.saving = undefined));
    this.saving = saving;
    this.saves++;
    return started;
  }

  /** Stops all work and empties the workspace, unsaved edits included. */
  async closeProject(): Promise<void> {
    do await this.board.stopAll();
    while (this.saving);
    this.modeller.stop();
    this.workspace.replace();
    this.missing = [];
    await this.autosave.flush();
  }

  /** Unsaved work stays behind for the next launch to recover. */
  async close(): Promise<void> {
    await this.board.stopAll();
    await this.autosave.close();
    await Promise.all([...this.jobThreads, this.pool, this.readers, this.previews].map((threads) => threads.close()));
    await this.shelves.close();
  }

  private async adopt(path: string): Promise<void> {
    // The recent list is a convenience, and failing to write it must not look like a failed save.
    await rememberProject(this.stateFolder, path).catch(() => undefined);
    this.options.onChange?.();
  }
}
