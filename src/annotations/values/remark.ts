import { listed } from '../../core/words.js';
import { quoted } from '../problems.js';

/** Something that the user should know about how a column was read. */
export interface Remark {
  /** The first cell that it is about. */
  readonly cell: string;
  readonly severity: 'warning' | 'note';
  /** Completes `calls.csv, row 4: in the column “mass”, …`. */
  readonly cause: string;
  /** Set for those that matter under only some uses of the column. */
  readonly topic?: 'strays' | 'twins' | 'order' | 'zones';
}

/** How a column's distinct cells were read. */
export interface Judgement {
  readonly kind: 'number' | 'moment' | 'text';
  /** The standard spelling of each cell that could be read. */
  readonly spellings: ReadonlyMap<string, string>;
  readonly remarks: readonly Remark[];
}

const MOST_LISTED = 5;

/** `“a”, “b” and 3 more` */
export function someQuoted(cells: readonly string[]): string {
  return listed(cells.map(quoted), MOST_LISTED);
}

export function aboutStrays(strays: readonly string[], thing: string, example: string): Remark[] {
  const fault = strays.length === 1 ? `is not a ${thing}` : `are not ${thing}s`;
  const cause = `${someQuoted(strays)} ${fault} that Pipit can read. Write ${example}, or leave the cell empty.`;
  return strays.length > 0 ? [{ cell: strays[0], severity: 'warning', cause, topic: 'strays' }] : [];
}
