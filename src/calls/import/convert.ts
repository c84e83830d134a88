// Converting a table needs no audio, but makes use of any that lies where the table says.
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { problem } from '../../annotations/problems.js';
import { readTable } from '../../annotations/read.js';
import type { Annotation, TableOptions } from '../../annotations/types.js';
import { formatTables, type WritableFormat } from '../../annotations/write.js';
import type { Problem } from '../../core/errors.js';
import { inlineRunner } from '../../core/tasks.js';
import { nothingLeft } from './collect.js';
import { placeTexts } from './export-tables.js';
import { isRecordingName } from './find-files.js';
import { FileMatcher } from './match-files.js';
import { openRecordings, secondsOf } from './recordings.js';
import { checkTablePath, saveTables, type SavedTable } from './save-tables.js';

export interface ConvertOptions extends TableOptions {
  readonly out: string;
  readonly format: WritableFormat;
  /** For rows that name no recording. Default: the one beside the table that it is named after, if there is one. */
  readonly file?: string;
}

/** Raven's clock runs on through the recordings, so it depends on their lengths. */
async function measureSounds(
  names: readonly string[],
  table: string,
  matcher: FileMatcher,
): Promise<Map<string, { seconds: number; sampleRate: number }>> {
  const paths = [...matcher.matchAll(names, table)].filter(
    (entry): entry is [string, string] => typeof entry[1] === 'string',
  );
  const recordings = await openRecordings(
    paths.map(([, path]) => path),
    dirname(table),
    {},
    { runner: inlineRunner },
    [],
  );
  const byPath = new Map(
    recordings.map((recording) => [
      recording.path,
      { seconds: secondsOf(recording), sampleRate: recording.info.sampleRate },
    ]),
  );
  return new Map(
    paths.flatMap(([name, path]) =>
      byPath.has(path) ? [[name, byPath.get(path) as { seconds: number; sampleRate: number }]] : [],
    ),
  );
}

function lossesIn(format: WritableFormat, annotations: readonly Annotation[], unmeasured: boolean): string[] {
  if (
    format === 'audacity' &&
    annotations.some(({ covariates, channel }) => channel || Object.keys(covariates).length > 0)
  )
    return ['a label track holds only times, bands and labels, so the other columns were left out.'];
  if (format === 'raven' && unmeasured && !annotations.some(({ fileStartSeconds }) => fileStartSeconds))
    return [
      'not every recording was found, so the running “Begin Time (s)” is an estimate. “File Offset (s)” is exact.',
    ];
  return [];
}

export async function convertTable(
  table: string,
  options: ConvertOptions,
): Promise<{ files: SavedTable[]; calls: number; problems: Problem[] }> {
  const { out, format } = options;
  checkTablePath(out, [table]);
  const read = await readTable(table, options);
  if (
    read.annotations.length === 0 &&
    read.format !== 'birdnet' &&
    read.problems.some(({ severity }) => severity === 'skipped')
  )
    throw nothingLeft(`No call could be taken from ${table}.`, read.problems);

  const folder = dirname(resolve(table));
  const neighbours = await readdir(folder).catch(() => []);
  const matcher = new FileMatcher(neighbours.filter(isRecordingName).map((name) => join(folder, name)));
  const namesake = read.annotations.some(({ file }) => file) ? undefined : matcher.namesake(table);
  const fallback = options.file ?? (typeof namesake === 'string' ? basename(namesake) : undefined);
  const annotations = read.annotations.map((annotation) => ({ ...annotation, file: annotation.file ?? fallback }));
  const names = [...new Set(annotations.flatMap(({ file }) => file ?? []))];
  const sounds = await measureSounds(format === 'raven' ? names : [], table, matcher);

  const files = await saveTables(placeTexts(formatTables(annotations, format, sounds), out), [table]);
  const losses = lossesIn(format, annotations, names.length > 1 && sounds.size < names.length);
  return {
    files,
    calls: annotations.length,
    problems: [...read.problems, ...losses.map((cause) => problem('warning', out, undefined, cause))],
  };
}
