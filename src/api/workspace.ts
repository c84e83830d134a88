import { basename } from 'node:path';
import type { Overview, PartialModel, Results } from '../analysis/analysis.js';
import type { Scores } from '../analysis/pca/pca.js';
import { planModels } from '../analysis/plan.js';
import {
  detailsFrom,
  isAligned,
  isDenoised,
  isFinished,
  isOutdated,
  withPaths,
  withScores,
} from '../analysis/results.js';
import { typesOf } from '../analysis/types/names.js';
import { InputError } from '../core/errors.js';
import { isShelved, type Samples } from '../core/shelf.js';
import { plural } from '../core/words.js';
import { History } from '../project/history.js';
import {
  EMPTY_PROJECT,
  namesGiven,
  staleness,
  type Project,
  type SavedProject,
  type StoredClip,
} from '../project/project.js';
import { reconcile } from '../project/reconcile.js';
import type { Status } from './views.js';

const NOTHING: SavedProject = { project: EMPTY_PROJECT, clips: [] };

/** What a piece of work did to the project. */
export interface Revision {
  readonly before: Project;
  readonly after: Project;
  /** Tells the user of the calls that were left as they had made them. Empty, or with a space in front. */
  readonly note: string;
}

/** The open project: its edits, its results, and whether they have been saved. */
export class Workspace {
  path?: string;
  private history = new History(EMPTY_PROJECT);
  private stored?: Results;
  private clips: readonly StoredClip[] = [];
  private saved = NOTHING;
  // Revisions start from the clock, so that a page never mistakes one for that of an earlier launch.
  private projectRevision = Date.now();
  private resultsRevision = Date.now();
  private modelsRevision = Date.now();
  private typesRevision = Date.now();
  private typeNames = '';
  /** Models of types that have since been changed, newest first. An undo finds them here. */
  private spare: readonly PartialModel[] = [];
  /** What follows from the project and the results, worked out when first asked for. */
  private derived: { overview?: Overview; results?: Results } = {};
  private stale?: [Status['stale']];
  /** Puts the project's details on a model, once for each. */
  private detailer?: <Holder extends Overview | PartialModel>(holder: Holder) => Holder;

  constructor(private readonly onChange: () => void) {}

  get project(): Project {
    return this.history.state;
  }

  get content(): SavedProject {
    return { project: this.project, results: this.stored, clips: this.clips };
  }

  get title(): string {
    if (this.path) return basename(this.path).replace(/\.pipit$/i, '');
    return this.project.simulated ? 'Demo' : 'Untitled';
  }

  get unsaved(): boolean {
    return this.project !== this.saved.project || this.stored !== this.saved.results;
  }

  /** The results, with the labels and covariates as they are now. The same object until something changes. */
  get results(): Results {
    return (this.derived.results ??= {
      overview: this.overview,
      models: this.requireResults().models.map((model) => this.detailed(model)),
    });
  }

  /** It stays the same object while the models come in. */
  get overview(): Overview {
    if (this.derived.overview) return this.derived.overview;
    const overview = this.detailed(withPaths(this.requireResults().overview, this.project));
    const settings = { ...overview.settings, types: this.project.settings.types };
    const origin = { ...overview.origin, typeNames: namesGiven(this.project) };
    return (this.derived.overview = { ...overview, settings, origin });
  }

  /** The files that hold the results' sound, and that of the models which an undo could bring back. */
  get shelved(): Set<string> {
    const files = new Set<string>();
    const note = (samples: Samples): unknown => isShelved(samples) && files.add(samples.shelvedIn);
    for (const { original } of this.stored?.overview.calls ?? []) note(original);
    for (const model of [...(this.stored?.models ?? []), ...this.spare]) {
      for (const { original } of model.calls) note(original);
      if (isDenoised(model)) for (const { denoised } of model.calls) note(denoised);
    }
    return files;
  }

  get status(): Omit<Status, 'jobs' | 'missing'> {
    const { title, path, unsaved, projectRevision, stored, history } = this;
    const [stale] = (this.stale ??= [stored && staleness(this.project, stored.overview)]);
    const revisions = stored && {
      resultsRevision: this.resultsRevision,
      modelsRevision: this.modelsRevision,
      typesRevision: this.typesRevision,
    };
    const steps = { undo: history.undoAction, redo: history.redoAction };
    return { title, path, unsaved, projectRevision, ...revisions, stale, ...steps };
  }

  requireResults(): Results {
    if (!this.stored) throw new InputError('There are no results yet. Press Run first.');
    return this.stored;
  }

  /** `action` completes "Undo …". */
  change(project: Project, action: string): void {
    this.history.push(project, action);
    this.projectChanged();
  }

  /**
   * For every change that takes time. `work` makes a new project of the one that it is given, and whatever the user has
   * edited meanwhile is kept. Work on a project that has since been closed is dropped.
   */
  async revise(action: string, work: (project: Project) => Promise<Project>, signal?: AbortSignal): Promise<Revision> {
    const { history, project: base } = this;
    const made = await work(base);
    signal?.throwIfAborted();
    if (history !== this.history) throw new InputError('The project was closed meanwhile.');
    const before = this.project;
    const { project: after, held } = reconcile({ base, made, now: before });
    if (after !== before) this.change(after, action);
    const note = held > 0 ? ` Because of your edits meanwhile, ${plural(held, 'call')} stayed as before.` : '';
    return { before, after, note };
  }

  step(direction: 'undo' | 'redo'): void {
    this.history[direction]();
    this.projectChanged();
  }

  setResults(results: Results): void {
    this.stored = results;
    this.resultsRevision++;
    this.spare = [];
    this.derived = {};
    this.stale = undefined;
    this.followTypes();
    this.onChange();
  }

  setScores(scores: Scores): void {
    this.stored = withScores(this.requireResults(), scores);
    this.modelsRevision++;
    this.derived = {};
  }

  /** A model goes to the end when it is finished, so that the numbers of the synthetic calls before it never change. */
  setModel(model: PartialModel): void {
    if (!this.stored) return;
    const { overview, models } = this.stored;
    const index = models.findIndex(({ key }) => key === model.key);
    if (index < 0) return;
    this.stored = {
      overview,
      models: isFinished(model) ? [...models.toSpliced(index, 1), model] : models.with(index, model),
    };
    this.modelsRevision++;
    this.derived.results = undefined;
    // Each copy for crash recovery holds all the sound, so the stages in between are not worth one.
    if (this.stored.models.every(isFinished)) this.onChange();
  }

  /** With no arguments, closes the project. */
  replace(content = NOTHING, path?: string, unsaved = false): void {
    this.history = new History(content.project);
    this.stored = content.results;
    this.clips = content.clips;
    this.saved = unsaved ? NOTHING : content;
    this.path = path;
    this.resultsRevision++;
    this.spare = [];
    this.projectChanged();
    if (!unsaved) this.saved = this.content;
  }

  /** Edits made since `content` was taken stay unsaved. */
  markSaved(content: SavedProject, path: string): void {
    this.saved = content;
    this.clips = content.clips;
    this.path = path;
    this.onChange();
  }

  private projectChanged(): void {
    this.projectRevision++;
    this.derived = {};
    this.stale = this.detailer = undefined;
    this.followTypes();
    this.onChange();
  }

  private detailed<Holder extends Overview | PartialModel>(holder: Holder): Holder {
    if (!this.detailer) {
      const [withDetails, known] = [detailsFrom(this.project.calls), new WeakMap<object, unknown>()];
      this.detailer = (one) => (known.get(one) ?? known.set(one, withDetails(one)).get(one)) as typeof one;
    }
    return this.detailer(holder);
  }

  /** Sorting the calls anew needs no run. A type whose calls have changed gets a new model, which is made when needed. */
  private followTypes(): void {
    if (!this.stored) return;
    const { overview, models } = this.stored;
    const current = this.overview;
    const names = JSON.stringify(typesOf(current).map(({ name, members }) => [name, members[0]]));
    if (names !== this.typeNames) this.modelsRevision++;
    this.typeNames = names;
    const plan = planModels(current, [...models, ...this.spare]);
    const [wanted, present] = [plan, models].map((some) => new Set(some.map(({ key }) => key)));
    if (wanted.size === present.size && models.every(({ key }) => wanted.has(key))) return;
    let room = overview.calls.length;
    // What another release made cannot be made again, so it is always kept.
    this.spare = [...models, ...this.spare].filter(
      (model) =>
        !wanted.has(model.key) && isAligned(model) && (isOutdated(model) || (room -= model.members.length) >= 0),
    );
    this.stored = { overview, models: plan };
    this.derived.results = undefined;
    this.typesRevision++;
    this.modelsRevision++;
  }
}
