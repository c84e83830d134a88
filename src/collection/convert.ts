// Converting a table needs no audio, but makes use of any that lies where the table says.
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { covariateColumns } from '../annotations/covariates.js';
import { keptNumbers, selectionColumn } from '../annotations/formats/selections.js';
import { Fault, problem } from '../annotations/problems.js';
import { readTable } from '../annotations/read.js';
import type { Annotation, TableOptions } from '../annotations/types.js';
import { formatTables, type WritableFormat } from '../annotations/write.js';
import type { Problem } from '../core/errors.js';
import { inlineRunner } from '../core/tasks.js';
import { nothingLeft } from './collect.js';
import { placeTexts } from './export-tables.js';
import { isRecordingName } from './find-files.js';
import { FileMatcher } from './match-files.js';
import { doubtAbout, findNamesake } from './namesake.js';
import { openRecordings, secondsOf } from './recordings.js';
import { matchNames } from './resolve-names.js';
import { checkTablePath, saveTables, type SavedTable } from './save-tables.js';

export interface ConvertOptions extends TableOptions {
  readonly out: string;
  readonly format: WritableFormat;
}

/** Raven's clock runs on through the recordings, so it depends on their lengths. */
async function measureSounds(
  names: readonly string[],
  table: string,
  matcher: FileMatcher,
): Promise<Map<string, { seconds: number; sampleRate: number }>> {
  const paths = [...matchNames([{ table, names }], matcher, [])[0]].filter(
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
  const when = (applies: boolean, cause: string): string[] => (applies ? [cause] : []);
  const covariates = covariateColumns(annotations);
  return [
    ...when(
      format === 'audacity' &&
        (covariates.length > 0 || annotations.some(({ channel, selection }) => channel || selection)),
      'a label track holds only times, bands and labels, so the other columns were left out.',
    ),
    ...when(
      format === 'raven' && unmeasured && !annotations.some(({ fileStartSeconds }) => fileStartSeconds),
      'not every recording was found, so the running “Begin Time (s)” is an estimate. “File Offset (s)” is exact.',
    ),
    ...when(
      format === 'raven' && !keptNumbers(annotations, selectionColumn(covariates)),
      'Raven needs a different number for each selection, so they were numbered afresh. The old numbers are in a further column.',
    ),
  ];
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
  const namesake = read.annotations.some(({ file }) => file) ? undefined : findNamesake(table, matcher);
  const found = namesake instanceof Fault ? undefined : namesake;
  const fallback = found && basename(found.path);
  const doubts = found?.isDoubtful ? [problem('warning', table, undefined, doubtAbout(found.path))] : [];
  const annotations = read.annotations.map((annotation) => ({ ...annotation, file: annotation.file ?? fallback }));
  const names = [...new Set(annotations.flatMap(({ file }) => file ?? []))];
  const sounds = await measureSounds(format === 'raven' ? names : [], table, matcher);

  const files = await saveTables(placeTexts(formatTables(annotations, format, sounds), out), [table]);
  const losses = lossesIn(format, annotations, names.length > 1 && sounds.size < names.length);
  return {
    files,
    calls: annotations.length,
    problems: [...read.problems, ...doubts, ...losses.map((cause) => problem('warning', out, undefined, cause))],
  };
}
