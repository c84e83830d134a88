// Shows what joining a sheet of covariates would do, before it is done.
import {
  likeliestJoin,
  openCovariateSheet,
  readCovariateRows,
  type Join,
  type SheetOptions,
} from '../annotations/covariate-sheet.js';
import { Fault } from '../annotations/problems.js';
import { InputError } from '../core/errors.js';
import type { Collection } from './collection.js';
import { callFinder, joinKeysOf } from './covariates.js';

export interface JoinPreview {
  readonly names: readonly string[];
  /** What it would be joined by. Passed back as options, it gives this very join. */
  readonly join: Join;
  /** The first few of each kind. `cause` says why a row matches nothing. */
  readonly rows: readonly { row: number; cells: readonly string[]; recordings: number; cause?: string }[];
  readonly rowCount: number;
  readonly matchedRows: number;
  /** The names of the recordings that no row is about. */
  readonly missed: readonly string[];
  readonly failure?: string;
}

const MOST_SHOWN = 100;

async function preview(collection: Collection, path: string, options: SheetOptions): Promise<JoinPreview> {
  const keys = joinKeysOf(collection);
  const sheet = await openCovariateSheet(path, keys, { ...options, joinColumn: '' }, []);
  const tryJoin = (choice: SheetOptions): JoinPreview => {
    const { rows, join = { joinColumn: sheet.names[0], joinTo: 'file' } } = readCovariateRows(sheet, keys, choice, []);
    const [find, reached] = [callFinder(collection, rows, path, []), new Set<string>()];
    const outcomes = rows.map((row, index) => {
      const calls = find(row);
      const own = new Set(calls instanceof Fault ? [] : calls.map(({ recording }) => recording));
      for (const name of own) reached.add(name);
      return { ...sheet.rows[index], recordings: own.size, cause: calls instanceof Fault ? calls.cause : undefined };
    });
    const [unmatched, matched] = [true, false].map((isNone) =>
      outcomes.filter(({ recordings }) => !recordings === isNone),
    );
    return {
      ...{ names: sheet.names, join, rowCount: rows.length, matchedRows: matched.length },
      rows: [...unmatched.slice(0, MOST_SHOWN), ...matched.slice(0, MOST_SHOWN)],
      missed: collection.recordings.flatMap(({ name }) => (reached.has(name) ? [] : name)),
    };
  };
  if (options.joinColumn) return tryJoin(options);
  // Where the columns' names lead nowhere, their contents may. The user sees the guess, so it can be a bold one.
  const byContents = tryJoin({ ...options, ...(likeliestJoin(sheet, keys) ?? { joinColumn: sheet.names[0] }) });
  try {
    const byName = tryJoin(options);
    return byName.matchedRows > 0 ? tryJoin({ ...options, ...byName.join }) : byContents;
  } catch (error) {
    if (error instanceof InputError) return byContents;
    throw error;
  }
}

export function previewJoin(collection: Collection, path: string, options: SheetOptions): Promise<JoinPreview> {
  return preview(collection, path, options).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    const join = { joinColumn: '', joinTo: 'file' };
    return { names: [], join, rows: [], rowCount: 0, matchedRows: 0, missed: [], failure: error.message };
  });
}
