import {
  likeliestJoin,
  openCovariateSheet,
  readCovariateRows,
  type CovariateRow,
  type JoinKeys,
  type SheetOptions,
} from '../annotations/covariate-sheet.js';
import { Fault, problem, quoted } from '../annotations/problems.js';
import { InputError, type Problem } from '../core/errors.js';
import { groupBy } from '../core/group.js';
import { originalIdOf } from './call-ids.js';
import type { Call, Collection, Covariates } from './collection.js';
import { findingNames, findingWriter } from './finding.js';
import { FileMatcher } from './match-files.js';
import { stemOf, stepsOf } from './path-steps.js';
import { matchNames } from './resolve-names.js';

/** A sheet may have rounded a call's start. */
const START_TOLERANCE_SECONDS = 0.006;

const valueOf = (covariates: Covariates, name: string): string =>
  Object.hasOwn(covariates, name) ? covariates[name] : '';

/** Merges sets of covariates. Later values win unless empty, and `Site` joins a `site` that was met earlier. */
export function covariateMerger(calls: readonly Call[]): (...layers: Covariates[]) => Covariates {
  const spellings = new Map<string, string>();
  const spell = (name: string): string =>
    spellings.get(name.toLowerCase()) ?? (spellings.set(name.toLowerCase(), name), name);
  for (const { covariates } of calls) Object.keys(covariates).forEach(spell);
  return (...layers) => {
    const merged = new Map<string, string>();
    for (const [name, value] of layers.flatMap((layer) => Object.entries(layer)))
      merged.set(spell(name), value || (merged.get(spell(name)) ?? ''));
    return Object.fromEntries(merged);
  };
}

/** The distinct values of each covariate, and of the label. */
export function valuesOfColumns(calls: readonly Pick<Call, 'covariates' | 'label'>[]): Map<string, Set<string>> {
  const columns = new Map<string, Set<string>>();
  for (const { covariates, label } of calls)
    for (const [name, value] of [...Object.entries(covariates), ['label', label]])
      columns.set(name, (columns.get(name) ?? new Set<string>()).add(value));
  return columns;
}

const foldId = (id: string): string => id.normalize('NFC').toLowerCase();

/** A sheet names calls by the ids of their table or, if it was made from an export, by Pipit's. */
function idFinder(calls: readonly Call[], rows: readonly CovariateRow[]): (id: string) => readonly Call[] {
  const [byOriginal, byOwn] = [originalIdOf, ({ id }: Call) => id].map((idOf) => {
    const folded = groupBy(calls, (call) => foldId(idOf(call)));
    return (id: string): readonly Call[] => {
      const alike = folded.get(foldId(id)) ?? [];
      const exact = alike.filter((call) => idOf(call).normalize('NFC') === id.normalize('NFC'));
      return exact.length > 0 ? exact : alike;
    };
  });
  const hits = (find: typeof byOwn): number => rows.filter(({ id }) => id && find(id).length > 0).length;
  return hits(byOwn) > hits(byOriginal) ? byOwn : byOriginal;
}

export function joinKeysOf({ recordings, calls }: Collection): JoinKeys {
  const ids = new Set(calls.flatMap((call) => [call.id, originalIdOf(call)].map(foldId)));
  const stem = (name: string): string => stemOf(stepsOf(name)[0] ?? '');
  const stems = new Set(recordings.map(({ path }) => stem(path)));
  return {
    hasId: (id) => ids.has(foldId(id)),
    hasFile: (name) => stems.has(stem(name)),
    covariates: valuesOfColumns(calls),
  };
}

/** Gives the calls that a row is about, or why there are none. */
export function callFinder(
  { recordings, calls }: Collection,
  rows: readonly CovariateRow[],
  sheet: string,
  problems: Problem[],
): (row: CovariateRow) => readonly Call[] | Fault {
  const paths = new Map(recordings.map(({ name, path }) => [name, path]));
  const withId = idFinder(calls, rows);
  const isShared = (id: string): boolean => new Set(withId(id).map(({ recording }) => recording)).size > 1;
  const names = rows.flatMap(({ id, file }) => (id === undefined || isShared(id) ? (file ?? []) : []));
  const [files] = matchNames([{ table: sheet, names }], new FileMatcher([...paths.values()]), problems);
  const byPath = groupBy(calls, ({ recording }) => paths.get(recording));
  const sharedValue = ({ label, covariates }: Call, name: string): string =>
    name === 'label' ? label : valueOf(covariates, name);
  const byShared = groupBy(calls, (call) => sharedValue(call, rows[0]?.shared?.[0] ?? ''));
  return ({ id, file, startSeconds, shared }) => {
    if (id !== undefined) {
      if (isShared(id) && file === undefined)
        return new Fault(`calls in several recordings have the id ${quoted(id)}. Add a column that names the file.`);
      const found = withId(id).filter(
        ({ recording }) => !isShared(id) || paths.get(recording) === files.get(file ?? ''),
      );
      return found.length > 0 ? found : new Fault(`no call has the id ${quoted(id)}.`);
    }
    if (file === undefined)
      return (
        (shared?.[1] && byShared.get(shared[1])) ||
        new Fault(`no call has ${quoted(shared?.[1] ?? '')} as its ${shared?.[0]}.`)
      );
    const path = files.get(file) as string | Fault;
    if (path instanceof Fault) return path;
    const inFile = byPath.get(path) ?? [];
    if (!shared && startSeconds === undefined) return inFile;
    const found = inFile.filter((call) =>
      shared
        ? sharedValue(call, shared[0]) === shared[1]
        : Math.abs(call.startSeconds - (startSeconds as number)) < START_TOLERANCE_SECONDS,
    );
    return found.length > 0 ? found : new Fault(`no call in ${quoted(file)} has that ${shared?.[0] ?? 'start'}.`);
  };
}

/** The sheet's covariates for each call. Where two rows disagree about a call, neither is believed. */
function assignRows(
  collection: Collection,
  rows: readonly CovariateRow[],
  sheet: string,
  problems: Problem[],
): Map<Call, Covariates> {
  const find = callFinder(collection, rows, sheet, problems);
  const assigned = new Map<Call, Pick<CovariateRow, 'row' | 'covariates'>>();
  for (const row of rows) {
    const calls = find(row);
    if (calls instanceof Fault) problems.push(problem('skipped', sheet, row.row, calls.cause));
    let conflict: string | undefined;
    for (const call of calls instanceof Fault ? [] : calls) {
      const earlier = assigned.get(call) ?? row;
      const disputed = Object.keys(row.covariates).filter((name) => row.covariates[name] !== earlier.covariates[name]);
      if (disputed.length > 0)
        conflict = `it is about the same calls as row ${earlier.row}, but differs in ${disputed.map(quoted).join(', ')}, which is left empty.`;
      assigned.set(call, {
        row: earlier.row,
        covariates: { ...earlier.covariates, ...Object.fromEntries(disputed.map((name) => [name, ''])) },
      });
    }
    if (conflict) problems.push(problem('warning', sheet, row.row, conflict));
  }
  return new Map([...assigned].map(([call, { covariates }]) => [call, covariates]));
}

/** Adds the columns of a sheet to the calls that its rows name: by id, by file, or by a covariate that both have. */
export async function joinCovariates<Joined extends Collection>(
  collection: Joined,
  sheet: string,
  options: SheetOptions = {},
): Promise<Joined> {
  const problems = [...collection.problems];
  const keys = joinKeysOf(collection);
  const opened = await openCovariateSheet(sheet, keys, options, problems);
  const { rows } = readCovariateRows(opened, keys, options, problems);
  const assigned = assignRows(collection, rows, sheet, problems);
  if (assigned.size === 0) {
    const example = problems.slice(collection.problems.length).find(({ severity }) => severity === 'skipped');
    const likely = !options.joinColumn && likeliestJoin(opened, keys);
    const advice = likely
      ? ` Its column ${quoted(likely.joinColumn)} fits their ${likely.joinTo}: choose that with --join-column.`
      : '';
    throw new InputError(
      `${sheet}: none of its rows is about any of the calls. ${example?.message ?? ''}`.trim() + advice,
    );
  }
  // What detection wrote moves out of the way of the sheet's columns.
  const write = findingWriter([...collection.calls, ...[...assigned.values()].map((covariates) => ({ covariates }))]);
  const own = (call: Call): Covariates => (findingNames(call).length > 0 ? write(call, {}) : call.covariates);
  const merge = covariateMerger(collection.calls);
  let replaced = 0;
  const calls = collection.calls.map((call) => {
    const covariates = merge(own(call), assigned.get(call) ?? {});
    if (Object.entries(own(call)).some(([name, value]) => value && value !== valueOf(covariates, name))) replaced++;
    return { ...call, covariates };
  });
  const warn = (cause: string): number => problems.push(problem('warning', sheet, undefined, cause));
  if (replaced > 0) warn(`it replaces values that ${replaced} of the calls already had.`);
  const missed = collection.calls.filter((call) => !assigned.has(call));
  if (missed.length > 0)
    warn(`it has no row for ${missed.length} of the calls, such as ${missed[0].id} in ${missed[0].recording}.`);
  return { ...collection, calls, problems };
}
