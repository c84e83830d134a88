import type { Problem } from '../core/errors.js';

/** One marked stretch of sound, as any table format gives it. */
export interface Annotation {
  /** In the table it came from. */
  readonly row?: number;
  /** As the table spells it, which may be a path on another computer. */
  readonly file?: string;
  readonly id?: string;
  /** Raven's number for it. */
  readonly selection?: string;
  /** From the start of its own recording. */
  readonly startSeconds: number;
  readonly endSeconds: number;
  /** Where its recording starts, in a table whose times run on across several. */
  readonly fileStartSeconds?: number;
  readonly lowHz?: number;
  readonly highHz?: number;
  /** 0 is the first. */
  readonly channel?: number;
  readonly label: string;
  readonly covariates: Readonly<Record<string, string>>;
}

export interface AnnotationTable {
  readonly format: 'csv' | 'raven' | 'audacity' | 'praat' | 'birdnet' | 'kaleidoscope' | 'audition';
  /** Those that were taken, in a format that has a header. */
  readonly columns?: ColumnChoices;
  readonly annotations: readonly Annotation[];
  readonly problems: readonly Problem[];
}

/** What a column can be to a call. A table has an end or a duration. */
export const COLUMN_ROLES = ['file', 'start', 'end', 'duration', 'low', 'high', 'label'] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

/**
 * The name of the column for each role, or '' for none. `labelColumn` may also name a Praat tier.
 * Default: recognised by its name.
 */
export type ColumnChoices = { readonly [Role in ColumnRole as `${Role}Column`]?: string };

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export interface TableOptions extends ColumnChoices {
  /** The recording, for rows that name none. Default: the one that the table is named after. */
  readonly file?: string;
  /** Of text without a byte-order mark, such as `windows-1250`. Default: recognised from the bytes. */
  readonly encoding?: string;
  /** Of dates such as `02/03/2024`. Default: shown by the other dates in the column. */
  readonly dateOrder?: DateOrder;
  /** BirdNET's detections with less confidence are left out. Default: 0. */
  readonly minConfidence?: number;
}

export const TABLE_LIMITS = { bytes: 100_000_000, rows: 1_000_000, columns: 2_000, cells: 20_000_000 } as const;
