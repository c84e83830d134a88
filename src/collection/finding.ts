// What detection says of a call. It is held among the covariates, so it survives any table that Pipit writes.
import type { Call, Covariates } from './collection.js';

/** Whether a call is one note, or a whole song or call. */
export type CallLevel = 'note' | 'song';

/** Each column, and the values that Pipit writes in it. A column that holds anything else is the user's own. */
const VALUES = {
  call_level: /^(note|song)$/,
  score: /^[01]\.\d{3}$/,
  similarity: /^[01]\.\d{3}$/,
  song: /^song-/,
  set_aside: /^(faint|unlike|doubtful|rejected)$/,
};
/** Pipit's column takes this in front where the user has one of that name. */
const PREFIX = 'pipit_';

export type FindingColumn = keyof typeof VALUES;
export type Finding = { readonly [Column in FindingColumn]?: string };
type Marked = Pick<Call, 'covariates'>;

const COLUMNS = Object.keys(VALUES) as FindingColumn[];

/** The name under which a call has Pipit's value for a column, if it has one. */
export function nameOf({ covariates }: Marked, column: FindingColumn): string | undefined {
  if (Object.hasOwn(covariates, PREFIX + column)) return covariates[PREFIX + column] ? PREFIX + column : undefined;
  if (!VALUES[column].test(covariates[column] ?? '')) return undefined;
  // Other tools write scores too, but Pipit's always come with a level or a similarity.
  const hasNumber = (name: 'score' | 'similarity'): boolean =>
    VALUES[name].test(covariates[PREFIX + name] ?? covariates[name] ?? '');
  if (column === 'similarity') return hasNumber('score') ? column : undefined;
  return column !== 'score' || hasNumber('similarity') || nameOf({ covariates }, 'call_level') ? column : undefined;
}

export function found(call: Marked, column: FindingColumn): string | undefined {
  const name = nameOf(call, column);
  return name && call.covariates[name];
}

export const levelOf = (call: Marked): CallLevel | undefined => found(call, 'call_level') as CallLevel | undefined;

export const findingNames = (call: Marked): string[] => COLUMNS.flatMap((column) => nameOf(call, column) ?? []);

/** A call's own covariates. */
export function withoutFinding(call: Marked): Covariates {
  const names = findingNames(call);
  return Object.fromEntries(Object.entries(call.covariates).filter(([name]) => !names.includes(name)));
}

/** Gives a call's covariates with some of its finding changed. An undefined value takes that part out. */
export type FindingWriter = (call: Marked, changes: Finding) => Covariates;

/** A writer that keeps clear of these calls' own columns. */
export function findingWriter(calls: readonly Marked[]): FindingWriter {
  const isUsers = (call: Marked, column: FindingColumn): boolean =>
    Object.hasOwn(call.covariates, PREFIX + column) || (Boolean(call.covariates[column]) && !nameOf(call, column));
  const taken = new Set(COLUMNS.filter((column) => calls.some((call) => isUsers(call, column))));
  return (call, changes) => {
    const covariates = { ...withoutFinding(call) };
    for (const column of COLUMNS) {
      const value = Object.hasOwn(changes, column) ? changes[column] : found(call, column);
      // An empty cell under the prefix keeps a user's value from ever being taken for Pipit's.
      const isLookalike = VALUES[column].test(covariates[column] ?? '');
      if (value !== undefined || isLookalike)
        covariates[taken.has(column) || isLookalike ? PREFIX + column : column] = value ?? '';
    }
    return covariates;
  };
}

export const scoreText = (score: number): string => score.toFixed(3);

/** Whether detection, or an answer to it, has left a project's call out. */
export const isSetAside = (call: Marked & { readonly excluded?: boolean }): boolean =>
  Boolean(call.excluded) && found(call, 'set_aside') !== undefined;
