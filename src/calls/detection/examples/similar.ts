import type { Context } from '../../../core/tasks.js';
import type { Call, Covariates, Recording } from '../../collection.js';
import { assignIds } from '../../import/call-ids.js';
import { groupBy } from '../../import/match-files.js';
import { commonCovariates, LEVEL_COLUMN, songColumnOf } from '../../songs.js';
import { ASIDE_COLUMN, SCORE_COLUMN, scoreText, withSongs } from '../finds.js';
import { songGapOf } from '../notes/songs.js';
import { coincide } from '../pieces.js';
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
}

export const answersFrom = (calls: readonly Call[], wanted: boolean): Answer[] =>
  calls.map(({ recording, startSeconds, endSeconds, label }) => ({
    recording,
    startSeconds,
    endSeconds,
    label,
    wanted,
  }));

/** The covariates that say how a find was judged. */
export function judgement({
  score,
  similarity,
  doubtful,
}: Pick<Judged, 'score' | 'similarity' | 'doubtful'>): Covariates {
  return {
    similarity: scoreText(similarity),
    [SCORE_COLUMN]: scoreText(score),
    ...(doubtful && { [ASIDE_COLUMN]: 'doubtful' }),
  };
}

/** Each find takes its example's label, and has its `score` and `similarity` as covariates. */
export function callsLike(
  finds: readonly Judged[],
  recordings: readonly Recording[],
  { examples, existing = [] }: SimilarSearch,
): Call[] {
  const [byRecording, marked] = [
    groupBy(finds, ({ recording }) => recording),
    groupBy(existing, ({ recording }) => recording),
  ];
  const level = commonCovariates(examples)[LEVEL_COLUMN];
  const calls = recordings.flatMap(({ name, info }) =>
    (byRecording.get(name) ?? [])
      .filter((find) => !marked.get(name)?.some((call) => coincide(call, find)))
      .map(({ score, similarity, doubtful, ...find }) => ({
        ...find,
        covariates: {
          ...info.metadata,
          ...(level && { [LEVEL_COLUMN]: level }),
          ...judgement({ score, similarity, doubtful }),
        },
      })),
  );
  const named = assignIds(calls, recordings, existing);
  return level === 'note' && songColumnOf(examples)
    ? withSongs(named, songGapOf([...existing, ...named]), existing)
    : named;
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
