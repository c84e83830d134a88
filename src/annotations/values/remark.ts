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
export function listed(cells: readonly string[]): string {
  const shown = cells.slice(0, MOST_LISTED).map(quoted);
  if (cells.length > MOST_LISTED) shown.push(`${cells.length - MOST_LISTED} more`);
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown[0];
}

export function aboutStrays(strays: readonly string[], thing: string, example: string): Remark[] {
  const fault = strays.length === 1 ? `is not a ${thing}` : `are not ${thing}s`;
  const cause = `${listed(strays)} ${fault} that Pipit can read. Write ${example}, or leave the cell empty.`;
  return strays.length > 0 ? [{ cell: strays[0], severity: 'warning', cause, topic: 'strays' }] : [];
}
