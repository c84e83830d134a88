// Whose voice a mark is, as far as its table says.
import { covariateColumns } from '../annotations/covariates.js';
import { marksMissing } from '../annotations/values/column.js';
import { BIRD_NAMES, birdRank, wordsOf } from '../annotations/values/names.js';
import type { Call } from './collection.js';

/** A value for each column that tells birds apart, or '' where it is not known. */
export type Voice = readonly string[];

const KIND_OF_BIRD = /^(sex|species(name|code|id)?|(common|scientific)name|taxon)$/;

/** `bird` is the column that the user says names the birds, or '' if none does. Default: those named so. */
export function voicesOf(calls: readonly Pick<Call, 'covariates'>[], bird?: string): Voice[] {
  const cellsOf = (column: string): string[] =>
    calls.map(({ covariates }) =>
      Object.hasOwn(covariates, column) && !marksMissing(covariates[column]) ? covariates[column] : '',
    );
  // A column such as `id` or `tag` may as well number the notes, or name their types.
  const namesBirds = (column: string): boolean =>
    birdRank(column) >= 0 && (birdRank(column) < BIRD_NAMES.length - 1 || /ring|male/i.test(column));
  const columns = covariateColumns(calls)
    .filter(
      (column) =>
        KIND_OF_BIRD.test(wordsOf(column).join('')) || (bird === undefined ? namesBirds(column) : column === bird),
    )
    .map(cellsOf);
  return calls.map((_, call) => columns.map((cells) => cells[call]));
}

/** Whether two marks are known to be of different birds. */
export const areDifferent = (a: Voice, b: Voice): boolean => a.some((value, i) => value && b[i] && value !== b[i]);
