// Asks each question twice: of the calls as recorded, and with their backgrounds matched.
import { defineJob, defineTask, type Context } from '../core/tasks.js';
import { planFor, type Plan } from './backgrounds/donors.js';
import { matcherFor, type Matcher } from './backgrounds/match.js';
import type { Recorded } from './backgrounds/stretches.js';
import { compare, type Matched } from './compare.js';
import { describeGeography, planGeography, type Survey } from './geography/geography.js';
import type { Geography } from './geography/types.js';
import { withoutSplitSongs, withSongsOf } from './pitch-and-songs.js';
import { pose, type Question } from './design/question.js';
import type { Comparison, Sample } from './types.js';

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

export const compareTask = defineTask('statistics/compare', (input: Asked & { matched?: Matched }) =>
  compare(input.sample, input.question, input.matched),
);

export const geographyTask = defineTask('statistics/geography', (input: Survey & { matched?: Matched }) =>
  describeGeography(input, input.matched),
);

async function matchedFor(input: Asked | Survey, match: Matcher, { runner }: Context): Promise<Matched | undefined> {
  const plan = await runner.run(planTask, input);
  if (!plan) return undefined;
  const matched = await match(plan);
  return { ...matched, sample: withSongsOf(input.sample, plan.used, matched.sample) };
}

export async function comparisonOf({ sample, question }: Asked, match: Matcher, context: Context): Promise<Comparison> {
  const asked = { sample: withoutSplitSongs(sample, question.variable.values), question };
  return context.runner.run(compareTask, { ...asked, matched: await matchedFor(asked, match, context) });
}

export async function geographyOf(survey: Survey, match: Matcher, context: Context): Promise<Geography> {
  return context.runner.run(geographyTask, { ...survey, matched: await matchedFor(survey, match, context) });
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
