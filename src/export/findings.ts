// The statistics of a dataset.
import type { Analysis } from '../analysis/analysis.js';
import type { Call } from '../collection/collection.js';
import { InputError } from '../core/errors.js';
import type { Context } from '../core/tasks.js';
import { comparisonOf, geographyOf } from '../statistics/answers.js';
import { matcherFor } from '../statistics/backgrounds/match.js';
import { namesFoundType } from '../statistics/design/columns.js';
import { readCoordinates, type Coordinates } from '../statistics/geography/coordinates.js';
import type { Geography } from '../statistics/geography/types.js';
import type { Individuality } from '../statistics/individuality.js';
import { sampleOf, type Rows } from '../statistics/measuring.js';
import { withAdditions, type Additions } from '../statistics/pitch-and-songs.js';
import { readStudy, type Study } from '../statistics/design/question.js';
import { modelOfType, scopeOf, type Scope } from '../statistics/scope.js';
import { axesTask, individualityTask } from '../statistics/tasks.js';
import type { Axis, Comparison, Design, Sample } from '../statistics/types.js';
import { readVariables, type Variable } from '../statistics/design/variables.js';

export interface Questions extends Design {
  /** Columns to compare the calls by. `:groups`, `:continuous` or `:date` after a name says how to read it. Default: none. */
  readonly compare?: readonly string[];
  /** The one call type that the statistics keep to, on its own grid and axes. Default: all the calls. */
  readonly withinType?: string;
}

/** Questions with their columns read, so that whatever is wrong with them has been said before any long work. */
export interface Enquiry {
  readonly scope: Scope;
  readonly withinType?: string;
  /** The calls that are tested, among the scope's. */
  readonly indices: readonly number[];
  readonly variables: readonly Variable[];
  readonly study: Study;
  readonly coordinates?: Coordinates | string;
}

export interface Findings extends Pick<Enquiry, 'scope' | 'withinType'> {
  readonly tested: Enquiry['indices'];
  readonly sample: Sample;
  readonly study: Study;
  readonly axes: readonly Axis[];
  readonly comparisons: readonly Comparison[];
  readonly individuality?: Individuality;
  readonly geography?: Geography;
  /** Those that belong to none of the above. */
  readonly warnings: readonly string[];
}

function read(
  calls: readonly Call[],
  questions: Questions,
  indices?: readonly number[],
): Pick<Enquiry, 'variables' | 'study' | 'coordinates'> {
  const study = readStudy(calls, questions, indices);
  const coordinates = readCoordinates(calls, study.coordinates, indices);
  if (study.places && !coordinates)
    throw new InputError(
      'Places need coordinates, and no columns are named latitude and longitude. Name the two with --coordinates.',
    );
  return { variables: readVariables(calls, questions.compare ?? [], indices), study, coordinates };
}

/** Refuses, before any analysis, columns that the calls do not have. The types are not known yet. */
export function checkQuestions(calls: readonly Call[], questions: Questions): void {
  const known = (requests: readonly string[] = []): string[] =>
    requests.filter((request) => !namesFoundType(request.toLowerCase().replace(/:groups$/, '')));
  read(calls, { ...questions, compare: known(questions.compare), adjust: known(questions.adjust) });
}

/** `exported` holds the indices of the dataset's calls. */
export function enquiryFor(analysis: Analysis, questions: Questions, exported: readonly number[]): Enquiry {
  const { withinType } = questions;
  const scope = scopeOf(
    analysis,
    withinType === undefined ? undefined : modelOfType(analysis, analysis.models, withinType),
  );
  const chosen = new Set(exported);
  const indices = [...scope.members.keys()].filter((member) => chosen.has(scope.members[member]));
  if (indices.length === 0) throw new InputError(`None of the chosen calls is of the type "${withinType}".`);
  const calls = scope.calls.map(({ call }) => call);
  return { scope, withinType, indices, ...read(calls, questions, indices) };
}

export const needsMatching = ({ variables, coordinates }: Enquiry): boolean =>
  variables.length > 0 || typeof coordinates === 'object';

/** `measured` holds the measurements of the dataset's original calls, if they have been taken. */
export async function findingsOf(
  enquiry: Enquiry,
  measured: Rows | undefined,
  additions: Additions,
  context: Context,
): Promise<Findings> {
  const { scope, withinType, indices, variables, study, coordinates } = enquiry;
  const sample = withAdditions(
    await sampleOf(scope, indices, context, withinType === undefined ? measured : undefined),
    additions,
  );
  const match = matcherFor(scope, indices, context);
  // One at a time, since each holds a second copy of every call.
  const comparisons: Comparison[] = [];
  for (const variable of variables)
    comparisons.push(await comparisonOf({ sample, question: { ...study, variable } }, match, context));
  const [axes, individuality, geography] = await Promise.all([
    context.runner.run(axesTask, { sample, explainedVariance: scope.explainedVariance }),
    context.runner.run(individualityTask, { sample, study }),
    typeof coordinates === 'object' ? geographyOf({ sample, coordinates, study }, match, context) : undefined,
  ]);
  const warnings = typeof coordinates === 'string' ? [coordinates] : [];
  return { scope, withinType, tested: indices, sample, study, axes, comparisons, individuality, geography, warnings };
}
