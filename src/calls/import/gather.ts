// From files on disk to the calls to work on, in one step.
import type { Context } from '../../core/tasks.js';
import { detectCalls } from '../detection/detect.js';
import { findSimilar } from '../detection/similar.js';
import { tightenCalls } from '../detection/tighten.js';
import type { DetectionOptions, DetectionSettings, SimilarOptions } from '../detection/types.js';
import { importCollection, keepLabel, nothingLeft, type ImportedCollection, type ImportOptions } from './collect.js';
import { joinCovariates } from './covariates.js';

export interface GatherOptions extends ImportOptions, SimilarOptions {
  readonly detection?: DetectionOptions;
  /** Shrink each call of the tables to the sound inside it. Default: only BirdNET's windows. */
  readonly tighten?: boolean;
  /** Take the calls of the tables as examples, and return what is like them. Default: false. */
  readonly findSimilar?: boolean;
}

export interface GatheredCollection extends ImportedCollection {
  /** Set where the calls were detected by their energy. */
  readonly detection?: DetectionSettings;
}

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
  let joined = collection;
  for (const sheet of collection.calls.length > 0 ? (options.covariates ?? []) : [])
    joined = await joinCovariates(joined, sheet, options);
  return joined;
}

/** Imports the calls of the tables or, where there is no table, detects them. */
export async function gatherCalls(options: GatherOptions, context: Context): Promise<GatheredCollection> {
  const imported = await importCollection(options.findSimilar ? { ...options, covariates: [] } : options, context);
  const { recordings } = imported;
  if (imported.tables.length === 0 && !options.findSimilar && !options.tables?.length) {
    const { calls, problems, settings } = await detectCalls(recordings, options.detection ?? {}, context);
    const detected = { ...imported, calls, problems: [...imported.problems, ...problems], detection: settings };
    return keepLabel(await addCovariates(detected, options), options.label);
  }
  if (imported.calls.length === 0)
    throw nothingLeft(
      `No call could be taken from ${(options.tables ?? imported.tables).slice(0, 3).join(', ')}.`,
      imported.problems,
    );
  const marked = await tighten(imported, options, context);
  if (!options.findSimilar) return marked;
  const { calls, problems } = await findSimilar(
    recordings,
    { examples: marked.calls, similarity: options.similarity },
    context,
  );
  return addCovariates({ ...marked, calls, problems: [...marked.problems, ...problems] }, options);
}
