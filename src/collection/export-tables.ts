// Writes calls as tables that Pipit, Raven or Audacity can read back.
import { basename, dirname, extname, join, resolve } from 'node:path';
import { tidy } from '../annotations/sheet/numbers.js';
import type { Annotation } from '../annotations/types.js';
import { formatTables, type TableText, type WritableFormat } from '../annotations/write.js';
import { InputError } from '../core/errors.js';
import type { Call, Collection, Recording } from './collection.js';
import { pathFrom } from './find-files.js';
import { realFolder } from './match-files.js';
import { expansionOf } from './place-calls.js';
import { secondsOf } from './recordings.js';
import type { TableFile } from './save-tables.js';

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
  const slowdown = (recording: Recording): number =>
    format === 'raven' || format === 'audacity' ? expansionOf(recording) : 1;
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
