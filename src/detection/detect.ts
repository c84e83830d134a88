import { problem } from '../annotations/problems.js';
import type { Call, Recording } from '../collection/collection.js';
import { found as findingOf } from '../collection/finding.js';
import type { Problem } from '../core/errors.js';
import { groupBy } from '../core/group.js';
import { inlineRunner, type Context } from '../core/tasks.js';
import { plural } from '../core/words.js';
import { aboutClips } from './clips.js';
import { callsFrom, isTaken } from './finds.js';
import { readLevels, type Levels } from './levels.js';
import { byStart, middleOf, overlapSeconds, piecesOf, searchPieces, widen, withFewThreads } from './pieces.js';
import { energyTask, searchPiece } from './search.js';
import { completeSettings, suggestSettings, type Suggestion } from './settings.js';
import type { Detection, DetectionOptions, Find, Preview, Stretch } from './types.js';

/** A dawn chorus holds millions of scraps, so beyond this many only the loudest of each piece are listed. */
const MOST_LISTED = 50_000;

export interface DetectionScope {
  /** New calls keep clear of these, and of their ids. Default: none. */
  readonly existing?: readonly Call[];
  /** Whether to list the sounds that are set aside, and not only count them. Default: false. */
  readonly listAside?: boolean;
}

/** One warning for all, since a season's recordings would each have one. */
function aboutLoudOnes(loud: readonly Stretch[], recordings: readonly Recording[]): Problem[] {
  const byRecording = groupBy(loud.toSorted(byStart), ({ recording }) => recording);
  const [first] = recordings.filter((recording) => byRecording.has(recording));
  if (!first) return [];
  const times = [...new Set(byRecording.get(first)?.map(({ startSeconds }) => Math.floor(startSeconds)))];
  const others = byRecording.size > 1 ? `, and in ${plural(byRecording.size - 1, 'other recording')}` : '';
  const cause =
    `${plural(loud.length, 'sound')} nearly as loud as the bird ${loud.length === 1 ? 'was' : 'were'} left out, as at ${times.slice(0, 3).join(', ')} s here${others}. ` +
    'Listen, and if the bird made them, include them from Excluded in the app, or with --keep all.';
  return [problem('warning', first.path, undefined, cause)];
}

/** Finds calls by their energy above the noise. */
export async function detectCalls(
  recordings: readonly Recording[],
  options: DetectionOptions,
  given: Context,
  { existing = [], listAside = false }: DetectionScope = {},
): Promise<Detection> {
  const context = withFewThreads(given, recordings);
  const suggestion = await suggestSettings(recordings, options, context);
  const settings = completeSettings(options, suggestion);
  const pieces = recordings.reduce((count, recording) => count + piecesOf(recording, settings).length, 0);
  const asideCounts = { faint: 0, unlike: 0 };
  const loud: Stretch[] = [];
  const search = async (piece: Stretch): Promise<Find[]> => {
    const finds = await context.runner.run(energyTask, { piece, settings });
    const others = finds.filter((find) => !isTaken(find, settings) && find.startSeconds >= piece.startSeconds);
    for (const { aside = 'faint' } of others) asideCounts[aside]++;
    for (const { isLoud, startSeconds, endSeconds } of others)
      if (isLoud) loud.push({ ...piece, startSeconds, endSeconds });
    const listed = new Set(
      others.sort((a, b) => b.score - a.score).slice(0, listAside ? Math.ceil(MOST_LISTED / pieces) : 0),
    );
    return finds.filter((find) => isTaken(find, settings) || listed.has(find));
  };
  const { found, problems } = await searchPieces(recordings, settings, search, { context, stage: 'Finding calls' });
  const placed = found.map(({ recording: { name, info }, ...find }) => ({
    recording: name,
    ...find,
    label: '',
    covariates: info.metadata,
  }));
  const calls = callsFrom(placed, settings, recordings, existing);
  const isAside = (call: Call): boolean => settings.keep === 'near' && findingOf(call, 'set_aside') !== undefined;
  return {
    calls: calls.filter((call) => !isAside(call)),
    setAside: calls.filter(isAside),
    problems: [
      ...suggestion.problems,
      ...aboutClips(recordings, options, suggestion),
      ...problems,
      ...aboutLoudOnes(loud, recordings),
    ],
    settings,
    asideCounts,
  };
}

/** Keeps the last two results, so that moving a threshold does not decode the sound again. */
function recentResults<Result>(): (key: unknown, make: () => Promise<Result>) => Promise<Result> {
  let kept: { key: string; result: Result }[] = [];
  return async (parts, make) => {
    const key = JSON.stringify(parts);
    const entry = kept.find((other) => other.key === key) ?? { key, result: await make() };
    kept = [entry, ...kept.filter((other) => other.key !== key)].slice(0, 2);
    return entry.result;
  };
}

const recentLevels = recentResults<Levels>();
const recentSuggestions = recentResults<Suggestion>();

/**
 * Just what `detectCalls` finds in a stretch, when given the settings that come back from here. Those are chosen from
 * the `sample` of recordings.
 */
export async function previewDetection(
  stretch: Stretch,
  options: DetectionOptions,
  sample: readonly Recording[] = [stretch.recording],
): Promise<Preview> {
  const band = { lowHz: options.lowHz, highHz: options.highHz };
  const suggestion = await recentSuggestions([sample, band], () =>
    suggestSettings(sample, band, { runner: inlineRunner }),
  );
  const settings = completeSettings(options, suggestion);
  const reach = widen(stretch, settings.longestSeconds, 0);
  const pieces = piecesOf(stretch.recording, settings).filter((piece) => overlapSeconds(piece, reach) > 0);
  const finds: Find[] = [];
  for (const piece of pieces) {
    const earlier = finds.at(-1)?.endSeconds ?? 0;
    const found = await searchPiece({ piece, settings }, (part, { lowHz, highHz }) =>
      recentLevels([part, lowHz, highHz], () => readLevels(part, settings)),
    );
    finds.push(...found.filter((find) => overlapSeconds(find, stretch) > 0 && middleOf(find) > earlier));
  }
  return {
    boxes: finds.filter((find) => isTaken(find, settings)),
    setAside: finds.filter((find) => !isTaken(find, settings)),
    settings,
  };
}
