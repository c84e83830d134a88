// The one reader of covariates: for tables of calls, for sheets, and for the statistics. It judges a column by itself.
import { isMissing, type DecimalMark } from '../sheet/numbers.js';
import type { DateOrder } from '../types.js';
import { judgeMoments } from './dates.js';
import { judgeDegrees } from './degrees.js';
import { judgeNumbers } from './quantities.js';
import type { Judgement } from './remark.js';
import { aboutTwins } from './twins.js';

export interface ColumnHints {
  readonly dateOrder?: DateOrder;
  /** The decimal marks that the rest of the table shows. They count only where the column's own cells say nothing. */
  readonly marks?: ReadonlySet<DecimalMark>;
}

export interface ReadColumn extends Pick<Judgement, 'kind' | 'remarks'> {
  /** Numbers as R spells them, dates in ISO 8601, and missing values empty. Anything else is as written. */
  readonly values: string[];
}

const MARKS_OF_MISSING =
  /^([-–—_.?*]+|<?n[./ ]?a\.?>?|n[./]?d\.?|nan|null|missing|unknown|unk|no data|not (available|measured|recorded)|k\.? ?a\.|#[a-z/\d]+[!?]|#n[av])$/i;

/** Among numbers or dates these can only mean missing. Among names they could be names, so there they are kept. */
export const marksMissing = (cell: string): boolean => MARKS_OF_MISSING.test(cell);

export function readColumn(name: string, cells: readonly string[], hints: ColumnHints = {}): ReadColumn {
  const distinct = [...new Set(cells)].filter((cell) => !isMissing(cell));
  const given = distinct.filter((cell) => !marksMissing(cell));
  const judged =
    given.length > 0 &&
    (judgeDegrees(name, given) ??
      judgeMoments(name, given, hints.dateOrder) ??
      judgeNumbers(name, given, hints.marks ?? new Set()));
  if (!judged)
    return { kind: 'text', values: cells.map((cell) => (isMissing(cell) ? '' : cell)), remarks: aboutTwins(distinct) };
  const { kind, spellings, remarks } = judged;
  const values = cells.map((cell) => spellings.get(cell) ?? (isMissing(cell) || marksMissing(cell) ? '' : cell));
  return { kind, values, remarks };
}
