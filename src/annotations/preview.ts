// What a table would give under some options, for the user to see before it is imported.
import { basename } from 'node:path';
import { InputError } from '../core/errors.js';
import { findColumn, findDuration, findEnd, findStart, keyOf, LABEL_KEYS } from './columns.js';
import { isTextGrid } from './formats/praat.js';
import { headedSheet, parseTable } from './read.js';
import { guessFileColumn } from './roles.js';
import { anySheet } from './sheet/any-sheet.js';
import { decodeContent, readTableBytes } from './sheet/load.js';
import type { Sheet } from './sheet/sheet.js';
import type { Annotation, ColumnChoices, TableOptions } from './types.js';

export interface TablePreview {
  /** The table's first rows, as written. A TextGrid has none. */
  readonly names: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly tiers: readonly string[];
  /** The column for each role: as chosen, or else as guessed. */
  readonly columns: ColumnChoices;
  readonly calls: number;
  readonly isBirdNet?: boolean;
  readonly first?: Annotation;
  /** The first few rows that would be left out, or used with a caveat. */
  readonly messages: readonly string[];
  /** Why it cannot be read so. */
  readonly failure?: string;
}

const ROWS_SHOWN = 5;
const MESSAGES_SHOWN = 2;

/** For a table that cannot be read yet. */
function partialGuess(sheet: Sheet): ColumnChoices {
  const keys = sheet.names.map(keyOf);
  const nameOf = (column = -1): string | undefined => sheet.names[column];
  return {
    fileColumn: nameOf(guessFileColumn(sheet)),
    startColumn: nameOf(findStart(keys)?.column),
    endColumn: nameOf(findEnd(keys)?.column),
    durationColumn: nameOf(findEnd(keys) ? undefined : findDuration(keys)?.column),
    labelColumn: nameOf(findColumn(keys, LABEL_KEYS)),
  };
}

export async function previewTable(path: string, options: TableOptions): Promise<TablePreview> {
  const file = basename(path);
  let preview: TablePreview = { names: [], rows: [], tiers: [], columns: options, calls: 0, messages: [] };
  try {
    const bytes = await readTableBytes(path);
    const content = await decodeContent(bytes, file, options.encoding, []);
    if (typeof content === 'string' && isTextGrid(content)) {
      const { annotations } = await parseTable(bytes, file, { encoding: options.encoding });
      preview = { ...preview, tiers: [...new Set(annotations.map(({ covariates }) => covariates.tier))] };
    } else {
      const sheet = headedSheet(content, file, {}, []) ?? anySheet(content, file, []);
      const rows = sheet?.rows.slice(0, ROWS_SHOWN).map(({ cells }) => cells) ?? [];
      preview = {
        ...preview,
        names: sheet?.names ?? [],
        rows,
        columns: { ...(sheet && partialGuess(sheet)), ...options },
      };
    }
    const { format, annotations, columns = preview.columns, problems } = await parseTable(bytes, file, options);
    const messages = problems.filter(({ severity }) => severity !== 'note').map(({ message }) => message);
    return {
      ...preview,
      columns,
      isBirdNet: format === 'birdnet',
      calls: annotations.length,
      first: annotations[0],
      messages: messages.slice(0, MESSAGES_SHOWN),
    };
  } catch (error) {
    if (error instanceof InputError) return { ...preview, failure: error.message };
    throw error;
  }
}
