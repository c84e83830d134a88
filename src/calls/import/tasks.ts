import type { TableOptions } from '../../annotations/types.js';
import type { WritableFormat } from '../../annotations/write.js';
import { defineJob, defineTask } from '../../core/tasks.js';
import type { Call, Collection, Recording } from '../collection.js';
import { detectCalls } from '../detection/detect.js';
import { findCandidates, judgeCandidates, type Answer, type Candidate } from '../detection/examples/search.js';
import { detectInside } from '../detection/inside.js';
import { splitIntoNotes } from '../detection/switch-level.js';
import { tightenCalls } from '../detection/tighten.js';
import type { DetectionOptions, SimilarOptions, TightenOptions } from '../detection/types.js';
import { importCollection } from './collect.js';
import { joinCovariates } from './covariates.js';
import { tableFiles } from './export-tables.js';
import { saveTables } from './save-tables.js';

export { probeTask } from './recordings.js';
export { matchTask } from '../detection/examples/match.js';
export { exampleTask } from '../detection/examples/templates.js';
export { energyTask } from '../detection/search.js';
export { surveyTask, voiceTask } from '../detection/survey.js';
export { tightenTask } from '../detection/tighten.js';

export const importJob = defineJob('import/collection', importCollection);

export const covariatesJob = defineJob(
  'import/covariates',
  (input: { collection: Collection; sheet: string; options?: TableOptions }) =>
    joinCovariates(input.collection, input.sheet, input.options),
);

/** New calls keep clear of the `existing` ones, and of their ids. */
export const detectJob = defineJob(
  'import/detect',
  (input: { recordings: readonly Recording[]; options?: DetectionOptions; existing?: readonly Call[] }, context) =>
    detectCalls(input.recordings, input.options ?? {}, context, { existing: input.existing, listAside: true }),
);

export const candidatesJob = defineJob(
  'import/candidates',
  (input: SimilarOptions & { recordings: readonly Recording[]; examples: readonly Call[] }, context) =>
    findCandidates(input.recordings, input.examples, input, context),
);

export const judgeTask = defineTask(
  'import/judge',
  (input: SimilarOptions & { candidates: readonly Candidate[]; answers: readonly Answer[] }) =>
    judgeCandidates(input.candidates, input.answers, input),
);

interface Boxes {
  readonly recordings: readonly Recording[];
  readonly calls: readonly Call[];
  readonly options: DetectionOptions;
}

export const splitJob = defineJob('import/split', ({ recordings, calls, options }: Boxes, context) =>
  splitIntoNotes(recordings, calls, options, context),
);

export const insideJob = defineJob('import/inside', (input: Boxes & { existing: readonly Call[] }, context) =>
  detectInside(input.recordings, input.calls, input.options, context, input.existing),
);

export const tightenJob = defineJob(
  'import/tighten',
  (input: { recordings: readonly Recording[]; calls: readonly Call[]; options?: TightenOptions }, context) =>
    tightenCalls(input.recordings, input.calls, input.options ?? {}, context),
);

/**
 * Returns the paths written. The user has chosen `path` in a dialog. No recording is overwritten, nor any file listed
 * in `keep`.
 */
export const writeTableJob = defineJob(
  'import/write-table',
  async (
    input: Pick<Collection, 'recordings' | 'calls'> & {
      format: WritableFormat;
      path: string;
      keep?: readonly string[];
    },
  ) => {
    const files = tableFiles(input, input.format, input.path);
    await saveTables(files, [...input.recordings.map(({ path }) => path), ...(input.keep ?? [])], input.path);
    return files.map(({ path }) => path);
  },
);
