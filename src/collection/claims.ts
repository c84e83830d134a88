// A recording of the right name may still be the wrong one: recorders at two sites write files of the same names. This
// weighs each match that was made by name against the folders, and against every other table's matches.
import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { quoted } from '../annotations/problems.js';
import { groupBy } from '../core/group.js';
import { isInside } from './find-files.js';
import { differInNumber, fold, isGeneric, sharedFolders, stemOf, stepsOf } from './path-steps.js';

/** A table's name for a recording, and the file that it was matched to. */
export interface Claim {
  readonly table: string;
  readonly written: string;
  readonly path: string;
  /** Whether the file lies just where the table says. */
  readonly isExact: boolean;
}

export interface Verdict {
  readonly isRefused: boolean;
  /** Completes `There is a north/dawn.wav, but …`. */
  readonly cause: string;
}

/** Where a claim says that its recording is. */
interface Place {
  readonly claim: Claim;
  readonly steps: readonly string[];
  /** Whether the steps run on into the table's own folders, since those that it gives fit and settle nothing. */
  readonly isImplied: boolean;
  /** How many folders agree with the file's own. Infinity where none disagrees. */
  readonly agreement: number;
  /** Paths from one origin can be compared. Those from two computers differ even for the same file. */
  readonly origin: string;
}

const SOUND_FOLDER = /^(audio|recordings?|wavs?|sounds?|data|files|clips|raw)$/;

/** `north` for `north/labels/raven/dawn.txt`. */
function homeOf(path: string): string {
  const folder = dirname(resolve(path));
  return folder !== dirname(folder) && isGeneric(fold(basename(folder))) ? homeOf(folder) : folder;
}

function placeOf(claim: Claim): Place {
  const { table, path, isExact } = claim;
  const written = claim.written || basename(path);
  const given = stepsOf(written);
  const origin = /^([a-z]:|[\\/])/i.test(written) ? `from ${given.at(-1)}` : 'relative';
  const fits = sharedFolders(written, path) === given.length - 1;
  if (isExact || !fits || origin !== 'relative') {
    const agreement = isExact || fits ? Infinity : sharedFolders(written, path);
    return { claim, steps: given, isImplied: false, agreement, origin };
  }
  const folder = dirname(resolve(table));
  const steps = [...given, ...stepsOf(folder).filter((step) => !isGeneric(step))];
  const shared = sharedFolders(steps.toReversed().join('/'), path);
  const isNear = isInside(homeOf(table), path) || dirname(folder) === dirname(path) || shared === steps.length - 1;
  return { claim, steps, isImplied: true, agreement: isNear ? Infinity : shared, origin };
}

/** The folders up to the first that disagrees. */
const branchOf = (steps: readonly string[], agreement: number): string => steps.slice(1, agreement + 2).join('/');

/** Every run of folders that some of the paths end in. */
function branchesOf(paths: Iterable<readonly string[]>): Set<string> {
  const folders = new Set([...paths].map((steps) => steps.slice(1).join('/')));
  return new Set(
    [...folders].flatMap((folder) => folder.split('/').map((_, at, all) => all.slice(0, at + 1).join('/'))),
  );
}

function isSisterFolder({ claim: { table, written, path }, origin }: Place): boolean {
  const folder = dirname(resolve(dirname(table), written.replaceAll('\\', '/')));
  return (
    origin === 'relative' &&
    dirname(folder) === dirname(dirname(path)) &&
    existsSync(folder) &&
    !SOUND_FOLDER.test(stepsOf(folder)[0])
  );
}

/** Tables kept in two folders side by side, one of which is the recording's own or has a table of the same name. */
function areFromSisters({ table, path }: Claim, other: Claim): boolean {
  const [home, theirs] = [table, other.table].map(homeOf);
  const areSisters = home !== theirs && dirname(home) === dirname(theirs) && !SOUND_FOLDER.test(fold(basename(theirs)));
  return areSisters && (isInside(theirs, path) || basename(table) === basename(other.table));
}

function areRivals(own: Place, other: Place): boolean {
  if (own.isImplied) return areFromSisters(own.claim, other.claim);
  const [ours, theirs] = [own, other].map(({ claim }) => stepsOf(claim.written));
  const differ = ours.some((step, at) => at > 0 && at < theirs.length && step !== theirs[at]);
  return differ && (own.origin === other.origin || (own.claim.table === other.claim.table && own.agreement === 0));
}

function judge(
  own: Place,
  others: readonly Place[],
  known: { inputs: Set<string>; table: Set<string> },
): Verdict | undefined {
  const { claim, steps, agreement, isImplied } = own;
  const refuse = (cause: string): Verdict => ({ isRefused: true, cause });
  const real = stepsOf(claim.path);
  const [name = real[0]] = stepsOf(claim.written);
  const twin = others.find((other) => other.claim.table === claim.table && stepsOf(other.claim.written)[0] === real[0]);
  if (twin && name !== real[0] && stemOf(name) !== name)
    return refuse('the table names that too, as another recording');
  if (agreement === Infinity) return undefined;

  const [theirs, ours] = [steps[agreement + 1], real[agreement + 1] ?? ''];
  const isElsewhere =
    (known.inputs.has(branchOf(steps, agreement)) && !(isImplied && SOUND_FOLDER.test(theirs))) ||
    differInNumber(theirs, ours) ||
    (!isImplied && (known.table.has(branchOf(real, agreement)) || isSisterFolder(own)));
  const rivals = others.filter((other) => other !== own && areRivals(own, other));
  const isBeaten = rivals.some((rival) => rival.agreement > agreement || (!isImplied && agreement === 0));
  if (isBeaten) return refuse(`that name is given in several folders, and this one is in ${quoted(theirs)}`);
  if (isElsewhere) return refuse(`that is in ${quoted(ours)}, and this one in ${quoted(theirs)}`);
  const isDoubtful =
    rivals.some((rival) => rival.agreement === agreement) ||
    (!isImplied && own.origin === 'relative' && agreement === 0 && !SOUND_FOLDER.test(theirs));
  return isDoubtful ? { isRefused: false, cause: `that is in ${quoted(ours)}, not ${quoted(theirs)}` } : undefined;
}

/** A verdict for each claim that is wrong or in doubt. `inputs` are the paths of all the recordings. */
export function judgeClaims(claims: readonly Claim[], inputs: readonly string[]): Map<Claim, Verdict> {
  if (claims.every(({ isExact }) => isExact)) return new Map();
  const places = claims.map(placeOf);
  const folders = branchesOf(inputs.map(stepsOf));
  const byTable = new Map(
    [...groupBy(places, ({ claim }) => claim.table)].map(([table, own]) => [
      table,
      branchesOf(own.map(({ claim }) => stepsOf(claim.written))),
    ]),
  );
  const verdicts = new Map<Claim, Verdict>();
  for (const rivals of groupBy(places, ({ claim }) => claim.path).values())
    for (const place of rivals) {
      const verdict = judge(place, rivals, { inputs: folders, table: byTable.get(place.claim.table) ?? new Set() });
      if (verdict) verdicts.set(place.claim, verdict);
    }
  return verdicts;
}
