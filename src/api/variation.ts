// The statistics of the open results, worked out when first asked for and kept until those change.
import type { Analysis, Overview, Recipe } from '../analysis/analysis.js';
import { measurable } from '../analysis/measurements/real.js';
import { InputError } from '../core/errors.js';
import { mapTask, ranges, type TaskRunner } from '../core/tasks.js';
import { scoresOnAxis } from '../statistics/axes.js';
import {
  alongAxis,
  AXIS_QUANTILES,
  callsInGroup,
  predictedAt,
  realAlongAxis,
  typicalOf,
} from '../statistics/examples.js';
import { sampleOf } from '../statistics/sample.js';
import { suggestColumns, type Suggestion } from '../statistics/suggestions.js';
import { axesTask, compareTask, measureTask } from '../statistics/tasks.js';
import type { Axis, Comparison, Sample } from '../statistics/types.js';
import { readVariables } from '../statistics/variables.js';

export interface VariationView {
  readonly axes: readonly Axis[];
  /** For each axis, every call's score, and the places shown along it with the real call at each. */
  readonly places: readonly (readonly number[])[];
  readonly steps: readonly (readonly { readonly quantile: number; readonly real: number }[])[];
  readonly measurements: Sample['measurements'];
}

/** What can be compared, the likeliest first. */
export type ColumnsView = readonly Suggestion[];

export type StandIn =
  | { readonly kind: 'axis'; readonly axis: number; readonly step: number }
  | { readonly kind: 'typical'; readonly compare: string; readonly group: number }
  | { readonly kind: 'predicted'; readonly compare: string; readonly step: number };

interface Memory<Key, Value> {
  get(key: Key): Promise<Value> | undefined;
  set(key: Key, value: Promise<Value>): unknown;
  delete(key: Key): unknown;
}

/** A failure is forgotten, so that asking again tries again. */
function remembered<Key, Value>(memory: Memory<Key, Value>, key: Key, make: () => Promise<Value>): Promise<Value> {
  const known = memory.get(key);
  if (known) return known;
  const made = make();
  memory.set(key, made);
  made.catch(() => memory.delete(key));
  return made;
}

const gone = (): InputError => new InputError('That is not in the current results.');

/** Measurements outlive a change of labels or covariates, and so are kept by the scores. */
const measured = new WeakMap<Overview['scores'], Promise<Sample['measurements']>>();

export class Variation {
  private readonly indices: readonly number[];
  private readonly comparisons = new Map<string, Promise<Comparison>>();

  constructor(
    readonly overview: Overview,
    /** Waits for the models, which only synthetic calls need. */
    private readonly finished: () => Promise<Analysis>,
    private readonly runner: TaskRunner,
  ) {
    this.indices = [...overview.calls.keys()];
  }

  columns(): ColumnsView {
    return suggestColumns(this.overview.calls.map(({ call }) => call));
  }

  async view(): Promise<VariationView> {
    const { overview, indices, runner } = this;
    const sample = await this.sample();
    const axes = await runner.run(axesTask, { sample, explainedVariance: overview.explainedVariance });
    return {
      axes,
      places: axes.map((_, axis) => scoresOnAxis(sample.scores, axis)),
      steps: axes.map((_, axis) =>
        AXIS_QUANTILES.map((quantile, step) => ({ quantile, real: realAlongAxis(overview, indices, axis, step) })),
      ),
      measurements: sample.measurements,
    };
  }

  compare(request: string): Promise<Comparison> {
    return remembered(this.comparisons, request, async () => {
      const [variable] = readVariables(
        this.overview.calls.map(({ call }) => call),
        [request],
      );
      return this.runner.run(compareTask, { sample: await this.sample(), variable });
    });
  }

  async callsIn(request: string, group: number): Promise<number[]> {
    const comparison = await this.compare(request);
    if (comparison.kind !== 'groups' || group >= comparison.groups.length) throw gone();
    return callsInGroup(comparison, this.indices, group);
  }

  async recipeFor(wanted: StandIn): Promise<Recipe> {
    const [analysis, indices] = [await this.finished(), this.indices];
    if (wanted.kind === 'typical') return typicalOf(analysis, await this.callsIn(wanted.compare, wanted.group));
    if (wanted.kind === 'axis') {
      if (wanted.axis >= analysis.scores.columns || wanted.step >= AXIS_QUANTILES.length) throw gone();
      return alongAxis(analysis, indices, wanted.axis, wanted.step);
    }
    const comparison = await this.compare(wanted.compare);
    if (comparison.kind !== 'continuous' || wanted.step >= comparison.at.length) throw gone();
    return predictedAt(analysis, indices, comparison, wanted.step);
  }

  private async sample(): Promise<Sample> {
    const { overview, indices, runner } = this;
    const measurements = await remembered(measured, overview.scores, async () => {
      const inputs = ranges(indices.length, 8).map(({ start, end }) => ({
        calls: indices.slice(start, end).map((index) => measurable(overview, index, 'original')),
      }));
      return (await mapTask(measureTask, inputs, { runner })).flat();
    });
    return sampleOf(overview, indices, measurements);
  }
}
