import { InputError, messageOf } from '../core/errors.js';
import type { Context } from '../core/tasks.js';
import type { JobView } from './views.js';

export type Control = Omit<Context, 'runner'>;

export interface Started {
  readonly id: number;
  /** Never rejects: a failure is a state. */
  readonly ended: Promise<JobView>;
}

/** What came of a job: a message, or that and more. */
type Outcome = string | undefined | Pick<JobView, 'message' | 'questions'>;

const ENDED_JOBS_KEPT = 8;

/** Keeps track of long work, so that a request returns at once and the page asks how it is going. */
export class JobBoard {
  private readonly views = new Map<number, JobView>();
  private readonly running = new Map<number, { controller: AbortController; ended: Promise<JobView> }>();
  private lastId = 0;

  list(): JobView[] {
    return [...this.views.values()];
  }

  /** Jobs that can be cancelled run one at a time. A save cannot be, and may run beside one. */
  start(title: string, work: (control: Control) => Promise<Outcome>, cancellable = true): Started {
    const rival = this.list().find((job) => job.state === 'running' && job.cancellable && cancellable);
    if (rival) throw new InputError(`Pipit is still busy (${rival.title.toLowerCase()}). Wait for that, or cancel it.`);
    const id = ++this.lastId;
    const controller = new AbortController();
    this.views.set(id, { id, title, cancellable, state: 'running', stage: '', fraction: 0 });
    const update = (change: Partial<JobView>): JobView => {
      const view = { ...(this.views.get(id) as JobView), ...change };
      this.views.set(id, view);
      return view;
    };
    const ended = work({ signal: controller.signal, onProgress: update })
      .then(
        (outcome) => update({ state: 'done', ...(typeof outcome === 'object' ? outcome : { message: outcome }) }),
        (error) =>
          update(controller.signal.aborted ? { state: 'cancelled' } : { state: 'failed', message: messageOf(error) }),
      )
      .finally(() => this.retire(id));
    this.running.set(id, { controller, ended });
    return { id, ended };
  }

  cancel(id: number): void {
    if (this.views.get(id)?.cancellable) this.running.get(id)?.controller.abort();
  }

  /** Cancels what can be cancelled, and waits for the rest, also for any job that starts meanwhile. */
  async stopAll(): Promise<void> {
    while (this.running.size > 0) {
      for (const id of this.running.keys()) this.cancel(id);
      await Promise.all([...this.running.values()].map(({ ended }) => ended));
    }
  }

  private retire(id: number): void {
    this.running.delete(id);
    const older = [...this.views.keys()].filter((other) => other !== id && !this.running.has(other));
    for (const other of older.slice(0, -ENDED_JOBS_KEPT)) this.views.delete(other);
  }
}
