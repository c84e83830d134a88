import { nameBeside } from '../annotations/columns.js';
import { groupBy } from '../core/group.js';
import type { Call, Recording } from './collection.js';

/** A call before it has an id. A table may have suggested one. */
export type NewCall = Omit<Call, 'id'> & { readonly id?: string };

const LONGEST_STEM = 32;
const LONGEST_GIVEN_ID = 64;
/** Windows keeps the device names for itself, and Pipit keeps `synthetic` for calls that were never recorded. */
const RESERVED = /^(synthetic|(con|prn|aux|nul|com\d|lpt\d)(\.|$))/i;

/** A long name keeps its end, where recorders put the time. */
function slug(text: string, longest: number): string {
  const plain = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w.-]+/g, '-');
  const trimmed = plain.slice(-longest).replace(/^[_.-]+|[.-]+$/g, '');
  return trimmed === '' ? 'call' : RESERVED.test(trimmed) ? `call-${trimmed}` : trimmed;
}

/** The file's name, with its folders where another recording has the same name. */
function stemsOf(recordings: readonly Recording[]): Map<string, string> {
  const withFolders = (name: string): string => name.replace(/\.[^./]*$/, '');
  const alone = (name: string): string => slug(withFolders(name).replace(/^.*\//, ''), LONGEST_STEM);
  const groups = groupBy(recordings, ({ name }) => alone(name).toLowerCase());
  const stem = (name: string): string =>
    groups.get(alone(name).toLowerCase())?.length === 1 ? alone(name) : slug(withFolders(name), LONGEST_STEM + 12);
  return new Map(recordings.map(({ name }) => [name, stem(name)]));
}

/** The column that keeps the ids of a table, where any had to be rewritten. */
const ORIGINAL_ID = 'original_id';
/** An id that Pipit made says nothing that is worth keeping. */
const MADE_ID = /_\d+ms(-\d+)*$/;

/** The id that a call's table gave it, which a sheet may name it by. */
export const originalIdOf = ({ id, covariates }: Call): string =>
  covariates[`pipit_${ORIGINAL_ID}`] || covariates[ORIGINAL_ID] || id;

function withOriginalIds(calls: readonly NewCall[], named: Call[]): Call[] {
  const isUsers = ({ id }: NewCall): boolean => Boolean(id) && !MADE_ID.test(id as string);
  if (!calls.some((call, i) => isUsers(call) && call.id !== named[i].id)) return named;
  const column = nameBeside(ORIGINAL_ID, [...new Set(calls.flatMap((call) => Object.keys({ ...call.covariates })))]);
  return named.map((call, i) =>
    isUsers(calls[i]) ? { ...call, covariates: { ...call.covariates, [column]: calls[i].id as string } } : call,
  );
}

/**
 * Names each call by its recording and start, as in `dawn_12480ms`, so that an id does not change when other calls
 * come and go. No id equals another, or one of the `existing` calls', even when case is ignored. A given id that
 * can stand as it is never gives way to one that was rewritten.
 */
export function assignIds(
  calls: readonly NewCall[],
  recordings: readonly Recording[],
  existing: readonly Call[] = [],
): Call[] {
  const stems = stemsOf(recordings);
  const taken = new Set(existing.map(({ id }) => id.toLowerCase()));
  const claim = (id: string): boolean => !taken.has(id.toLowerCase()) && Boolean(taken.add(id.toLowerCase()));
  const stands = calls.map(({ id }) => id && id === slug(id, LONGEST_GIVEN_ID) && claim(id));
  const copies = new Map<string, number>();
  const named = calls.map((call, index) => {
    const wanted = call.id
      ? slug(call.id, LONGEST_GIVEN_ID)
      : `${stems.get(call.recording)}_${Math.round(1000 * call.startSeconds)}ms`;
    let id = wanted;
    let copy = copies.get(wanted.toLowerCase()) ?? 1;
    while (!stands[index] && !claim(id)) id = `${wanted}-${++copy}`;
    if (copy > 1) copies.set(wanted.toLowerCase(), copy);
    return { ...call, id };
  });
  return withOriginalIds(calls, named);
}
