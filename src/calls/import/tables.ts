// Reads tables, and works out which recording each row is about.
import { extname } from 'node:path';
import { Fault, problem } from '../../annotations/problems.js';
import { readTable } from '../../annotations/read.js';
import type { Annotation, AnnotationTable, TableOptions } from '../../annotations/types.js';
import { InputError, type Problem } from '../../core/errors.js';
import { mapConcurrently, type Context } from '../../core/tasks.js';
import { skippedFile } from './find-files.js';
import { groupBy, type FileMatcher } from './match-files.js';

export interface MatchedTable {
  readonly file: string;
  readonly format: AnnotationTable['format'];
  /** By the path of their recording. */
  readonly rows: ReadonlyMap<string, readonly Annotation[]>;
}

function matchRows(
  file: string,
  table: AnnotationTable,
  matcher: FileMatcher,
  isGiven: boolean,
  problems: Problem[],
): MatchedTable | undefined {
  const { format, annotations } = table;
  const files = matcher.matchAll(
    annotations.flatMap((annotation) => annotation.file ?? []),
    file,
  );
  let fallback: string | Fault = new Fault('it names no recording.');
  if (files.size === 0) {
    const found = matcher.namesake(file) ?? (isGiven ? matcher.onlyRecording : undefined);
    if (annotations.length === 0) return isGiven || found ? { file, format, rows: new Map() } : undefined;
    if (found instanceof Fault) throw new InputError(`${file}: ${found.cause}`);
    if (!found)
      throw new InputError(
        `${file}: it does not say which recording it is about. Name it after the recording (dawn.txt for dawn.wav), or add a “file” column.`,
      );
    fallback = found;
  }
  const rows = new Map<string, Annotation[]>();
  for (const [target, group] of groupBy(annotations, (annotation) => files.get(annotation.file ?? '') ?? fallback)) {
    if (target instanceof Fault)
      for (const { row } of group) problems.push(problem('skipped', file, row, target.cause));
    else rows.set(target, group);
  }
  return { file, format, rows };
}

/** Tables that the user did not give, but that lie in the folders, may well be other things. */
export async function readTables(
  files: readonly string[],
  areGiven: boolean,
  matcher: FileMatcher,
  options: TableOptions,
  context: Context,
  problems: Problem[],
): Promise<MatchedTable[]> {
  const readOne = async (file: string): Promise<{ table?: MatchedTable; found: Problem[] }> => {
    let found: Problem[] | undefined;
    try {
      const table = await readTable(file, options);
      found = [...table.problems];
      return { table: matchRows(file, table, matcher, areGiven, found), found };
    } catch (error) {
      if (areGiven && files.length === 1) throw error;
      // A README, or a recorder's CONFIG.TXT, is not worth a message.
      const isNote =
        !areGiven &&
        !found &&
        extname(file).toLowerCase() === '.txt' &&
        !matcher.namesake(file) &&
        /no header|not a table/.test(String(error));
      return { found: isNote ? [] : [skippedFile(file, error)] };
    }
  };
  const results = await mapConcurrently(files, readOne, context, files.length > 0 ? 'Reading tables' : undefined);
  for (const { found } of results) for (const entry of found) problems.push(entry);
  return results.flatMap(({ table }) => table ?? []);
}
