// The one rule by which work that took time joins a project that was edited meanwhile: what the user changed stands,
// and the rest of the work is taken. A call that they deleted or reshaped is left alone, with whatever was made of it.
// A label or other detail that they gave goes on to the calls that take its place.
import { isDeepStrictEqual } from 'node:util';
import { assignIds } from '../collection/call-ids.js';
import type { Covariates } from '../collection/collection.js';
import { groupBy } from '../core/group.js';
import { coincidingWith } from '../detection/overlaps.js';
import { shiftCall } from './offset.js';
import { recordingsByName, type Project, type ProjectCall } from './project.js';

/** A project as the work found it, as the work would leave it, and as it is now. */
export interface Versions<Item> {
  readonly base: Item;
  readonly made: Item;
  readonly now: Item;
}

const BOX = ['recording', 'startSeconds', 'endSeconds', 'lowHz', 'highHz'] as const;
/** What says where a call is, or holds only for that very sound. */
const SHAPE = [...BOX, 'contour', 'sortedAs'] as const;
const DETAILS = ['label', 'labelledOn', 'excluded', 'review', 'stillChosen', 'channel'] as const;

const agree = (a: ProjectCall, b: ProjectCall, fields: readonly (keyof ProjectCall)[]): boolean =>
  a === b || fields.every((field) => isDeepStrictEqual(a[field], b[field]));

const byId = (calls: readonly ProjectCall[]): Map<string, ProjectCall> => new Map(calls.map((call) => [call.id, call]));

/** Each field as the user has changed it, and otherwise as the work has. */
function mergeFields<Item extends object>({ base, made, now }: Versions<Item>): Item {
  if (now === base || made === base) return now === base ? made : now;
  const [was, worked, is] = [base, made, now].map((item) => new Map<string, unknown>(Object.entries(item)));
  const entries = [...new Set([...worked.keys(), ...is.keys()])].map((name) => [
    name,
    (isDeepStrictEqual(is.get(name), was.get(name)) ? worked : is).get(name),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Item;
}

const mergeCovariates = ({ base, made, now }: Versions<{ readonly covariates?: Covariates }>): Covariates =>
  mergeFields({ base: base.covariates ?? {}, made: made.covariates ?? {}, now: now.covariates ?? {} });

function mergeCall({ base, made, now }: Versions<ProjectCall>): ProjectCall {
  if (now === base || made === base) return now === base ? made : now;
  const covariates = mergeCovariates({ base, made, now });
  // Whether a call is wanted is one verdict, however many fields hold it.
  const verdict = agree(base, now, ['excluded', 'review']) ? {} : { excluded: now.excluded, review: now.review };
  return { ...mergeFields({ base, made, now }), ...verdict, covariates };
}

/** Some calls that the work removed or reshaped, and those that it made of them. Either may be empty. */
interface Replacement {
  readonly old: ProjectCall[];
  readonly fresh: ProjectCall[];
}

function replacementsIn(base: readonly ProjectCall[], made: readonly ProjectCall[]): Replacement[] {
  const [was, worked] = [byId(base), byId(made)];
  const isNotIn = (others: Map<string, ProjectCall>) => (call: ProjectCall) =>
    !others.has(call.id) || !agree(call, others.get(call.id) as ProjectCall, BOX);
  const old = base.filter(isNotIn(worked));
  const [under, groups] = [coincidingWith(old), new Map<string, Replacement>()];
  for (const call of old) groups.set(call.id, { old: [call], fresh: [] });
  const additions: Replacement[] = [];
  for (const call of made.filter(isNotIn(was))) {
    // A box that has shrunk is not made of a neighbour that is still there.
    const sources = was.has(call.id) ? [call, ...under(call).filter(({ id }) => !worked.has(id))] : under(call);
    const [first, ...others] = new Set(sources.flatMap(({ id }) => groups.get(id) ?? []));
    if (first) first.fresh.push(call);
    else additions.push({ old: [], fresh: [call] });
    for (const other of others) {
      first.old.push(...other.old);
      first.fresh.push(...other.fresh);
      for (const { id } of other.old) groups.set(id, first);
    }
  }
  return [...new Set(groups.values()), ...additions];
}

/** The fresh calls with the details that the user gave the old ones, or nothing where that would lose an edit. */
function carryOver({ old, fresh }: Replacement, is: ReadonlyMap<string, ProjectCall>): ProjectCall[] | undefined {
  const changes = [];
  for (const base of old) {
    const now = is.get(base.id);
    if (!now || !agree(base, now, SHAPE)) return undefined;
    const [before, after] = [base, now].map((call) => new Map(Object.entries(call.covariates)));
    const cells = [...new Set([...before.keys(), ...after.keys()])].filter((key) => before.get(key) !== after.get(key));
    const fields = DETAILS.filter((field) => base[field] !== now[field]);
    changes.push({
      fields: Object.fromEntries(fields.map((field) => [field, now[field]])),
      cells: Object.fromEntries(cells.map((name) => [name, after.get(name) ?? ''])),
    });
  }
  const [change] = changes;
  if (!changes.every((other) => isDeepStrictEqual(other, change))) return undefined;
  if (isDeepStrictEqual(change, { fields: {}, cells: {} })) return fresh;
  if (fresh.length === 0) return undefined;
  return fresh.map((call) => ({ ...call, ...change.fields, covariates: { ...call.covariates, ...change.cells } }));
}

/** Gives what becomes of a call that is made of no other. A find gives way to a box that was drawn there meanwhile. */
function additionsTo({ base, now }: Versions<Project>): (call: ProjectCall) => ProjectCall[] {
  const was = byId(base.calls);
  const drawn = coincidingWith(
    now.calls.filter((call) => !was.has(call.id) || !agree(call, was.get(call.id) as ProjectCall, BOX)),
  );
  const [started, present] = [base, now].map(recordingsByName);
  return (fresh) => {
    const [before, recording] = [started, present].map((recordings) => recordings.get(fresh.recording));
    const call = { ...fresh, covariates: mergeCovariates({ base: before ?? {}, made: fresh, now: recording ?? {} }) };
    if (!call.tableRows) return drawn(call).length > 0 ? [] : [call];
    const shift = (recording?.offsetSeconds ?? 0) - (before?.offsetSeconds ?? 0);
    return [(recording && shift !== 0 && shiftCall(call, shift, recording)) || call];
  };
}

function mergeCalls(versions: Versions<Project>, recordings: Project['recordings']): [ProjectCall[], held: number] {
  const { base, made, now } = versions;
  const [was, is, added] = [byId(base.calls), byId(now.calls), additionsTo(versions)];
  const [replaced, outcomes] = [new Set<string>(), new Map<ProjectCall, ProjectCall[]>()];
  let held = 0;
  for (const replacement of replacementsIn(base.calls, made.calls)) {
    const { old, fresh } = replacement;
    const taken = old.length === 0 ? added(fresh[0]) : carryOver(replacement, is);
    if (taken) for (const { id } of old) replaced.add(id);
    else held += old.filter(({ id }) => is.has(id)).length;
    fresh.forEach((call, index) => outcomes.set(call, taken?.slice(index, index + 1) ?? []));
  }
  const worked = byId(made.calls.filter((call) => !outcomes.has(call)));
  const kept = now.calls
    .filter(({ id }) => !replaced.has(id))
    .map((call) => {
      const [before, after] = [was.get(call.id), worked.get(call.id)];
      return before && after ? mergeCall({ base: before, made: after, now: call }) : call;
    });
  const names = new Set(recordings.map(({ name }) => name));
  const fresh = [...outcomes.values()].flat().filter(({ recording }) => names.has(recording));
  const taken = new Set(kept.map(({ id }) => id.toLowerCase()));
  const clashes = groupBy(fresh, ({ id }) => taken.has(id.toLowerCase()));
  const calls = [...kept, ...(clashes.get(false) ?? [])];
  calls.push(...assignIds(clashes.get(true) ?? [], recordings, calls));
  // Calls keep their places in the table, and new ones come after them.
  const places = new Map(now.calls.map(({ id }, index) => [id, index]));
  const placeOf = ({ id }: ProjectCall): number => places.get(id) ?? places.size;
  return [calls.sort((a, b) => placeOf(a) - placeOf(b)), held];
}

/** Merges lists whose items are told apart by a key. */
function mergeLists<Item extends object>(
  lists: Versions<readonly Item[]>,
  keyOf: (item: Item) => string,
): readonly Item[] {
  if (lists.made === lists.base) return lists.now;
  const [was, worked, is] = [lists.base, lists.made, lists.now].map(
    (list) => new Map(list.map((item) => [keyOf(item), item])),
  );
  const kept = lists.now.flatMap((now) => {
    const [base, made] = [was.get(keyOf(now)), worked.get(keyOf(now))];
    if (!base) return [now];
    return made ? [mergeFields({ base, made, now })] : [];
  });
  return [...kept, ...lists.made.filter((item) => !was.has(keyOf(item)) && !is.has(keyOf(item)))];
}

/** `held` counts the calls that the work would have replaced, and that stay as the user has them. */
export function reconcile(versions: Versions<Project>): { project: Project; held: number } {
  const { base, made, now } = versions;
  if (now === base || made === base) return { project: now === base ? made : now, held: 0 };
  const part = <Name extends keyof Project>(name: Name): Versions<Project[Name]> => ({
    base: base[name],
    made: made[name],
    now: now[name],
  });
  const recordings = mergeLists(part('recordings'), ({ name }) => name);
  const problems = mergeLists(part('problems'), ({ message }) => message);
  const [calls, held] = mergeCalls(versions, recordings);
  return { project: { ...mergeFields(versions), recordings, problems, calls }, held };
}
