// Asks each question twice: of the calls as recorded, and with their backgrounds matched. Where the calls were not
// recorded alike, it also works out what that alone would do.
import { defineJob, defineTask, type Context } from '../core/tasks.js';
import { planFor, type Plan } from './backgrounds/donors.js';
import { matcherFor, type Matcher, type Mixed } from './backgrounds/match.js';
import type { Recorded } from './backgrounds/stretches.js';
import { compare, type Matched } from './compare.js';
import { pose, type Posed, type Question } from './design/question.js';
import { describeGeography, planGeography, type Survey } from './geography/geography.js';
import type { Geography } from './geography/types.js';
import { withoutSplitSongs, withSongsOf } from './pitch-and-songs.js';
import { floorTask } from './recording/floor.js';
import { conditionsOf, trialFor } from './recording/trial.js';
import { picked } from './sample.js';
import type { Comparison, MeasurementColumn, Recording, Sample } from './types.js';
import { isUneven } from './verdict.js';

interface Asked {
  readonly sample: Sample;
  readonly question: Question;
}

export const planTask = defineTask('statistics/plan', (input: Asked | Survey): Plan | undefined => {
  if ('coordinates' in input) return planGeography(input);
  const posed = pose(input.sample, input.question);
  if ('reason' in posed) return undefined;
  return planFor(posed.used, posed.hypothesis.term, posed.adjust, posed.hypothesis.scheme.blocks);
});

export const conditionsTask = defineTask(
  'statistics/conditions',
  ({ sample, question, columns }: Asked & { columns: readonly MeasurementColumn[] }) => {
    const posed = pose(sample, question) as Posed;
    const conditions = conditionsOf(posed, columns);
    return { conditions, trial: conditions.some(isUneven) ? trialFor(posed, columns) : undefined };
  },
);

export const compareTask = defineTask('statistics/compare', (input: Asked & { matched?: Matched }) =>
  compare(input.sample, input.question, input.matched),
);

export const geographyTask = defineTask('statistics/geography', (input: Survey & { matched?: Matched }) =>
  describeGeography(input, input.matched),
);

async function mixedFor(input: Asked | Survey, match: Matcher, { runner }: Context): Promise<Mixed | undefined> {
  const plan = await runner.run(planTask, input);
  if (!plan) return undefined;
  const { matched, ...rest } = await match(plan);
  return { ...rest, matched: { ...matched, sample: withSongsOf(input.sample, plan.used, matched.sample) } };
}

async function recordingOf(
  asked: Asked,
  { mixtures, columns, band }: Mixed,
  { runner, onProgress }: Context,
): Promise<Recording> {
  onProgress?.({ stage: 'Checking how the calls were recorded', fraction: 0 });
  const { conditions, trial } = await runner.run(conditionsTask, { ...asked, columns });
  if (!trial) return { conditions };
  const request = { trial, mixtures: picked(mixtures, trial.calls), band, seed: asked.sample.seed };
  return { conditions, floor: await runner.run(floorTask, request) };
}

export async function comparisonOf({ sample, question }: Asked, match: Matcher, context: Context): Promise<Comparison> {
  const asked = { sample: withoutSplitSongs(sample, question.variable.values), question };
  const mixed = await mixedFor(asked, match, context);
  const matched = mixed && { ...mixed.matched, recording: await recordingOf(asked, mixed, context) };
  context.onProgress?.({ stage: 'Testing', fraction: 0 });
  return context.runner.run(compareTask, { ...asked, matched });
}

export async function geographyOf(survey: Survey, match: Matcher, context: Context): Promise<Geography> {
  return context.runner.run(geographyTask, { ...survey, matched: (await mixedFor(survey, match, context))?.matched });
}

/** For the app, whose samples hold every call of their source. */
const matcherOfAll = (source: Recorded, context: Context): Matcher =>
  matcherFor(source, [...source.calls.keys()], context);

export const comparisonJob = defineJob(
  'statistics/comparison-job',
  ({ source, ...asked }: Asked & { source: Recorded }, context) =>
    comparisonOf(asked, matcherOfAll(source, context), context),
);

export const geographyJob = defineJob(
  'statistics/geography-job',
  ({ source, ...survey }: Survey & { source: Recorded }, context) =>
    geographyOf(survey, matcherOfAll(source, context), context),
);
