// Writes calls as tables that Pipit, Raven or Audacity can read back.
import { randomBytes } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { tidy } from '../../annotations/sheet/numbers.js';
import type { Annotation } from '../../annotations/types.js';
import { formatTables, type TableText, type WritableFormat } from '../../annotations/write.js';
import { explainFileError, InputError } from '../../core/errors.js';
import type { Call, Collection, Recording } from '../collection.js';
import { pathFrom } from './find-files.js';
import { identityOf, realFolder } from './match-files.js';
import { expansionOf } from './place-calls.js';
import { secondsOf } from './recordings.js';

export interface TableFile {
  readonly path: string;
  readonly text: string;
}

/**
 * One text goes to `out`. Several, a track for each recording, go in a folder named as `out` is, less its extension.
 * There they are named after their recordings, which is how they are matched again.
 */
export function placeTexts(texts: readonly TableText[], out: string): TableFile[] {
  if (texts.length === 1) return [{ path: out, text: texts[0].text }];
  const folder = out.slice(0, out.length - extname(out).length);
  const steps = texts.map(({ file = 'unnamed' }) =>
    file
      .split(/[\\/]+/)
      .filter((step) => !/^\.*$/.test(step))
      .map((step) => step.replace(/[<>:"|?*\p{Cc}]/gu, '_')),
  );
  for (const depth of [1, 2, 3, 100]) {
    for (const extension of [/\.[^.]*$/, /$^/]) {
      const names = steps.map((path) => `${path.slice(-depth).join('/').replace(extension, '') || 'unnamed'}.txt`);
      if (new Set(names.map((name) => name.toLowerCase())).size === names.length)
        return texts.map(({ text }, index) => ({ path: join(folder, names[index]), text }));
    }
  }
  throw new InputError(`${out}: two recordings have names too alike to give each a label track of its own.`);
}

/** Refuses an output that is one of the inputs, under whatever name, or that is named like a recording. */
export function checkTablePath(path: string, inputs: readonly string[]): void {
  const identity = identityOf(path);
  if (/^\.(wav|flac|mp3|ogg|opus|aiff?|m4a|xlsx?)$/i.test(extname(path)))
    throw new InputError(`${path}: tables are written as text. Give a name that ends in .csv or .txt.`);
  if (identity && inputs.some((input) => identityOf(input) === identity))
    throw new InputError(`${path} is one of the inputs, and would be overwritten. Choose another name.`);
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    if (status && !status.isFile())
      throw new InputError(`${path}: it is ${status.isDirectory() ? 'a folder, not a' : 'not an ordinary'} file.`);
  } catch (error) {
    throw explainFileError(path, error);
  }
}

/** Every file is written in full under another name before any takes its place. */
export function saveTables(files: readonly TableFile[], inputs: readonly string[]): void {
  for (const { path } of files) checkTablePath(path, inputs);
  const drafts = files.map(({ path }) => join(dirname(path), `.pipit-partial-${randomBytes(6).toString('hex')}`));
  let index = 0;
  try {
    for (; index < files.length; index++) {
      mkdirSync(dirname(drafts[index]), { recursive: true });
      writeFileSync(drafts[index], files[index].text, { flag: 'wx', flush: true });
    }
    for (index = 0; index < files.length; index++) renameSync(drafts[index], files[index].path);
  } catch (error) {
    for (const draft of drafts.filter(identityOf)) rmSync(draft);
    throw explainFileError(files[index].path, error);
  }
}

/** Raven and Audacity show a time-expanded file at its slowed speed. */
function toAnnotation(call: Call, recording: Recording, file: string, slowdown: number): Annotation {
  const time = (seconds: number): number => (slowdown === 1 ? seconds : tidy(seconds * slowdown));
  return {
    file,
    id: call.id,
    startSeconds: time(call.startSeconds),
    endSeconds: time(call.endSeconds),
    lowHz: call.lowHz === undefined ? undefined : call.lowHz / slowdown,
    highHz: call.highHz === undefined ? undefined : call.highHz / slowdown,
    channel: call.channel ?? recording.channel,
    label: call.label,
    covariates: call.covariates,
  };
}

/** The files that hold the calls in a format. Each recording is named by its path from the table, so it is always found. */
export function tableFiles(
  { recordings, calls }: Pick<Collection, 'recordings' | 'calls'>,
  format: WritableFormat,
  out: string,
): TableFile[] {
  const folder = realFolder(dirname(resolve(out)));
  const slowdown = (recording: Recording): number => (format === 'csv' ? 1 : expansionOf(recording));
  const named = new Map(
    recordings.map((recording) => [
      recording.name,
      { recording, file: pathFrom(folder, join(realFolder(dirname(recording.path)), basename(recording.path))) },
    ]),
  );
  const annotations = calls.map((call) => {
    const entry = named.get(call.recording);
    if (!entry) throw new InputError(`The call ${call.id} is in ${call.recording}, which is not among the recordings.`);
    return toAnnotation(call, entry.recording, entry.file, slowdown(entry.recording));
  });
  const sounds = [...named.values()].map(
    ({ recording, file }) =>
      [
        file,
        {
          seconds: secondsOf(recording) * slowdown(recording),
          sampleRate: recording.info.sampleRate / slowdown(recording),
        },
      ] as const,
  );
  return placeTexts(formatTables(annotations, format, new Map(sounds)), out);
}
