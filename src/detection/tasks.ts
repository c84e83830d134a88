import type { Call, Recording } from '../collection/collection.js';
import { defineJob, defineTask } from '../core/tasks.js';
import { detectCalls } from './detect.js';
import { findCandidates, judgeCandidates, type Answer, type Candidate } from './examples/search.js';
import { detectInside } from './inside.js';
import { splitIntoNotes } from './switch-level.js';
import { tightenCalls } from './tighten.js';
import type { DetectionOptions, SimilarOptions, TightenOptions } from './types.js';

export { matchTask } from './examples/match.js';
export { exampleTask } from './examples/templates.js';
export { energyTask } from './search.js';
export { surveyTask, voiceTask } from './survey.js';
export { tightenTask } from './tighten.js';

/** New calls keep clear of the `existing` ones, and of their ids. */
export const detectJob = defineJob(
  'detection/detect',
  (input: { recordings: readonly Recording[]; options?: DetectionOptions; existing?: readonly Call[] }, context) =>
    detectCalls(input.recordings, input.options ?? {}, context, { existing: input.existing, listAside: true }),
);

export const candidatesJob = defineJob(
  'detection/candidates',
  (input: SimilarOptions & { recordings: readonly Recording[]; examples: readonly Call[] }, context) =>
    findCandidates(input.recordings, input.examples, input, context),
);

export const judgeTask = defineTask(
  'detection/judge',
  (input: SimilarOptions & { candidates: readonly Candidate[]; answers: readonly Answer[] }) =>
    judgeCandidates(input.candidates, input.answers, input),
);

interface Boxes {
  readonly recordings: readonly Recording[];
  readonly calls: readonly Call[];
  readonly options: DetectionOptions;
}

export const splitJob = defineJob('detection/split', ({ recordings, calls, options }: Boxes, context) =>
  splitIntoNotes(recordings, calls, options, context),
);

export const insideJob = defineJob('detection/inside', (input: Boxes & { existing: readonly Call[] }, context) =>
  detectInside(input.recordings, input.calls, input.options, context, input.existing),
);

export const tightenJob = defineJob(
  'detection/tighten',
  (input: { recordings: readonly Recording[]; calls: readonly Call[]; options?: TightenOptions }, context) =>
    tightenCalls(input.recordings, input.calls, input.options ?? {}, context),
);
