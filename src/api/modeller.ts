// Brings the open results' models to their end, stage by stage, and puts whatever the user is waiting for first.
import type { Analysis, DenoisedModel, AlignedModel, PartialModel } from '../analysis/analysis.js';
import { isScored } from '../analysis/pca/pca.js';
import { combine, isDenoised, isFinished, isAligned } from '../analysis/results.js';
import { InputError } from '../core/errors.js';
import type { JobRunner, Progress } from '../core/tasks.js';
import { sum } from '../numerics/summary.js';
import type { Control } from './job-board.js';
import { advanceJob, scoreJob } from './jobs.js';
import type { Workspace } from './workspace.js';

/** One for the run, and one for a click. */
const STEPS_AT_ONCE = 2;

const stepsDone = (model: PartialModel): number => [isAligned, isDenoised, isFinished].filter((is) => is(model)).length;
const changed = (): InputError => new InputError('The results have changed meanwhile.');

export class Modeller {
  /** By the key of their model. */
  private readonly steps = new Map<string, Promise<void>>();
  private readonly waiting: (() => void)[] = [];
  private running = 0;
  private scoring?: Promise<void>;
  private controller = new AbortController();
  private readonly combined = new WeakMap<object, Analysis>();

  constructor(
    private readonly workspace: Workspace,
    private readonly jobs: JobRunner,
  ) {}

  /** The model with this key, once `isReady` holds of it. */
  async reach<Ready extends AlignedModel | DenoisedModel>(
    key: string,
    isReady: (model: PartialModel) => model is Ready,
  ): Promise<Ready> {
    for (;;) {
      const model = this.workspace.results.models.find((other) => other.key === key);
      if (!model) throw changed();
      if (isReady(model)) return model;
      if ('pca' in model && !isScored(this.workspace.overview)) {
        await this.scored();
        continue;
      }
      await this.step(model);
    }
  }

  /** Ends once the overview has its scores. */
  async scored(onProgress?: (progress: Progress) => void): Promise<void> {
    const { overview } = this.workspace;
    if (isScored(overview)) return;
    const { signal } = this.controller;
    await (this.scoring ??= this.jobs
      .run(scoreJob, overview, { signal, onProgress })
      .then((scores) => (signal.throwIfAborted(), this.workspace.setScores(scores)))
      .finally(() => !signal.aborted && (this.scoring = undefined)));
  }

  /** Every model is denoised before any gets its synthetic calls. Cancelling keeps the stages that have ended. */
  async finishModels({ signal, onProgress }: Control = {}): Promise<void> {
    const cancel = (): void => this.stop();
    signal?.addEventListener('abort', cancel);
    try {
      await this.scored(onProgress);
      // The user may sort the calls anew meanwhile, so what is left is looked up at every step.
      for (let model = this.next(); model; model = this.next()) {
        signal?.throwIfAborted();
        const { key } = model;
        await this.step(model, (progress) => onProgress?.(this.overall(key, progress)));
      }
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  /** The same, and the results as one collection. */
  async finish(control?: Control): Promise<Analysis> {
    await this.finishModels(control);
    const { results } = this.workspace;
    if (!results.models.every(isFinished)) throw changed();
    if (!this.combined.has(results)) this.combined.set(results, combine(results.overview, results.models));
    return this.combined.get(results) as Analysis;
  }

  stop(): void {
    this.controller.abort(changed());
    this.controller = new AbortController();
    this.steps.clear();
    this.scoring = undefined;
  }

  private next(): PartialModel | undefined {
    const { models } = this.workspace.results;
    return models.find((model) => !isDenoised(model)) ?? models.find((model) => !isFinished(model));
  }

  private step(model: PartialModel, onProgress?: (progress: Progress) => void): Promise<void> {
    const step = this.steps.get(model.key) ?? this.advance(model, onProgress);
    this.steps.set(model.key, step);
    return step;
  }

  /** The stages of several models would be a jumble, so they are reported as one. */
  private overall(key: string, progress: Progress): Progress {
    const { models, overview } = this.workspace.results;
    if (models.length === 1) return progress;
    const done = sum(models.map((model) => model.members.length * stepsDone(model)));
    const denoising = !models.some((model) => model.key === key && isDenoised(model));
    return {
      stage: denoising ? 'Denoising each type' : 'Making synthetic calls',
      fraction: done / (3 * overview.calls.length),
    };
  }

  private async advance(model: PartialModel, onProgress?: (progress: Progress) => void): Promise<void> {
    const { signal } = this.controller;
    // The latest click goes first, and the run, which alone reports progress, last.
    if (this.running < STEPS_AT_ONCE) this.running++;
    else await new Promise<void>((proceed) => this.waiting[onProgress ? 'push' : 'unshift'](proceed));
    try {
      const next = await this.jobs.run(advanceJob, model, { signal, onProgress });
      signal.throwIfAborted();
      this.workspace.setModel(next);
    } finally {
      if (!signal.aborted) this.steps.delete(model.key);
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }
}
