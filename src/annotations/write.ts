import { writeAudacity } from './formats/audacity.js';
import { writeCsv } from './formats/csv.js';
import { writeRaven, type SoundFiles } from './formats/raven-writer.js';
import type { Annotation } from './types.js';

export const WRITABLE_FORMATS = ['csv', 'tsv', 'raven', 'audacity'] as const;
export type WritableFormat = (typeof WRITABLE_FORMATS)[number];

/** The format `asked` for, or else the one that the name promises. A plain table takes its separator from the name. */
export function formatFor(name: string, asked?: WritableFormat): WritableFormat {
  if (asked && asked !== 'csv') return asked;
  if (/\.(tsv|tab)$/i.test(name)) return 'tsv';
  return asked ?? (/\.txt$/i.test(name) ? 'raven' : 'csv');
}

export interface TableText {
  /** Set where the text is for one recording alone. */
  readonly file?: string;
  readonly text: string;
}

/** One text, except that Audacity needs a track for each recording. */
export function formatTables(
  annotations: readonly Annotation[],
  format: WritableFormat,
  sounds: SoundFiles,
): TableText[] {
  if (format === 'csv' || format === 'tsv') return [{ text: writeCsv(annotations, format === 'csv' ? ',' : '\t') }];
  if (format === 'raven') return [{ text: writeRaven(annotations, sounds) }];
  const tracks = new Map<string | undefined, Annotation[]>();
  for (const annotation of annotations) {
    if (!tracks.has(annotation.file)) tracks.set(annotation.file, []);
    tracks.get(annotation.file)?.push(annotation);
  }
  return tracks.size === 0
    ? [{ text: '' }]
    : [...tracks].map(([file, track]) => ({ file, text: writeAudacity(track) }));
}
