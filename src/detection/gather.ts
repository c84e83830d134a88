// From files on disk to the calls to work on, in one step.
import { problem } from '../annotations/problems.js';
import {
  importCollection,
  keepLabel,
  nothingLeft,
  type ImportedCollection,
  type ImportOptions,
} from '../collection/collect.js';
import { joinCovariates } from '../collection/covariates.js';
import { findingWriter, levelOf, type CallLevel } from '../collection/finding.js';
import { withNameColumns } from '../collection/name-columns.js';
import { nestingOf } from '../collection/nesting.js';
import type { Context } from '../core/tasks.js';
import { plural } from '../core/words.js';
import { detectCalls } from './detect.js';
import { findSimilar } from './examples/similar.js';
import { joinIntoSongs, splitIntoNotes } from './switch-level.js';
import { tightenCalls } from './tighten.js';
import type { Detection, DetectionOptions, DetectionSettings, SimilarOptions } from './types.js';

export interface GatherOptions extends ImportOptions, SimilarOptions {
  readonly detection?: DetectionOptions;
  /** Shrink each call of the tables to the sound inside it. Default: only BirdNET's windows. */
  readonly tighten?: boolean;
  /** Take the calls of the tables as examples, and return what is like them. Default: false. */
  readonly findSimilar?: boolean;
  /** Tables of sounds that such a search is not to find. Default: none. */
  readonly rejected?: readonly string[];
  /** Split the tables' songs into notes, or join their notes into songs. Default: neither. */
  readonly level?: CallLevel;
}

export interface GatheredCollection extends ImportedCollection {
  /** Set where the calls were detected by their energy. */
  readonly detection?: DetectionSettings;
  readonly asideCounts?: Detection['asideCounts'];
}

const UNITS = { note: 'note', song: 'whole' } as const;

async function tighten(
  collection: ImportedCollection,
  options: GatherOptions,
  context: Context,
): Promise<ImportedCollection> {
  if (options.tighten === false) return collection;
  const { recordings, calls } = collection;
  const loose = new Set(collection.looseCallIds);
  const windows = await tightenCalls(
    recordings,
    calls.filter(({ id }) => loose.has(id)),
    { ...options.detection, beyondWindow: true },
    context,
  );
  const drawn = calls.filter(({ id }) => !loose.has(id));
  const others = options.tighten
    ? await tightenCalls(recordings, drawn, options.detection ?? {}, context)
    : { calls: drawn, problems: [] };
  const byId = new Map([...windows.calls, ...others.calls].map((call) => [call.id, call]));
  const problems = [...collection.problems, ...windows.problems, ...others.problems];
  return { ...collection, calls: calls.flatMap(({ id }) => byId.get(id) ?? []), problems, looseCallIds: [] };
}

async function addCovariates(collection: GatheredCollection, options: GatherOptions): Promise<GatheredCollection> {
  let joined = withNameColumns(collection, options.fromNames);
  for (const sheet of collection.calls.length > 0 ? (options.covariates ?? []) : [])
    joined = await joinCovariates(joined, sheet, options);
  return joined;
}

async function atLevel(
  collection: ImportedCollection,
  { level, detection = {} }: GatherOptions,
  context: Context,
): Promise<ImportedCollection> {
  if (!level) return collection;
  const { recordings, calls } = collection;
  const switched =
    level === 'song'
      ? joinIntoSongs(recordings, calls, detection.songGapSeconds)
      : await splitIntoNotes(recordings, calls, detection, context);
  return { ...collection, calls: switched.calls, problems: [...collection.problems, ...switched.problems] };
}

/** Where the tables mark both songs and their notes, one level is kept: the notes, unless songs were asked for. */
function oneOfLevels(collection: ImportedCollection, level: CallLevel = 'note'): ImportedCollection {
  const { calls, tables, looseCallIds } = collection;
  // Calls that state their level are changed by --split and --join, and a mixture of them is refused.
  const nesting = looseCallIds.length === 0 && !calls.some(levelOf) && nestingOf(calls);
  if (!nesting) return collection;
  const { wholes, songs, songOf } = nesting;
  const write = findingWriter(calls);
  const kept = calls.flatMap((call, index) => {
    const song = songOf.get(index);
    if (level === 'song' ? !songs.has(index) : wholes.has(index)) return [];
    const name = level === 'note' && song !== undefined ? `song-${calls[song].id}` : undefined;
    return { ...call, covariates: write(call, { call_level: level, song: name }) };
  });
  const { recording, startSeconds } = calls[[...wholes][0]];
  const cause =
    `both songs and the notes in them are marked, as at ${startSeconds} s in ${recording}. ` +
    (level === 'song'
      ? `The ${plural(kept.length, 'song')} were kept, and no other mark.`
      : `The ${plural(kept.length, 'note')} were kept, and the ${plural(wholes.size, 'longer mark')} only say which song each is in. For the songs instead, give --join.`);
  return {
    ...collection,
    calls: kept,
    problems: [...collection.problems, problem('warning', tables[0], undefined, cause)],
  };
}

/** A rejected sound may lie in a recording that was not asked for. That one is listened to, but gives no calls. */
async function findLike(
  examples: ImportedCollection,
  options: GatherOptions,
  context: Context,
): Promise<ImportedCollection> {
  const unwanted = options.rejected?.length
    ? await importCollection(
        { ...options, tables: options.rejected, label: undefined, covariates: [], fromNames: [] },
        context,
      )
    : { recordings: [], calls: [], problems: [] };
  if (options.rejected?.length && unwanted.calls.length === 0)
    throw nothingLeft(`No rejected sound could be taken from ${options.rejected.join(', ')}.`, unwanted.problems);
  const names = new Map(examples.recordings.map(({ path, name }) => [path, name]));
  const renamed = new Map(unwanted.recordings.map(({ path, name }) => [name, names.get(path) ?? path]));
  const others = unwanted.recordings.filter(({ path }) => !names.has(path)).map((one) => ({ ...one, name: one.path }));
  const labels = new Set(examples.calls.map(({ label }) => label));
  const rejected = unwanted.calls.map((call) => ({
    ...call,
    recording: renamed.get(call.recording) as string,
    label: labels.has(call.label) ? call.label : '',
  }));
  const search = {
    examples: examples.calls,
    rejected,
    similarity: options.similarity,
    keep: options.detection?.keep,
    songGapSeconds: options.detection?.songGapSeconds,
  };
  const { calls, problems } = await findSimilar([...examples.recordings, ...others], search, context);
  const asked = new Set(names.values());
  const all = new Map([...examples.problems, ...unwanted.problems, ...problems].map((one) => [one.message, one]));
  return { ...examples, calls: calls.filter(({ recording }) => asked.has(recording)), problems: [...all.values()] };
}

/** Imports the calls of the tables or, where there is no table, detects them. */
export async function gatherCalls(options: GatherOptions, context: Context): Promise<GatheredCollection> {
  const imported = await importCollection(
    options.findSimilar ? { ...options, covariates: [], fromNames: [] } : options,
    context,
  );
  const { recordings } = imported;
  if (imported.tables.length === 0 && !options.findSimilar && !options.tables?.length) {
    const { calls, problems, settings, asideCounts } = await detectCalls(
      recordings,
      { ...options.detection, unit: options.detection?.unit ?? (options.level && UNITS[options.level]) },
      context,
    );
    const detected = {
      ...imported,
      calls,
      problems: [...imported.problems, ...problems],
      detection: settings,
      asideCounts,
    };
    return keepLabel(await addCovariates(detected, options), options.label);
  }
  if (imported.calls.length === 0)
    throw nothingLeft(
      `No call could be taken from ${(options.tables ?? imported.tables).slice(0, 3).join(', ')}.`,
      imported.problems,
    );
  const marked = await atLevel(await tighten(oneOfLevels(imported, options.level), options, context), options, context);
  if (!options.findSimilar) return marked;
  return addCovariates(await findLike(marked, options, context), options);
}
