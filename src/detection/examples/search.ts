// Finds more calls like a few examples, and judges them again as the user answers.
import type { Call, Recording } from '../../collection/collection.js';
import { InputError, type Problem } from '../../core/errors.js';
import { groupBy } from '../../core/group.js';
import type { Context } from '../../core/tasks.js';
import { hullOf } from '../notes/songs.js';
import { byStart, coincide, lengthOf, searchPieces, withFewThreads } from '../pieces.js';
import type { Box, SimilarOptions, Span, Stretch } from '../types.js';
import { judge, leastLikeness } from './judge.js';
import { matchTask, type Match } from './match.js';
import { learnFrom, type Lesson } from './templates.js';

export interface Candidate extends Match {
  /** A recording's name. */
  readonly recording: string;
  /** Where it differs from the recording's. */
  readonly channel?: number;
  readonly label: string;
  /** Which template it matched. */
  readonly template: number;
  readonly isExample?: boolean;
  /** Set on an example that the user did not give. */
  readonly isGuess?: boolean;
}

export interface Answer extends Span {
  readonly recording: string;
  readonly label: string;
  readonly wanted: boolean;
}

export interface Judged extends Box, Pick<Candidate, 'recording' | 'channel' | 'label' | 'similarity'> {
  readonly score: number;
  /** Whether it falls short of being taken. */
  readonly doubtful: boolean;
}

/** Calls whose lengths differ more than this may be sung at once, as by two species. */
const RIVAL_LENGTHS = 4;
const GUESSES = { most: 6, leastLikeness: 0.45, belowBest: 0.25 };
/** Below this score a match is no longer doubtful. */
const LEAST_DOUBTFUL = 0.1;

/**
 * A lone example shows nothing of how calls vary, and is full of its own noise. Its closest matches stand in for more.
 */
function closestTo(candidates: readonly Candidate[]): Candidate[] {
  const best = candidates
    .filter(({ isExample }) => !isExample)
    .sort((a, b) => b.likeness - a.likeness)
    .slice(0, GUESSES.most);
  return best.filter(
    ({ likeness }) => likeness > Math.max(GUESSES.leastLikeness, best[0].likeness - GUESSES.belowBest),
  );
}

/**
 * A recording is searched on the channel of its examples, or where it has none, on the one that all the examples name.
 */
function onChannelsOf(examples: readonly Call[], recordings: readonly Recording[]): Recording[] {
  const own = groupBy(examples, ({ recording }) => recording);
  return recordings.map((recording) => {
    const [channel = recording.channel, ...others] = new Set(
      (own.get(recording.name) ?? examples).map((example) => example.channel),
    );
    return others.length === 0 && channel < recording.info.channels ? { ...recording, channel } : recording;
  });
}

/** Everything that might be wanted, the examples among it. */
export async function findCandidates(
  asked: readonly Recording[],
  examples: readonly Call[],
  { similarity }: SimilarOptions,
  host: Context,
): Promise<{ candidates: Candidate[]; problems: Problem[] }> {
  if (similarity !== undefined && !(similarity > 0 && similarity <= 1))
    throw new InputError(`The similarity must be above 0 and at most 1, not ${similarity}.`);
  const recordings = onChannelsOf(examples, asked);
  const ownChannels = new Map(asked.map(({ name, channel }) => [name, channel]));
  const context = withFewThreads(host, recordings);
  const lessons = await learnFrom(examples, recordings, context);
  const [candidates, problems] = [[] as Candidate[][], new Map<string, Problem>()];
  for (const [index, lesson] of lessons.entries()) {
    const onProgress: Context['onProgress'] = ({ stage, fraction }) =>
      context.onProgress?.({ stage, fraction: (index + fraction) / lessons.length });
    const given = examples.filter(({ label }) => label === lesson.template.label);
    const search = async (
      { template: taught, examples: learnt }: Lesson,
      guesses: readonly Candidate[] = [],
    ): Promise<Candidate[]> => {
      // Several examples show how faint a wanted call may be. One does not, so then faintness is forgiven.
      const template = given.length === 1 ? taught : { ...taught, correction: Infinity };
      const own = learnt.map((example) => {
        const guess = guesses.find(
          ({ recording, startSeconds }) =>
            recording === example.recording.name && startSeconds === example.startSeconds,
        );
        return { ...example, isExample: true, ...(guess && { isGuess: true, similarity: guess.similarity }) };
      });
      const least = Math.min(leastLikeness(own), (similarity ?? Infinity) / 2);
      const match = (piece: Stretch): Promise<Match[]> => context.runner.run(matchTask, { piece, template, least });
      const result = await searchPieces(recordings, template.grid, match, {
        context: { ...context, onProgress },
        stage: 'Finding similar calls',
      });
      for (const problem of result.problems) problems.set(problem.message, problem);
      const others = result.found.filter(
        (one) => !own.some((example) => example.recording === one.recording && coincide(example, one)),
      );
      return [...own, ...others].map((one) => ({
        ...one,
        recording: one.recording.name,
        channel: one.recording.channel === ownChannels.get(one.recording.name) ? undefined : one.recording.channel,
        label: template.label,
        template: index,
      }));
    };
    const first = await search(lesson);
    const guesses = given.length === 1 && similarity === undefined ? closestTo(first) : [];
    const [better] =
      guesses.length > 0
        ? await learnFrom([given[0], ...guesses.map((guess) => ({ ...given[0], ...guess }))], recordings, {
            ...context,
            onProgress: undefined,
          })
        : [];
    candidates.push(better ? await search(better, guesses) : first);
  }
  return { candidates: candidates.flat(), problems: [...problems.values()] };
}

const areRivals = (a: Span, b: Span): boolean =>
  coincide(a, b) && Math.max(lengthOf(a), lengthOf(b)) < RIVAL_LENGTHS * Math.min(lengthOf(a), lengthOf(b));

/**
 * Where several matches claim one sound, the best has it. `finds` lie in one recording, and come back in order of
 * time.
 */
function withoutRivals(finds: readonly Judged[], claims: ReadonlyMap<Judged, number>): Judged[] {
  const inOrder = finds.toSorted(byStart);
  const longest = finds.reduce((most, find) => Math.max(most, lengthOf(find)), 0);
  const [beaten, strengths] = [new Set<number>(), inOrder.map((find) => claims.get(find) as number)];
  for (const index of [...inOrder.keys()].sort((a, b) => strengths[b] - strengths[a])) {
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
  return inOrder.filter((_, index) => !beaten.has(index));
}

/**
 * An answer without a label is about every label, and a rejection covers all that lies inside it. A call that is
 * wanted under one label is unwanted under the others.
 */
function answerTo(candidate: Candidate, answers: readonly Answer[] = []): boolean | undefined {
  const about = answers.filter(
    (answer) =>
      areRivals(answer, candidate) ||
      (!answer.wanted && lengthOf(answer) > lengthOf(candidate) && coincide(answer, candidate)),
  );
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
  const claims = new Map<Judged, number>();
  const groups = [...groupBy(candidates, ({ template }) => template).values()];
  for (const group of groups) {
    const evidence = group.map((one) => ({
      ...one,
      wanted: (one.isExample && !one.isGuess) || answerTo(one, answered.get(one.recording)),
    }));
    const scores = judge(
      evidence,
      groups.some((other) => other !== group && other[0].label === group[0].label),
    );
    const isLone = group.filter(({ isExample }) => isExample).length === 1;
    evidence.forEach((one, i) => {
      const [{ recording, channel, label, wanted }, score] = [one, scores[i]];
      if (!(wanted ?? (similarity === undefined ? score >= LEAST_DOUBTFUL : one.similarity >= similarity))) return;
      const find = {
        recording,
        ...hullOf([one]),
        ...(channel !== undefined && { channel }),
        label,
        similarity: one.similarity,
        score,
        doubtful: similarity === undefined && score <= 0.5,
      };
      // One example gives a poor idea of a call, so its finds yield to whatever else is taken.
      claims.set(find, isLone && !wanted ? Math.min(score, 0.5 + score / 100) : score);
    });
  }
  return [...groupBy(claims.keys(), ({ recording }) => recording).values()].flatMap((finds) =>
    withoutRivals(finds, claims),
  );
}
