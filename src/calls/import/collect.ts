import { resolve } from 'node:path';
import { problem, quoted } from '../../annotations/problems.js';
import type { TableOptions } from '../../annotations/types.js';
import { InputError, type Problem } from '../../core/errors.js';
import type { Context } from '../../core/tasks.js';
import { marksBesides, type Call, type Collection, type Recording } from '../collection.js';
import { assignIds, type NewCall } from './call-ids.js';
import { checkChannels } from './channels.js';
import { covariateMerger, joinCovariates } from './covariates.js';
import { findFiles } from './find-files.js';
import { IMPORT_LIMITS } from './limits.js';
import { FileMatcher } from './match-files.js';
import { placeCalls, type PlacingOptions } from './place-calls.js';
import { openRecordings, unusedSettings } from './recordings.js';
import { readTables, type MatchedTable } from './tables.js';

export interface ImportOptions extends PlacingOptions, TableOptions {
  /** Recordings, folders of them, and tables. */
  readonly inputs: readonly string[];
  /** Tables of calls. Default: those among the inputs, or else those found in their folders. `[]` looks for none. */
  readonly tables?: readonly string[];
  /** Sheets of covariates. */
  readonly covariates?: readonly string[];
  /** Keeps only the calls with this label, or one of these. Default: all. */
  readonly label?: string | readonly string[];
}

export interface ImportedCollection extends Collection {
  /** The tables of calls that were read. To add another, import again with these and the new one. */
  readonly tables: readonly string[];
  /** Calls that are only fixed windows with a call somewhere inside, as BirdNET's are. `tightenCalls` finds it. */
  readonly looseCallIds: readonly string[];
}

export function checkCallCount(count: number): void {
  if (count <= IMPORT_LIMITS.calls) return;
  throw new InputError(
    `There are more than ${IMPORT_LIMITS.calls.toLocaleString('en')} calls, which is the most that Pipit takes at once.`,
  );
}

/** Says why nothing is left, since the list of problems is not shown after an error. */
export function nothingLeft(summary: string, problems: readonly Problem[]): InputError {
  const reasons = problems.filter(({ severity }) => severity === 'skipped').map(({ message }) => `\n  ${message}`);
  const more = reasons.length > 10 ? `\n  … and ${reasons.length - 10} more.` : '';
  return new InputError(summary + reasons.slice(0, 10).join('') + more);
}

export function keepLabel<Kept extends Collection>(collection: Kept, label: ImportOptions['label']): Kept {
  const wanted = [label ?? []].flat().map((text) => text.normalize('NFC'));
  if (wanted.length === 0) return collection;
  const labels = new Set(collection.calls.map((call) => call.label));
  const missing = wanted.find((text) => !labels.has(text));
  if (missing === undefined) {
    const calls = collection.calls.filter((call) => wanted.includes(call.label));
    return { ...collection, calls, otherMarks: marksBesides(collection.calls, calls) };
  }
  const present = [...labels].filter(Boolean).sort();
  const listed = present.slice(0, 30).map(quoted).join(', ') + (present.length > 30 ? ', …' : '');
  throw nothingLeft(
    `No call has the label ${quoted(missing)}. ${listed ? `The labels are ${listed}.` : 'The calls have no labels.'}`,
    collection.problems,
  );
}

/** The calls of every table in turn, in the order of its rows. One that is listed twice is kept once. */
function callsOfTables(
  tables: readonly MatchedTable[],
  recordings: readonly Recording[],
  options: PlacingOptions,
  problems: Problem[],
): { calls: Call[]; looseCallIds: string[] } {
  const byPath = new Map(recordings.map((recording) => [recording.path, recording]));
  const merge = covariateMerger([]);
  const firstSeen = new Map<string, string>();
  const calls: NewCall[] = [];
  const loose: boolean[] = [];
  for (const table of tables) {
    const placed = [...table.rows].flatMap(([path, rows]) => {
      const recording = byPath.get(path);
      if (recording)
        return placeCalls(table, rows, recording, options, problems).map((entry) => ({ ...entry, recording }));
      for (const { row } of rows)
        problems.push(problem('skipped', table.file, row, `its recording, ${path}, could not be used.`));
      return [];
    });
    for (const { row, call, recording } of placed.sort((a, b) => (a.row ?? 0) - (b.row ?? 0))) {
      const key = [
        call.recording,
        call.channel,
        call.startSeconds.toFixed(6),
        call.endSeconds.toFixed(6),
        call.lowHz,
        call.highHz,
        call.label,
      ].join('\0');
      if (firstSeen.has(key)) {
        problems.push(problem('skipped', table.file, row, `it repeats ${firstSeen.get(key)}.`));
        continue;
      }
      firstSeen.set(key, `${table.file}, row ${row}`);
      checkCallCount(
        calls.push({ ...call, covariates: merge(call.covariates, recording.info.metadata, call.covariates) }),
      );
      loose.push(table.format === 'birdnet');
    }
  }
  const named = assignIds(calls, recordings);
  return { calls: named, looseCallIds: named.filter((_, index) => loose[index]).map(({ id }) => id) };
}

/** Opens recordings and their tables. Without a table, the collection has no calls yet. */
export async function importCollection(options: ImportOptions, context: Context): Promise<ImportedCollection> {
  const { root, problems, ...found } = await findFiles(options.inputs, context.signal);
  const sheets = new Set(options.covariates?.map((sheet) => resolve(sheet)));
  const given = [
    ...new Map([...found.givenTables, ...(options.tables ?? [])].map((file) => [resolve(file), file])).values(),
  ];
  const areGiven = options.tables !== undefined || given.length > 0;
  const files = areGiven ? given : found.nearbyTables.filter((file) => !sheets.has(file));
  const tables = await readTables(files, areGiven, new FileMatcher(found.recordings), options, context, problems);

  const inputs = new Set(found.recordings);
  const outside = [...new Set(tables.flatMap(({ rows }) => [...rows.keys()]))].filter((path) => !inputs.has(path));
  if (outside.length > 0 && inputs.size > 0) {
    const cause = `a table names this recording${outside.length > 1 ? ` and ${outside.length - 1} more` : ''} outside the inputs. Those calls are used too.`;
    problems.push(problem('warning', outside[0], undefined, cause));
  }
  const opened = await openRecordings([...inputs, ...outside], root, options, context, problems);
  const recordings = opened.filter(({ info }) => !info.metadata.synthetic);
  for (const { path, info } of opened)
    if (info.metadata.synthetic)
      problems.push(problem('skipped', path, undefined, 'it is a synthetic call that Pipit made, not a recording.'));
  if (recordings.length === 0)
    throw nothingLeft(`No recording could be read in ${options.inputs.slice(0, 3).join(', ')}.`, problems);

  problems.push(
    ...unusedSettings(options.channels, 'a channel', recordings),
    ...unusedSettings(options.offsets, 'an offset', recordings),
  );
  const gathered = callsOfTables(tables, recordings, options, problems);
  for (const advice of await checkChannels(recordings, gathered.calls, context)) problems.push(advice);
  let collection: ImportedCollection = {
    recordings,
    ...gathered,
    problems,
    tables: tables.map(({ file }) => resolve(file)),
  };
  if (collection.calls.length === 0) return collection;
  for (const sheet of options.covariates ?? []) collection = await joinCovariates(collection, sheet, options);
  return keepLabel(collection, options.label);
}
