// Finds more calls like a few examples, and judges them again as the user answers.
import { InputError, type Problem } from '../../../core/errors.js';
import type { Context } from '../../../core/tasks.js';
import type { Call, Recording } from '../../collection.js';
import { groupBy } from '../../import/match-files.js';
import { byStart, coincide, lengthOf, searchPieces, withFewThreads } from '../pieces.js';
import type { Box, SimilarOptions, Span, Stretch } from '../types.js';
import { judge, leastLikeness } from './judge.js';
import { matchTask, type Match } from './match.js';
import { learnFrom } from './templates.js';

export interface Candidate extends Match {
  /** A recording's name. */
  readonly recording: string;
  readonly label: string;
  /** Which template it matched. */
  readonly template: number;
  readonly isExample?: boolean;
}

export interface Answer extends Span {
  readonly recording: string;
  readonly label: string;
  readonly wanted: boolean;
}

export interface Judged extends Box, Pick<Candidate, 'recording' | 'label' | 'similarity'> {
  readonly score: number;
  /** Whether it falls short of being taken. */
  readonly doubtful: boolean;
}

/** Calls whose lengths differ more than this may be sung at once, as by two species. */
const RIVAL_LENGTHS = 4;
/** Below this score a match is no longer doubtful. */
const LEAST_DOUBTFUL = 0.1;

/** Everything that might be wanted, the examples among it. */
export async function findCandidates(
  recordings: readonly Recording[],
  examples: readonly Call[],
  { similarity }: SimilarOptions,
  given: Context,
): Promise<{ candidates: Candidate[]; problems: Problem[] }> {
  if (similarity !== undefined && !(similarity > 0 && similarity <= 1))
    throw new InputError(`The similarity must be above 0 and at most 1, not ${similarity}.`);
  const context = withFewThreads(given, recordings);
  const lessons = await learnFrom(examples, recordings, context);
  const [candidates, problems] = [[] as Candidate[][], new Map<string, Problem>()];
  for (const [index, { template, examples: own }] of lessons.entries()) {
    const least = Math.min(leastLikeness(own), (similarity ?? Infinity) / 2);
    const onProgress: Context['onProgress'] = ({ stage, fraction }) =>
      context.onProgress?.({ stage, fraction: (index + fraction) / lessons.length });
    const search = (piece: Stretch): Promise<Match[]> => context.runner.run(matchTask, { piece, template, least });
    const result = await searchPieces(recordings, template.grid, search, {
      context: { ...context, onProgress },
      stage: 'Finding similar calls',
    });
    for (const problem of result.problems) problems.set(problem.message, problem);
    const others = result.found.filter(
      (match) => !own.some((example) => example.recording === match.recording && coincide(example, match)),
    );
    candidates.push(
      [...own.map((example) => ({ ...example, isExample: true })), ...others].map((match) => ({
        ...match,
        recording: match.recording.name,
        label: template.label,
        template: index,
      })),
    );
  }
  return { candidates: candidates.flat(), problems: [...problems.values()] };
}

const areRivals = (a: Span, b: Span): boolean =>
  coincide(a, b) && Math.max(lengthOf(a), lengthOf(b)) < RIVAL_LENGTHS * Math.min(lengthOf(a), lengthOf(b));

/** Where several matches claim one sound, the best has it. `finds` lie in one recording, and come back in order of time. */
function withoutRivals(finds: readonly (Judged & { claim: number })[]): Judged[] {
  const inOrder = finds.toSorted(byStart);
  const longest = finds.reduce((most, find) => Math.max(most, lengthOf(find)), 0);
  const beaten = new Set<number>();
  for (const index of [...inOrder.keys()].sort((a, b) => inOrder[b].claim - inOrder[a].claim)) {
    if (beaten.has(index)) continue;
    const find = inOrder[index];
    for (const step of [-1, 1]) {
      for (let at = index + step; Math.abs(inOrder[at]?.startSeconds - find.startSeconds) <= longest; at += step) {
        const other = inOrder[at];
        const sharesBand = other.lowHz < find.highHz && find.lowHz < other.highHz;
        if (other.label === find.label ? coincide(other, find) : sharesBand && areRivals(other, find)) beaten.add(at);
      }
    }
  }
  return inOrder.filter((_, index) => !beaten.has(index)).map(({ claim: _, ...find }) => find);
}

/** An answer without a label is about every label. A call that is wanted under one label is unwanted under the others. */
function answerTo(candidate: Candidate, answers: readonly Answer[] = []): boolean | undefined {
  const about = answers.filter((answer) => areRivals(answer, candidate));
  const own = about.findLast(({ label }) => label === candidate.label || label === '');
  return own ? own.wanted : about.some(({ wanted }) => wanted) ? false : undefined;
}

/** The finds that are taken or doubtful, recording by recording. Rejected sounds are not among them. */
export function judgeCandidates(
  candidates: readonly Candidate[],
  answers: readonly Answer[],
  { similarity }: SimilarOptions = {},
): Judged[] {
  const answered = groupBy(answers, ({ recording }) => recording);
  const finds = [...groupBy(candidates, ({ template }) => template).values()].flatMap((group) => {
    const evidence = group.map((one) => ({
      ...one,
      wanted: one.isExample || answerTo(one, answered.get(one.recording)),
    }));
    const scores = judge(evidence);
    // One example gives a poor idea of a call, so its finds yield to whatever else is taken.
    const isLone = group.filter(({ isExample }) => isExample).length === 1;
    return evidence.flatMap(({ recording, label, startSeconds, endSeconds, lowHz, highHz, wanted, ...one }, i) => {
      const isKept = wanted ?? (similarity === undefined ? scores[i] >= LEAST_DOUBTFUL : one.similarity >= similarity);
      return isKept
        ? {
            recording,
            label,
            startSeconds,
            endSeconds,
            lowHz,
            highHz,
            similarity: one.similarity,
            score: scores[i],
            claim: isLone && !wanted ? Math.min(scores[i], 0.5 + scores[i] / 100) : scores[i],
            doubtful: similarity === undefined && scores[i] <= 0.5,
          }
        : [];
    });
  });
  return [...groupBy(finds, ({ recording }) => recording).values()].flatMap(withoutRivals);
}
