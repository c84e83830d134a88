// Reads tables, and works out which recording each row is about.
import { basename, extname } from 'node:path';
import { Fault, problem } from '../annotations/problems.js';
import { readTable, UnfamiliarTable } from '../annotations/read.js';
import type { Annotation, AnnotationTable, TableOptions } from '../annotations/types.js';
import { InputError, type Problem } from '../core/errors.js';
import { groupBy } from '../core/group.js';
import { mapConcurrently, type Context } from '../core/tasks.js';
import { skippedFile } from './find-files.js';
import type { FileMatcher } from './match-files.js';
import { doubtAbout, findNamesake, findSoleRecording, REMEDY, type Namesake } from './namesake.js';
import type { Questions } from './questions.js';
import { matchNames } from './resolve-names.js';

export interface MatchedTable {
  readonly file: string;
  readonly format: AnnotationTable['format'];
  readonly columns?: AnnotationTable['columns'];
  /** By the path of their recording. */
  readonly rows: ReadonlyMap<string, readonly Annotation[]>;
}

export interface TableSearch {
  readonly files: readonly string[];
  /** Tables that the user did not give, but that lie in the folders, may well be other things. */
  readonly areGiven: boolean;
  readonly matcher: FileMatcher;
  /** Takes the tables that the user should be asked about, which are then not imported. */
  readonly questions?: Questions;
}

interface OpenedTable extends AnnotationTable {
  readonly file: string;
  /** The recordings that its rows name. */
  readonly names: readonly string[];
  /** Where they name none. */
  readonly namesake?: Namesake;
}

/** Undefined for a file that is passed over in silence. */
async function openTable(
  file: string,
  search: TableSearch,
  options: TableOptions,
): Promise<OpenedTable | Problem | undefined> {
  const { areGiven, matcher, questions } = search;
  let table: AnnotationTable;
  try {
    table = await readTable(file, options);
  } catch (error) {
    // A README, or a recorder's CONFIG.TXT, is not worth a message.
    const isText = error instanceof UnfamiliarTable || /not a table/.test(String(error));
    if (isText && !areGiven && extname(file).toLowerCase() === '.txt' && !findNamesake(file, matcher)) {
      const mayBeCalls =
        error instanceof UnfamiliarTable && error.isTabular && !/^(config|readme)/i.test(basename(file));
      const cause = 'it has no columns of start and end times that Pipit knows, so it was passed over.';
      return mayBeCalls ? problem('note', file, undefined, cause) : undefined;
    }
    if (!questions || !(error instanceof UnfamiliarTable && error.isTabular)) throw error;
    await questions.askColumns(file, options);
    // One that was merely found may never be asked about, so it is listed as well.
    if (areGiven) return undefined;
    throw error;
  }
  if (questions && table.format === 'birdnet' && table.annotations.length > 0)
    return void questions.askConfidence(file, table);
  const names = [...new Set(table.annotations.flatMap((annotation) => annotation.file ?? []))];
  if (names.length > 0) return { ...table, file, names };
  const namesake = findNamesake(file, matcher) ?? (areGiven ? findSoleRecording(file, matcher) : undefined);
  const isFound = namesake !== undefined && !(namesake instanceof Fault);
  if (table.annotations.length === 0) return areGiven || isFound ? { ...table, file, names } : undefined;
  if (questions && areGiven && (!isFound || namesake.isDoubtful)) return void questions.askRecording(file);
  if (isFound) return { ...table, file, names, namesake };
  throw new InputError(`${file}: ${namesake?.cause ?? `it does not say which recording it is about. ${REMEDY}`}`);
}

function matchRows(tables: readonly OpenedTable[], matcher: FileMatcher, problems: Problem[]): MatchedTable[] {
  const requests = tables.map(({ file, names, namesake }) => ({ table: file, names, namesake: namesake?.path }));
  const matches = matchNames(requests, matcher, problems);
  const tablesOn = groupBy(
    matches.flatMap((match) => [...new Set(match.values())]),
    (path) => path,
  );
  return tables.map(({ file, format, columns, annotations, namesake }, index) => {
    const rows = new Map<string, Annotation[]>();
    const own = matches[index].get('');
    const hasRival = namesake?.isDoubtful && tablesOn.get(namesake.path)?.length !== 1;
    if (namesake && (own instanceof Fault || hasRival)) {
      const taken = `it does not say which recording it is about, and ${basename(namesake.path)} has another table. ${REMEDY}`;
      problems.push(problem('skipped', file, undefined, own instanceof Fault ? own.cause : taken));
      return { file, format, rows };
    }
    if (namesake?.isDoubtful) problems.push(problem('warning', file, undefined, doubtAbout(namesake.path)));
    const nameless = new Fault('it names no recording.');
    for (const [target, group] of groupBy(annotations, (row) => matches[index].get(row.file ?? '') ?? nameless)) {
      if (target instanceof Fault)
        for (const { row } of group) problems.push(problem('skipped', file, row, target.cause));
      else rows.set(target, group);
    }
    return { file, format, columns, rows };
  });
}

/** A thousand tables from one program would otherwise give the same note a thousand times. */
function withNotesOnce(problems: readonly Problem[]): Problem[] {
  const causeOf = ({ file, message }: Problem): string => message.slice(file.length);
  const notes = groupBy(
    problems.filter(({ severity }) => severity === 'note'),
    causeOf,
  );
  return problems.flatMap((entry) => {
    const same = entry.severity === 'note' ? (notes.get(causeOf(entry)) ?? []) : [];
    if (same.length < 2) return entry;
    return same[0] === entry ? { ...entry, message: `${entry.file} and ${same.length - 1} more${causeOf(entry)}` } : [];
  });
}

export async function readTables(
  search: TableSearch,
  options: TableOptions,
  context: Context,
  problems: Problem[],
): Promise<MatchedTable[]> {
  const { files, areGiven, matcher } = search;
  const readOne = (file: string): Promise<OpenedTable | Problem | undefined> =>
    openTable(file, search, options).catch((error: unknown) => {
      if (areGiven && files.length === 1) throw error;
      return skippedFile(file, error);
    });
  const results = await mapConcurrently(files, readOne, context, files.length > 0 ? 'Reading tables' : undefined);
  const found = results.flatMap((result) => (result && 'message' in result ? result : (result?.problems ?? [])));
  for (const entry of withNotesOnce(found)) problems.push(entry);
  const tables = results.flatMap((result) => (result && 'annotations' in result ? result : []));
  return matchRows(tables, matcher, problems);
}
