import { basename } from 'node:path';
import type { Analysis } from '../analysis/analysis.js';
import { InputError } from '../core/errors.js';
import { History } from '../project/history.js';
import { EMPTY_PROJECT, type Clip, type Project, type Results, type SavedProject } from '../project/project.js';
import { staleness, withCurrentDetails } from '../project/results.js';
import type { Status } from './views.js';

const NOTHING: SavedProject = { project: EMPTY_PROJECT, clips: [] };

/** The open project: its edits, its results, and whether they have been saved. */
export class Workspace {
  path?: string;
  private history = new History(EMPTY_PROJECT);
  private results?: Results;
  private clips: readonly Clip[] = [];
  private saved = NOTHING;
  // Revisions start from the clock, so that a page never mistakes one for that of an earlier launch.
  private projectRevision = Date.now();
  private resultsRevision = Date.now();
  /** What follows from the project and the results, worked out when first asked for. */
  private derived: { analysis?: Analysis; stale?: [Status['stale']] } = {};

  constructor(private readonly onChange: () => void) {}

  get project(): Project {
    return this.history.state;
  }

  get content(): SavedProject {
    return { project: this.project, results: this.results, clips: this.clips };
  }

  get title(): string {
    if (this.path) return basename(this.path).replace(/\.pipit$/i, '');
    return this.project.simulated ? 'Demo' : 'Untitled';
  }

  get unsaved(): boolean {
    return this.project !== this.saved.project || this.results !== this.saved.results;
  }

  /** The results, with the labels and covariates as they are now. The same object until something changes. */
  get analysis(): Analysis {
    if (!this.results) throw new InputError('There are no results yet. Press Run first.');
    return (this.derived.analysis ??= withCurrentDetails(this.results.analysis, this.project));
  }

  get status(): Omit<Status, 'jobs' | 'missing'> {
    const { title, path, unsaved, projectRevision, results, history } = this;
    const [stale] = (this.derived.stale ??= [results && staleness(this.project, results.madeFrom)]);
    const resultsRevision = results && this.resultsRevision;
    const steps = { undo: history.undoAction, redo: history.redoAction };
    return { title, path, unsaved, projectRevision, resultsRevision, stale, ...steps };
  }

  /** `action` completes "Undo …". */
  change(project: Project, action: string): void {
    this.history.push(project, action);
    this.projectChanged();
  }

  step(direction: 'undo' | 'redo'): void {
    this.history[direction]();
    this.projectChanged();
  }

  setResults(results: Results): void {
    this.results = results;
    this.resultsRevision++;
    this.derived = {};
    this.onChange();
  }

  /** With no arguments, closes the project. */
  replace(content = NOTHING, path?: string, unsaved = false): void {
    this.history = new History(content.project);
    this.results = content.results;
    this.clips = content.clips;
    this.saved = unsaved ? NOTHING : content;
    this.path = path;
    this.resultsRevision++;
    this.projectChanged();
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
    this.onChange();
  }
}
