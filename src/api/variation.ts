// The statistics of the open results, worked out when first asked for and kept until those change.
import type { Analysis, CentredCall, AlignedModel, Overview, Recipe } from '../analysis/analysis.js';
import { typesOf } from '../analysis/types/names.js';
import type { Call } from '../collection/collection.js';
import { InputError } from '../core/errors.js';
import type { Job, JobRunner, Progress, TaskRunner } from '../core/tasks.js';
import { comparisonJob, geographyJob } from '../statistics/answers.js';
import { scoresOnAxis } from '../statistics/axes.js';
import { columnsOf } from '../statistics/design/columns.js';
import { birdColumnOf } from '../statistics/design/structure.js';
import { occasionsOf } from '../statistics/design/visits.js';
import {
  alongAxis,
  AXIS_QUANTILES,
  callsInGroup,
  predictedAt,
  realAlongAxis,
  typicalOf,
} from '../statistics/examples.js';
import { guessCoordinates, readCoordinates } from '../statistics/geography/coordinates.js';
import type { Geography } from '../statistics/geography/types.js';
import type { Individuality } from '../statistics/individuality.js';
import { sampleOf } from '../statistics/measuring.js';
import { additionsFor, withAdditions } from '../statistics/pitch-and-songs.js';
import { readStudy, stillPossible, type Study } from '../statistics/design/question.js';
import { componentsOf } from '../statistics/sample.js';
import { narrowed, scopeOf, type Scope } from '../statistics/scope.js';
import { suggestColumns, type Suggestion } from '../statistics/design/suggestions.js';
import { axesTask, individualityTask } from '../statistics/tasks.js';
import type { Axis, Comparison, Design, Sample } from '../statistics/types.js';
import { readVariables } from '../statistics/design/variables.js';
import { contoursIn } from './contours.js';
import { remembered } from './remembered.js';

export interface VariationView {
  /** Each call's index among all the analysed calls. */
  readonly members: readonly number[];
  readonly axes: readonly Axis[];
  /** For each axis, every call's score, and the places shown along it with the real call at each. */
  readonly places: readonly (readonly number[])[];
  readonly steps: readonly (readonly { readonly quantile: number; readonly real: number }[])[];
  /** Each call's measurements, as they are tested. */
  readonly measurements: readonly (Readonly<Partial<Record<string, number>>> | undefined)[];
}

/** What can be compared, the likeliest first. */
export type ColumnsView = readonly Suggestion[];

/** What the user has said of the study, what Pipit would guess, and what there is to choose from. */
export interface DesignView {
  readonly stated: Design;
  readonly guessed: Pick<Design, 'bird' | 'visit' | 'coordinates'>;
  readonly columns: readonly string[];
  readonly types: readonly { readonly name: string; readonly calls: number }[];
}

export type StandIn =
  | { readonly kind: 'axis'; readonly axis: number; readonly step: number }
  | { readonly kind: 'typical'; readonly compare: string; readonly group: number }
  | { readonly kind: 'predicted'; readonly compare: string; readonly step: number };

export interface Surroundings {
  readonly runner: TaskRunner;
  readonly jobs: JobRunner;
  /** Waits for the models, which only synthetic calls need. */
  readonly finished: () => Promise<Analysis>;
  readonly design?: Design;
}

export class Cancelled extends InputError {}

const gone = (): InputError => new InputError('That is not in the current results.');

/** Measurements outlive a change of labels or covariates, and so are kept by the scores. */
const measured = new WeakMap<Overview['scores'], Promise<Sample>>();

export class Variation {
  readonly scope: Scope;
  private readonly calls: readonly Call[];
  private readonly indices: readonly number[];
  private readonly design: Design;
  private readonly comparisons = new Map<string, Promise<Comparison>>();
  private readonly geographies = new Map<undefined, Promise<Geography>>();
  private readonly testing = new Map<AbortController, Progress>();

  /** With a model, it is about that type's calls alone. */
  constructor(
    private readonly overview: Overview,
    private readonly surroundings: Surroundings,
    private readonly model?: AlignedModel,
  ) {
    this.scope = scopeOf(overview, model);
    this.calls = this.scope.calls.map(({ call }) => call);
    this.indices = [...this.calls.keys()];
    this.design = stillPossible(surroundings.design ?? {}, this.calls);
  }

  columns(): ColumnsView {
    return suggestColumns(this.calls);
  }

  designView(): DesignView {
    const { calls } = this;
    return {
      stated: this.design,
      guessed: { bird: birdColumnOf(calls), visit: occasionsOf(calls)?.column, coordinates: guessCoordinates(calls) },
      columns: columnsOf(calls),
      types: typesOf(this.overview).flatMap(({ name, members }) => (name ? { name, calls: members.length } : [])),
    };
  }

  async view(): Promise<VariationView> {
    const { scope, indices } = this;
    const [sample, own] = [await this.sample(), narrowed(this.overview, scope)];
    const axes = await this.surroundings.runner.run(axesTask, { sample, explainedVariance: scope.explainedVariance });
    const rows = indices.map((call) =>
      sample.measurements.flatMap(({ name, values }) =>
        Number.isFinite(values[call]) ? [[name, values[call]] as const] : [],
      ),
    );
    return {
      members: scope.members,
      axes,
      places: axes.map((_, axis) => scoresOnAxis(componentsOf(sample), axis)),
      steps: axes.map((_, axis) =>
        AXIS_QUANTILES.map((quantile, step) => ({
          quantile,
          real: scope.members[realAlongAxis(own, indices, axis, step)],
        })),
      ),
      measurements: rows.map((row) => (row.length > 0 ? Object.fromEntries(row) : undefined)),
    };
  }

  compare(request: string): Promise<Comparison> {
    return remembered(this.comparisons, request, async () => {
      const question = { ...this.study(), variable: readVariables(this.calls, [request])[0] };
      return this.test(comparisonJob, { source: this.scope, sample: await this.sample(), question });
    });
  }

  geography(): Promise<Geography> {
    return remembered(this.geographies, undefined, async () => {
      const study = this.study();
      const coordinates =
        readCoordinates(this.calls, study.coordinates) ??
        'No columns say where the calls were made. Name them under Design.';
      if (typeof coordinates === 'string') throw new InputError(coordinates);
      return this.test(geographyJob, {
        source: this.scope,
        sample: await this.sample(),
        coordinates,
        study,
      });
    });
  }

  async individuality(): Promise<Individuality> {
    const found = await this.surroundings.runner.run(individualityTask, {
      sample: await this.sample(),
      study: this.study(),
    });
    if (found) return found;
    throw new InputError(
      'This needs a column that names the birds, and two or more birds with several measured calls each.',
    );
  }

  /** Indices among the scope's calls. */
  async callsIn(request: string, group: number): Promise<number[]> {
    const comparison = await this.compare(request);
    if (comparison.kind !== 'groups' || group >= comparison.groups.length) throw gone();
    return callsInGroup(comparison, this.indices, group);
  }

  /** `index` counts among all the analysed calls. It is centred as the scope has it. */
  async callAt(index: number, kind: 'original' | 'denoised'): Promise<CentredCall> {
    const call = this.scope.calls.at(this.scope.members.indexOf(index));
    if (!call || !this.scope.members.includes(index)) throw gone();
    if (kind === 'original') return call;
    return { ...(await this.surroundings.finished()).calls[index], centreSeconds: call.centreSeconds };
  }

  async analysis(): Promise<Analysis> {
    return narrowed(await this.surroundings.finished(), this.scope);
  }

  async recipeFor(wanted: StandIn): Promise<Recipe> {
    const [analysis, indices] = [await this.analysis(), this.indices];
    if (wanted.kind === 'typical') return typicalOf(analysis, await this.callsIn(wanted.compare, wanted.group));
    if (wanted.kind === 'axis') {
      if (wanted.axis >= analysis.scores.columns || wanted.step >= AXIS_QUANTILES.length) throw gone();
      return alongAxis(analysis, indices, wanted.axis, wanted.step);
    }
    const comparison = await this.compare(wanted.compare);
    if (comparison.kind !== 'continuous' || wanted.step >= comparison.at.length) throw gone();
    return predictedAt(analysis, indices, comparison, wanted.step);
  }

  /** Of the test that was asked for last, among those that are still being made. */
  progress(): Progress | null {
    return [...this.testing.values()].at(-1) ?? null;
  }

  cancel(): void {
    for (const controller of this.testing.keys()) controller.abort();
  }

  private async test<Input, Output>(job: Job<Input, Output>, input: Input): Promise<Output> {
    const controller = new AbortController();
    const onProgress = (progress: Progress): void =>
      void (this.testing.has(controller) && this.testing.set(controller, progress));
    this.testing.set(controller, { stage: 'Cutting out the backgrounds', fraction: 0 });
    try {
      return await this.surroundings.jobs.run(job, input, { signal: controller.signal, onProgress });
    } catch (error) {
      throw controller.signal.aborted ? new Cancelled('The test was cancelled.') : error;
    } finally {
      this.testing.delete(controller);
    }
  }

  private study(): Study {
    return readStudy(this.calls, this.design);
  }

  private async sample(): Promise<Sample> {
    const { scope, indices, calls } = this;
    const { runner } = this.surroundings;
    const plain = await remembered(measured, scope.scores, () => sampleOf(scope, indices, { runner }));
    const contours = await contoursIn(this.overview, runner);
    return withAdditions(
      { ...plain, calls, seed: scope.settings.seed ?? 0 },
      additionsFor(this.overview, contours, scope.members, this.model !== undefined, this.study().bird),
    );
  }
}
