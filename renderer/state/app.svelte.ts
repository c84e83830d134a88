import type { Edit, JobView, ProjectView, ResultsView, Status } from '../../src/api/views.js';
import { api, read } from './api.js';
import { covariateNames, indexBy, tally } from './calls.js';
import { notices } from './notices.svelte.js';

const POLL_MILLISECONDS = 100;

const NO_STATUS: Status = { title: '', unsaved: false, projectRevision: 0, missing: [], jobs: [] };
const NO_PROJECT: ProjectView = { recordings: [], calls: [], problems: [], labels: [], settings: {}, simulated: false };

type StartJob = () => Promise<{ json(): Promise<{ job: number }> }>;

export const pause = (): Promise<void> => new Promise((wake) => setTimeout(wake, POLL_MILLISECONDS));

/** The page's copy of the open project. The API owns it: every change goes there, and is then read back. */
class App {
  status = $state.raw(NO_STATUS);
  project = $state.raw(NO_PROJECT);
  results = $state.raw<ResultsView>();

  readonly ready = $derived(this.status !== NO_STATUS);
  readonly resultsRevision = $derived(this.status.resultsRevision);
  readonly modelsRevision = $derived(this.status.modelsRevision);
  readonly typesRevision = $derived(this.status.typesRevision);
  readonly job = $derived(this.status.jobs.find((job) => job.state === 'running'));
  readonly isEmpty = $derived(
    this.project.recordings.length === 0 && !this.results && !this.status.undo && !this.status.redo,
  );
  readonly callsById = $derived(indexBy(this.project.calls, (call) => call.id));
  readonly recordingsByName = $derived(indexBy(this.project.recordings, (recording) => recording.name));
  readonly covariates = $derived(covariateNames(this.project.calls));
  /** These are what is counted, wherever the app says how many calls there are. */
  readonly includedCalls = $derived(this.project.calls.filter((call) => !call.excluded));
  /** Each label that is in use or chosen, with how many calls have it and are not excluded. */
  readonly labels = $derived.by(() => {
    const used = tally(this.includedCalls.map((call) => call.label));
    const unused = this.project.labels.filter((label) => !used.some(([other]) => other === label));
    return [...used, ...unused.map((label): [string, number] => [label, 0])];
  });
  readonly callsToAnalyse = $derived.by(() => {
    const { calls, labels } = this.project;
    return calls.filter(
      (call) => !call.excluded && (labels.length === 0 || call.stillChosen || labels.includes(call.label)),
    ).length;
  });
  /** While another project is taking this one's place. Resolves when it has, or has failed to. */
  switching = $state.raw<Promise<unknown>>();

  private refreshing = Promise.resolve();
  private acting: Promise<unknown> = Promise.resolve();

  /** Catches up with the API, and has it look for recordings that have moved. */
  check(): Promise<boolean> {
    return this.act(() => api.project.check.$post());
  }

  /** Follows a job that was running when the page was loaded. */
  async resume(): Promise<void> {
    if (this.job) await this.follow(this.job.id).catch((error) => notices.fail(error));
  }

  /** Sends a request and shows its effect, or why it failed. Requests keep their order, so that quick edits do too. */
  act(send: () => Promise<unknown>): Promise<boolean> {
    const succeeded = this.acting
      .then(send)
      .then(() => this.refresh())
      .then(
        () => true,
        (error) => (notices.fail(error), false),
      );
    this.acting = succeeded;
    return succeeded;
  }

  /** Resolves when the page shows the effect of every request sent so far. */
  async caughtUp(): Promise<void> {
    await this.acting;
  }

  /** Resolves when no job is running. */
  async idle(): Promise<void> {
    while (this.job) await pause().then(() => this.refresh());
  }

  /** Give a function where the edit builds on the project, so that it sees the edits before it. It may give none. */
  edit(edit: Edit | (() => Edit | undefined)): Promise<boolean> {
    return this.act(async () => {
      const json = typeof edit === 'function' ? edit() : edit;
      if (json) await api.project.edit.$post({ json });
    });
  }

  /** Starts a job, shows its progress and its outcome, and tells whether it succeeded. It may bring new results early. */
  async perform(start: StartJob, onResults?: () => void): Promise<boolean> {
    return (await this.outcomeOf(start, onResults))?.state === 'done';
  }

  async outcomeOf(start: StartJob, onResults?: () => void): Promise<JobView | undefined> {
    try {
      await this.caughtUp();
      notices.dismiss();
      const before = this.resultsRevision;
      return await this.follow((await read(start())).job, before, onResults);
    } catch (error) {
      notices.fail(error);
      return undefined;
    }
  }

  private async follow(
    id: number,
    before = this.resultsRevision,
    onResults?: () => void,
  ): Promise<JobView | undefined> {
    for (let told = false; ; await pause()) {
      await this.refresh();
      if (!told && (told = this.resultsRevision !== before)) onResults?.();
      const job = this.status.jobs.find((candidate) => candidate.id === id);
      if (job?.state === 'running') continue;
      if (job?.state === 'failed') notices.fail(job.message);
      else if (job?.state === 'cancelled')
        notices.tell(this.resultsRevision === before ? 'Cancelled. Nothing was changed.' : 'Stopped. The map is kept.');
      else if (job?.message) notices.tell(job.message);
      return job;
    }
  }

  refresh(): Promise<void> {
    const load = (): Promise<void> => this.load();
    return (this.refreshing = this.refreshing.then(load, load));
  }

  /** Fetches only what has changed, and shows it all at once. */
  private async load(): Promise<void> {
    const status = await read(api.project.status.$get());
    const hasResults = status.resultsRevision !== undefined;
    const sameResults =
      status.resultsRevision === this.status.resultsRevision && status.modelsRevision === this.status.modelsRevision;
    const [project, results] = await Promise.all([
      status.projectRevision === this.status.projectRevision ? this.project : read(api.project.$get()),
      sameResults ? this.results : hasResults ? read(api.results.$get()) : undefined,
    ]);
    [this.status, this.project, this.results] = [status, project, results];
  }
}

export const app = new App();
