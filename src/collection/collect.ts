import { resolve } from 'node:path';
import type { SheetOptions } from '../annotations/covariate-sheet.js';
import { problem, quoted } from '../annotations/problems.js';
import { InputError, type Problem } from '../core/errors.js';
import type { Context } from '../core/tasks.js';
import { checkChannels } from './channels.js';
import { marksBesides, type Collection } from './collection.js';
import { joinCovariates } from './covariates.js';
import { findFiles } from './find-files.js';
import { IMPORT_LIMITS } from './limits.js';
import { FileMatcher } from './match-files.js';
import { markedOnce } from './marked-twice.js';
import { withNameColumns, type NameColumn } from './name-columns.js';
import type { PlacingOptions } from './place-calls.js';
import { Questions, type TableQuestion } from './questions.js';
import { openRecordings, unusedSettings } from './recordings.js';
import { callsOfTables } from './table-calls.js';
import { readTables } from './tables.js';

export interface ImportOptions extends PlacingOptions, SheetOptions {
  /** Recordings, folders of them, and tables. */
  readonly inputs: readonly string[];
  /** Tables of calls. Default: those among the inputs, or else those found in their folders. `[]` looks for none. */
  readonly tables?: readonly string[];
  /** Sheets of covariates. */
  readonly covariates?: readonly string[];
  /** Columns to take from the names of files and folders, each with an example. Default: none. */
  readonly fromNames?: readonly NameColumn[];
  /** Keeps only the calls with this label, or one of these. Default: all. */
  readonly label?: string | readonly string[];
  /** Holds back the tables that the user should be asked about, and lists them in `questions`. Default: false. */
  readonly ask?: boolean;
}

export interface ImportedCollection extends Collection {
  /** The tables of calls that were read. To add another, import again with these and the new one. */
  readonly tables: readonly string[];
  /** Calls that are only fixed windows with a call somewhere inside, as BirdNET's are. `tightenCalls` finds it. */
  readonly looseCallIds: readonly string[];
  readonly questions?: readonly TableQuestion[];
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
    const passedOver = collection.calls.filter((call) => !wanted.includes(call.label));
    return { ...collection, calls, passedOver, otherMarks: marksBesides(collection.calls, calls) };
  }
  const present = [...labels].filter(Boolean).sort();
  const listed = present.slice(0, 30).map(quoted).join(', ') + (present.length > 30 ? ', …' : '');
  throw nothingLeft(
    `No call has the label ${quoted(missing)}. ${listed ? `The labels are ${listed}.` : 'The calls have no labels.'}`,
    collection.problems,
  );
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
  const matcher = new FileMatcher([...found.recordings, ...found.absent]);
  const asking = options.ask ? new Questions() : undefined;
  const tables = await readTables({ files, areGiven, matcher, questions: asking }, options, context, problems);
  const questions = asking?.list(areGiven || (tables.length === 0 && asking.list(false).length === 0));

  const inputs = new Set(found.recordings);
  const outside = [...new Set(tables.flatMap(({ rows }) => [...rows.keys()]))].filter(
    (path) => !inputs.has(path) && !found.absent.includes(path),
  );
  if (outside.length > 0 && inputs.size > 0) {
    const cause = `a table names this recording${outside.length > 1 ? ` and ${outside.length - 1} more` : ''} outside the inputs. Those calls are used too.`;
    problems.push(problem('warning', outside[0], undefined, cause));
  }
  const opened = await openRecordings([...inputs, ...outside], root, options, context, problems);
  const recordings = opened.filter(({ info }) => !info.metadata.synthetic);
  for (const { path, info } of opened)
    if (info.metadata.synthetic)
      problems.push(problem('skipped', path, undefined, 'it is a synthetic call that Pipit made, not a recording.'));
  if (recordings.length === 0 && !questions?.length)
    throw nothingLeft(`No recording could be read in ${options.inputs.slice(0, 3).join(', ')}.`, problems);

  problems.push(
    ...unusedSettings(options.channels, 'a channel', recordings),
    ...unusedSettings(options.offsets, 'an offset', recordings),
  );
  const { tableOf, ...gathered } = await callsOfTables(tables, recordings, options, problems);
  checkCallCount(gathered.calls.length);
  for (const advice of await checkChannels(recordings, gathered.calls, context)) problems.push(advice);
  let collection: ImportedCollection = {
    recordings,
    ...gathered,
    problems,
    questions,
    tables: tables.map(({ file }) => resolve(file)),
  };
  if (collection.calls.length === 0) return collection;
  collection = withNameColumns(collection, options.fromNames);
  for (const sheet of options.covariates ?? []) collection = await joinCovariates(collection, sheet, options);
  return markedOnce(keepLabel(collection, options.label), tableOf);
}
