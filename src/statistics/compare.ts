import { cautionsAboutBoxes } from './words/boxes.js';
import { cautionsAboutMatching, cautionsAboutReplicates } from './words/cautions.js';
import { isCircular } from './design/columns.js';
import { compareCovariate } from './compare-covariate.js';
import { compareGroups } from './compare-groups.js';
import { realExamples } from './examples.js';
import { columnName } from './format.js';
import { cautionsAboutMissing, cautionsAboutUnmeasured } from './words/missing.js';
import { pose, type Question } from './design/question.js';
import type { Comparison, Matching, Recording, Sample, Unworded, Worded } from './types.js';
import { causeOf, VERDICTS } from './verdict.js';
import { answerFor } from './words/answer.js';
import { detailsOf } from './words/details.js';

/** The calls that a question uses, once more, with their backgrounds matched. */
export interface Matched {
  readonly sample: Sample;
  readonly matching: Matching;
  /** For each call, the calls whose backgrounds it was given. */
  readonly donors: readonly (readonly number[])[];
  readonly recording?: Recording;
}

/** How the calls vary with a column. Calls that lack it, or a column that it is adjusted for, are left out. */
export function compare(whole: Sample, question: Question, matched?: Matched): Comparison {
  const { column } = question.variable;
  const variables = [question.variable, ...(question.adjust ?? []).filter((other) => other.column !== column)];
  const doubts = variables.flatMap((variable) => variable.doubts ?? []);
  const posed = pose(whole, question);
  const missing = whole.calls.length - posed.used.length;
  if ('reason' in posed) {
    const warning = [`Nothing can be compared by ${columnName(column)}: ${posed.reason}.`, ...doubts].join(' ');
    const answer = [`Cannot tell whether calls differ by ${columnName(column)}.`, warning];
    return {
      kind: 'untestable',
      verdict: 'cannot tell',
      cause: 'untestable',
      answer,
      column,
      missing,
      warnings: [warning],
    };
  }
  const { used, sample, variable, adjust, structure } = posed;
  const values = new Array<number | null>(whole.calls.length).fill(null);
  used.forEach((call, i) => (values[call] = variable.values[i]));
  const found =
    variable.kind === 'groups'
      ? compareGroups(posed, variable.names, matched)
      : compareCovariate(posed, variable.scale, matched);
  const { scheme } = posed.hypothesis;
  const [layout, leftOut] = [{ column, structure, scheme }, cautionsAboutMissing(whole.calls, used, variables)];
  const comparison: Unworded = {
    ...found,
    column,
    missing,
    values,
    examples: realExamples(posed),
    recording: matched?.recording,
    adjustedFor: adjust.map((other) => other.column),
    circular: isCircular(sample.calls, column),
    caveats: [...cautionsAboutReplicates(layout), ...leftOut],
    warnings: [
      ...doubts,
      ...found.warnings,
      ...cautionsAboutMatching(matched?.matching),
      ...cautionsAboutBoxes(posed),
      ...leftOut,
      ...cautionsAboutUnmeasured(posed),
    ],
  };
  const cause = causeOf(comparison);
  const [verdict, answer] = [VERDICTS[cause], answerFor(comparison, cause)];
  return { ...comparison, verdict, cause, answer, summary: [...answer, ...detailsOf(comparison, verdict)] };
}

/** The part of a comparison that depends on the kind of column. */
export type Found<Kind extends Comparison> = Omit<
  Kind,
  Worded | 'examples' | 'column' | 'missing' | 'values' | 'adjustedFor' | 'circular' | 'caveats'
>;
