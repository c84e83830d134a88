import { covariateCells, covariateColumns } from '../covariates.js';
import { guardFormula, type Cell } from '../csv-writer.js';
import { tidy } from '../sheet/numbers.js';
import { distinctNames } from '../sheet/sheet.js';
import type { Annotation } from '../types.js';
import { FILE_HEADER, HEADER } from './raven.js';
import { keptNumbers, selectionColumn, withSelectionColumn } from './selections.js';
import { tabbedLine } from './tabbed.js';

/** What is known of each recording, in the order in which Raven is to open them. */
export type SoundFiles = ReadonlyMap<string, { readonly seconds: number; readonly sampleRate: number }>;

/** For a selection with no band, in a recording of unknown rate. */
const FALLBACK_HIGH_HZ = 22_050;

/** Where each file starts on Raven's running clock. One of unknown length is taken to end with its last call. */
function fileStarts(annotations: readonly Annotation[], sounds: SoundFiles): Map<string, number> {
  const lengths = new Map([...sounds].map(([file, { seconds }]) => [file, seconds]));
  for (const { file = '', endSeconds } of annotations)
    if (!sounds.has(file)) lengths.set(file, Math.max(lengths.get(file) ?? 0, Math.ceil(endSeconds)));
  const starts = new Map<string, number>();
  let clock = 0;
  for (const [file, seconds] of lengths) {
    starts.set(file, tidy(clock));
    clock += seconds;
  }
  return starts;
}

/** These tables get opened in spreadsheets too. Raven shows the guard, so only text that could run gets one. */
function ravenLine(cells: readonly Cell[]): string {
  return tabbedLine(
    cells.map((cell) => (typeof cell === 'string' && /^['=@]|^[+-].*[(|!]/.test(cell) ? guardFormula(cell) : cell)),
  );
}

/** Selections keep their numbers. Where those cannot be Raven's, they are kept in a further column. */
export function writeRaven(calls: readonly Annotation[], sounds: SoundFiles): string {
  const numbered = selectionColumn(covariateColumns(calls));
  const numbers = keptNumbers(calls, numbered);
  const annotations = numbers ? calls : withSelectionColumn(calls);
  const starts = fileStarts(annotations, sounds);
  const hasClock = annotations.some(({ fileStartSeconds }) => fileStartSeconds !== undefined);
  const hasFiles = annotations.some(({ file }) => file);
  const hasIds = annotations.some(({ id }) => id);
  const fixed = [...HEADER, ...(hasFiles ? FILE_HEADER : []), 'Annotation', ...(hasIds ? ['id'] : [])];
  const covariates = covariateColumns(annotations).filter((name) => !numbers || name !== numbered || name === 'selec');
  const lines = annotations.map((annotation, index) => {
    const { file = '', startSeconds, endSeconds, lowHz, highHz, channel = 0 } = annotation;
    const clock = hasClock ? (annotation.fileStartSeconds ?? 0) : (starts.get(file) ?? 0);
    const sampleRate = sounds.get(file)?.sampleRate;
    return ravenLine([
      ...[numbers?.[index] ?? index + 1, (lowHz ?? highHz) === undefined ? 'Waveform 1' : 'Spectrogram 1', channel + 1],
      ...[startSeconds, endSeconds].map((seconds) => (clock === 0 ? seconds : tidy(clock + seconds))),
      ...[lowHz ?? 0, highHz ?? (sampleRate ? sampleRate / 2 : Math.max(FALLBACK_HIGH_HZ, 2 * (lowHz ?? 0)))],
      ...(hasFiles ? [file.split(/[\\/]/).at(-1), file, startSeconds] : []),
      ...[annotation.label, ...(hasIds ? [annotation.id] : []), ...covariateCells(annotation, covariates)],
    ]);
  });
  return ravenLine([...fixed, ...distinctNames(covariates, [...fixed, 'label', 'file'])]) + lines.join('');
}
