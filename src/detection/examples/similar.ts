import { assignIds } from '../../collection/call-ids.js';
import type { Call, Recording } from '../../collection/collection.js';
import { findingWriter, found, levelOf, scoreText, type Finding } from '../../collection/finding.js';
import { groupBy } from '../../core/group.js';
import type { Context } from '../../core/tasks.js';
import { withSongs } from '../finds.js';
import { songGapOf } from '../notes/songs.js';
import { coincidingWith } from '../overlaps.js';
import type { DetectionOptions, FoundCalls, SimilarOptions } from '../types.js';
import { findCandidates, judgeCandidates, type Answer, type Judged } from './search.js';

export interface SimilarSearch extends SimilarOptions {
  readonly examples: readonly Call[];
  /** Sounds that are not wanted. Default: none. */
  readonly rejected?: readonly Call[];
  /** Calls that are marked already. Matches on them are left out. Default: none, so the examples are found again. */
  readonly existing?: readonly Call[];
  /** `all` takes the doubtful finds too. Default: `near`. */
  readonly keep?: DetectionOptions['keep'];
  /** Used where the examples are notes that name their songs. Default: from the pauses between the finds. */
  readonly songGapSeconds?: number;
}

export const answersFrom = (calls: readonly Call[], wanted: boolean): Answer[] =>
  calls.map(({ recording, startSeconds, endSeconds, label }) => ({
    recording,
    startSeconds,
    endSeconds,
    label,
    wanted,
  }));

export function judgement({ score, similarity, doubtful }: Pick<Judged, 'score' | 'similarity' | 'doubtful'>): Finding {
  return { similarity: scoreText(similarity), score: scoreText(score), set_aside: doubtful ? 'doubtful' : undefined };
}

/** Each find takes its example's label, and has its `score` and `similarity` as covariates. */
export function callsLike(
  finds: readonly Judged[],
  recordings: readonly Recording[],
  { examples, existing = [], songGapSeconds }: SimilarSearch,
): Call[] {
  const [byRecording, marked, write] = [
    groupBy(finds, ({ recording }) => recording),
    coincidingWith(existing),
    findingWriter(existing),
  ];
  const level = examples.every((example) => levelOf(example) === levelOf(examples[0]))
    ? levelOf(examples[0])
    : undefined;
  const calls = recordings.flatMap(({ name, info }) =>
    (byRecording.get(name) ?? [])
      .filter((find) => marked(find).length === 0)
      .map(({ score, similarity, doubtful, ...find }) => ({
        ...find,
        covariates: write(
          { covariates: info.metadata },
          { call_level: level, ...judgement({ score, similarity, doubtful }) },
        ),
      })),
  );
  const named = assignIds(calls, recordings, existing);
  if (!examples.some((example) => found(example, 'song'))) return named;
  return withSongs(named, songGapSeconds ?? songGapOf([...existing, ...named]), existing);
}

export async function findSimilar(
  recordings: readonly Recording[],
  search: SimilarSearch,
  context: Context,
): Promise<FoundCalls> {
  const { examples, rejected = [], keep } = search;
  const { candidates, problems } = await findCandidates(recordings, examples, search, context);
  const finds = judgeCandidates(candidates, [...answersFrom(examples, true), ...answersFrom(rejected, false)], search);
  const taken = finds.filter(({ doubtful }) => !doubtful || keep === 'all');
  return { calls: callsLike(taken, recordings, search), problems };
}
